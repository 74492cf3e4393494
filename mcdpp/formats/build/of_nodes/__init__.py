"""The steps that settle which nodes there are, what they are called and where they lie."""
