"""The panels of the Solve page."""
