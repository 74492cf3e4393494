"""The things that the project speaks of. Each is immutable, and valid once built."""

from mcdpp.model.errors import InputError
from mcdpp.model.network import Link, Network, Node
from mcdpp.model.result import (
    Bound,
    Bounds,
    Disjoint,
    Explanation,
    Limit,
    Method,
    Progress,
    Result,
    Route,
    Status,
    gap_percent,
)
from mcdpp.model.vpn import Demand, Vpn

__all__ = [
    "Bound",
    "Bounds",
    "Demand",
    "Disjoint",
    "Explanation",
    "InputError",
    "Limit",
    "Link",
    "Method",
    "Network",
    "Node",
    "Progress",
    "Result",
    "Route",
    "Status",
    "Vpn",
    "gap_percent",
]
