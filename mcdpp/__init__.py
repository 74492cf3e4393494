"""Cheapest disjoint routes for the lines of a VPN, with proof. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from mcdpp.analysis import (
    audit,
    batch,
    dask_executor,
    demands_down,
    least_shared,
    pin_routes,
    price_of_diversity,
    single_failures,
    solve,
    what_if,
)
from mcdpp.check import check_routing
from mcdpp.formats import read_network, read_routes, read_vpn
from mcdpp.model import Bounds, Demand, InputError, Link, Network, Node, Progress, Result, Route, Vpn

if TYPE_CHECKING:
    from mcdpp.report import excel_report, html_report
    from mcdpp.solver import lower_bounds
else:

    def __getattr__(name: str) -> object:
        # Numba and networkx take a second to load, which reading files and --help should not pay.
        homes = {
            "lower_bounds": "mcdpp.solver",
            "html_report": "mcdpp.report",
            "excel_report": "mcdpp.report",
        }
        if name in homes:
            return getattr(import_module(homes[name]), name)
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
    "audit",
    "batch",
    "check_routing",
    "dask_executor",
    "demands_down",
    "excel_report",
    "html_report",
    "least_shared",
    "lower_bounds",
    "pin_routes",
    "price_of_diversity",
    "read_network",
    "read_routes",
    "read_vpn",
    "single_failures",
    "solve",
    "what_if",
]
