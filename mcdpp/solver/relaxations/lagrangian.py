"""The Lagrangian bound of one subproblem, with its prices and paths."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mcdpp.solver.kernels.arrays import Floats, Ints, Subproblem
from mcdpp.solver.kernels.lists import unpack
from mcdpp.solver.kernels.subgradient import BOUND, FOUND_COST, STEP, Ascent, ascend
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.router import Router

_REPORTS_PER_BATCH, _STEPS_PER_REPORT = 5, 10


@dataclass(frozen=True, slots=True)
class Prices:
    """The prices above zero, small enough to keep with every open subproblem."""

    resources: NDArray[np.intp]
    amounts: Floats


class Lagrangian:
    def __init__(self, router: Router, sub: Subproblem, start: Prices | None = None) -> None:
        self._router, self._sub = router, sub
        prices, average, weight, load = np.zeros((4, len(sub.room)))
        contested = np.zeros(len(sub.room), np.int32)
        if start is not None:
            prices[start.resources] = start.amounts
        figures = np.zeros(4)
        figures[[BOUND, STEP, FOUND_COST]] = -math.inf, 0.5, math.inf
        paths, found, trial = (router.new_paths(sub) for _ in range(3))
        self._ascent = Ascent(prices, paths, found, figures, average, weight, load, contested, trial)

    def improve(self, cutoff: float, steps: int) -> bool:
        """Take subgradient steps, unless the bound reaches `cutoff`. True if more steps may help."""
        router, problem = self._router, self._router.problem
        aim = max(0.1 * self.bound, len(self._sub.demands) * router.typical_link_cost / 2)
        return ascend(
            problem.graph, problem.demands, self._sub, router.scratch, self._ascent, aim, cutoff, steps
        )

    @property
    def bound(self) -> float:
        return float(self._ascent.figures[BOUND])

    @property
    def paths(self) -> list[Ints]:
        return unpack(self._ascent.paths)

    @property
    def last_paths(self) -> list[Ints]:
        """Those of the latest step."""
        return unpack(self._ascent.trial)

    @property
    def found(self) -> list[Ints] | None:
        """The cheapest routing that the steps happened upon."""
        if self._ascent.figures[FOUND_COST] == math.inf:
            return None
        paths, problem, demands = unpack(self._ascent.found), self._router.problem, self._sub.demands.tolist()
        # The steps do not count a seat, not even where a path passes it twice.
        pairs = zip(demands, paths, strict=True) if len(self._sub.seats) else ()
        has_loop = any(problem.repeat_in(*pair, self._router.scratch) is not None for pair in pairs)
        return None if has_loop else paths

    @property
    def weight(self) -> Floats:
        return self._router.problem.graph.cost + self._ascent.prices

    @property
    def prices(self) -> Prices:
        resources = np.flatnonzero(self._ascent.prices)
        return Prices(resources, self._ascent.prices[resources])


def solve_root(router: Router, monitor: Monitor, batches: int = 40) -> Lagrangian:
    """Take turns at raising the bound of the whole problem and at routing by its prices."""
    root = router.problem.root
    lagrangian = Lagrangian(router, root)
    for _ in range(batches):
        for _ in range(_REPORTS_PER_BATCH):
            promising = lagrangian.improve(monitor.cutoff, _STEPS_PER_REPORT)
            monitor.raise_bound(lagrangian.bound)
            if monitor.finished or not promising:
                break
        monitor.offer(lagrangian.found)
        if not monitor.finished:
            monitor.offer(router.negotiate(root, lagrangian.paths, lagrangian.weight, 200))
        if monitor.finished or not promising:
            break
    return lagrangian
