"""Upload widgets. Each draws its own errors, notes and choices, and returns the current valid reading."""

from mcdpp.ui.importing.uploads import (
    ImportedNetwork,
    network_upload,
    review_vpn_upload,
    routes_upload,
    template_downloads,
)

__all__ = ["ImportedNetwork", "network_upload", "review_vpn_upload", "routes_upload", "template_downloads"]
