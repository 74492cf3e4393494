"""The method `auto`: branch, cut and price."""

from mcdpp.solver.auto.fans import try_fan
from mcdpp.solver.auto.strategy import auto

__all__ = ["auto", "try_fan"]
