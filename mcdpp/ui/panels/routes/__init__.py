"""The panels of the Routes page."""
