"""The exact methods and the lower bounds. docs/methods.md explains them."""

from mcdpp.solver import warm_up
from mcdpp.solver.bounds import cheapest_routes, find_bounds
from mcdpp.solver.must_share.least_sharing import LeastShared, least_shared_routes
from mcdpp.solver.run import search

__all__ = ["LeastShared", "cheapest_routes", "find_bounds", "least_shared_routes", "search", "warm_up"]
