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
_LEAST_MARGIN, _MOST_MARGIN = 0.001, 0.9
"""The share of a step by which a bound must pass a cost to rule it out."""


@dataclass(frozen=True)
class Precision:
    step: float
    """Two routings of the same demands differ in cost by a multiple of this; 0 if there is no step."""
    ceiling: float
    """No routing costs this much, since a link carries only so many lines."""
    drift: float
    """The share by which rounding may shift a sum along the longest path."""

    @classmethod
    def of(cls, graph: Graph, step: float, lines_a_link: float) -> Self:
        ceiling = lines_a_link * float(graph.cost.sum()) * (1 + TOLERANCE) + step
        return cls(step, ceiling, drift_of(len(graph.first_arc)))

    def cutoff(self, cost: float) -> float:
        """The least bound that rules out anything cheaper than a routing at `cost`, which may be infinite."""
        if cost == math.inf:
            return self.ceiling
        if cost < _MAX_STEPS * self.step:
            return cost - (1 - self._margin(cost)) * self.step
        return cost * (1 - TOLERANCE)

    def round_up(self, bound: float, known_cost: float) -> float:
        """The least cost that `bound` allows. `known_cost` is that of any paths for the same demands."""
        if not 0 <= max(bound, known_cost) < _MAX_STEPS * self.step or bound <= 0:
            return max(bound, 0.0)
        return known_cost + math.ceil((bound - known_cost) / self.step - self._margin(bound)) * self.step

    def _margin(self, cost: float) -> float:
        return min(max(_LEAST_MARGIN, self.drift * cost / self.step), _MOST_MARGIN)


def step_of(graph: Graph, scratch: Scratch) -> float:
    unit = cost_unit(graph.cost)
    return 2 * unit if unit and cycles_are_even(graph, scratch, unit) else unit


def drift_of(terms: int) -> float:
    """The greatest relative rounding error in a sum of so many terms."""
    return terms * 2.0**-53
