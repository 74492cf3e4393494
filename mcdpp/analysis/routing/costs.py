"""Sums and differences of costs."""

import math
from collections.abc import Iterable

from mcdpp.model import Route


def cost_of(routes: Iterable[Route]) -> float:
    return math.fsum(route.cost for route in routes)


def difference(cost: float, other: float) -> float:
    """`cost - other`, without the rounding errors of the sums behind them."""
    return 0.0 if math.isclose(cost, other, rel_tol=1e-12) else float(f"{cost - other:.12g}")
