"""The panels of the Resilience page."""
