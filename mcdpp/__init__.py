"""Cheapest disjoint routes for the lines of a VPN, with proof. The names in `__all__` are the public API."""

from mcdpp.check import check_routing
from mcdpp.model import Demand, InputError, Link, Network, Node, Progress, Result, Route, Vpn

__all__ = [
    "Demand",
    "InputError",
    "Link",
    "Network",
    "Node",
    "Progress",
    "Result",
    "Route",
    "Vpn",
    "check_routing",
]
