"""The steps that settle which links there are, and what they cost and carry."""
