"""Files in and out.

A file passes three steps: `detect` finds its format, that format's module in `readers` makes a `Draft`, and
`build` turns any draft into a network. `Assumptions` records what was assumed on the way.
"""

from mcdpp.formats.networks import read_network
from mcdpp.formats.routes import read_routes
from mcdpp.formats.vpns import read_vpn
from mcdpp.formats.writers.network_exports import NETWORK_EXPORTS, export_network
from mcdpp.formats.writers.route_exports import ROUTE_EXPORTS, export_routes
from mcdpp.formats.writers.templates import TEMPLATES
from mcdpp.formats.writers.vpn_exports import VPN_EXPORTS, export_vpn

__all__ = [
    "NETWORK_EXPORTS",
    "ROUTE_EXPORTS",
    "TEMPLATES",
    "VPN_EXPORTS",
    "export_network",
    "export_routes",
    "export_vpn",
    "read_network",
    "read_routes",
    "read_vpn",
]
