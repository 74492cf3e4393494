"""The panels of the VPN page."""
