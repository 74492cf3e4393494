"""When a bound is close enough to a cost to prove it."""

import math
from dataclasses import dataclass
from typing import Self

from mcdpp.solver.kernels.arrays import Graph, Scratch
from mcdpp.solver.kernels.building import cost_unit, cycles_are_even

TOLERANCE = 1e-9
"""Where costs have no common unit, "optimal" means to within this share of the cost."""
_MAX_STEPS = 1e11
"""In a cost of more steps than this, one step is lost in rounding errors."""
_SLACK = 0.999


@dataclass(frozen=True)
class Precision:
    step: float
    """Two routings of the same demands differ in cost by a multiple of this; 0 if there is no step."""
    ceiling: float
    """No routing costs this much, since none uses a link twice."""

    @classmethod
    def of(cls, graph: Graph, scratch: Scratch) -> Self:
        unit = cost_unit(graph.cost)
        step = 2 * unit if unit and cycles_are_even(graph, scratch, unit) else unit
        return cls(step, float(graph.cost.sum()) * (1 + TOLERANCE) + step)

    def cutoff(self, cost: float) -> float:
        """The least bound that rules out anything cheaper than a routing at `cost`, which may be infinite."""
        if cost == math.inf:
            return self.ceiling
        return cost - _SLACK * self.step if cost < _MAX_STEPS * self.step else cost * (1 - TOLERANCE)

    def round_up(self, bound: float, known_cost: float) -> float:
        """The least cost that `bound` allows. `known_cost` is that of any paths for the same demands."""
        if not 0 <= max(bound, known_cost) < _MAX_STEPS * self.step or bound <= 0:
            return max(bound, 0.0)
        return known_cost + math.ceil((bound - known_cost) / self.step - (1 - _SLACK)) * self.step
