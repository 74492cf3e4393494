"""Cheapest disjoint routes for the lines of a VPN, with proof. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from mcdpp.check import check_routing
from mcdpp.formats import read_network, read_vpn
from mcdpp.model import Bounds, Demand, InputError, Link, Network, Node, Progress, Result, Route, Vpn

if TYPE_CHECKING:
    from mcdpp.solver import lower_bounds, solve
else:

    def __getattr__(name: str) -> object:
        # The solver loads Numba, which takes a second that reading files and --help should not pay.
        if name in ("lower_bounds", "solve"):
            return getattr(import_module("mcdpp.solver"), name)
        raise AttributeError(f"module 'mcdpp' has no attribute '{name}'")


__all__ = [
    "Bounds",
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
    "lower_bounds",
    "read_network",
    "read_vpn",
    "solve",
]
