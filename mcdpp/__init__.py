"""Cheapest disjoint routes for the lines of a VPN, with proof. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from mcdpp.analysis import (
    FailureRates,
    dask_executor,
    demands_down,
    link_loads,
    price_of_diversity,
    what_if,
)
from mcdpp.analysis import estimate_availability as availability
from mcdpp.api.examine import audit, check_routing, connectivity, pin_routes, single_failures
from mcdpp.api.find import join_sites, least_shared, lower_bounds, solve
from mcdpp.api.quote import batch, cost_by_cap, offer
from mcdpp.formats import read_network, read_routes, read_vpn
from mcdpp.formats.readers.networkx_graph import read_graph
from mcdpp.model import Bounds, Demand, InputError, Link, Network, Node, Progress, Result, Route, Vpn
from mcdpp.model.network import read_graphs_with

read_graphs_with(read_graph)

if TYPE_CHECKING:
    from mcdpp.report import excel_report, export_offer, html_report
else:

    def __getattr__(name: str) -> object:
        # Jinja and networkx take a while to load, which reading files and --help should not pay.
        if name in ("html_report", "excel_report", "export_offer"):
            return getattr(import_module("mcdpp.report"), name)
        raise AttributeError(f"module 'mcdpp' has no attribute '{name}'")


__all__ = [
    "Bounds",
    "Demand",
    "FailureRates",
    "InputError",
    "Link",
    "Network",
    "Node",
    "Progress",
    "Result",
    "Route",
    "Vpn",
    "audit",
    "availability",
    "batch",
    "check_routing",
    "connectivity",
    "cost_by_cap",
    "dask_executor",
    "demands_down",
    "excel_report",
    "export_offer",
    "html_report",
    "join_sites",
    "least_shared",
    "link_loads",
    "lower_bounds",
    "offer",
    "pin_routes",
    "price_of_diversity",
    "read_network",
    "read_routes",
    "read_vpn",
    "single_failures",
    "solve",
    "what_if",
]
