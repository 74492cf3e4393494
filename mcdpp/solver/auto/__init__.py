"""The method `auto`: branch, cut and price."""

from mcdpp.solver.auto.fans import route_pairs, try_fan
from mcdpp.solver.auto.strategy import auto

__all__ = ["auto", "route_pairs", "try_fan"]
