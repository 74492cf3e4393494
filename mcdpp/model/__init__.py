"""The things that the project speaks of. Each is immutable, and valid once built."""

from mcdpp.model.demand import Demand
from mcdpp.model.errors import InputError
from mcdpp.model.network import Link, Network, Node
from mcdpp.model.promise import KIND_NAMES, Disjoint, Kind, LineSet, Promise, Thing
from mcdpp.model.result import (
    Bound,
    Bounds,
    Explanation,
    Limit,
    Method,
    Progress,
    Result,
    Route,
    Status,
    gap_percent,
)
from mcdpp.model.vpn import Vpn

__all__ = [
    "KIND_NAMES",
    "Bound",
    "Bounds",
    "Demand",
    "Disjoint",
    "Explanation",
    "InputError",
    "Kind",
    "Limit",
    "LineSet",
    "Link",
    "Method",
    "Network",
    "Node",
    "Progress",
    "Promise",
    "Result",
    "Route",
    "Status",
    "Thing",
    "Vpn",
    "gap_percent",
]
