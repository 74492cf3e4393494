"""Hands one problem to a method."""

import math

import numpy as np

from mcdpp.model import Method
from mcdpp.solver.auto import auto, try_fan
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.paper.backtracking import backtracking
from mcdpp.solver.paper.branch_and_bound import branch_and_bound
from mcdpp.solver.paper.splitting_up import search_with_splits
from mcdpp.solver.router import Relaxed, Router
from mcdpp.solver.setting_up.problem import Problem, Routing


def settle(method: Method, router: Router, monitor: Monitor, hint: Routing | None = None) -> None:
    """Work until `monitor` is finished, or the method gives up. `hint` holds paths that may be of use."""
    if method == "auto":
        try_fan(router, monitor)
    if monitor.finished:
        return
    cheapest = begin(router, monitor)
    if monitor.finished:
        return
    if method == "auto":
        auto(router, monitor, cheapest, hint)
    elif method == "branch-and-bound":
        search_with_splits(branch_and_bound, router, monitor)
    elif method == "backtracking":
        search_with_splits(backtracking, router, monitor)
    else:
        # HiGHS takes a while to load, and only this method needs it.
        from mcdpp.solver.highs.milp import milp

        milp(router, monitor)


def begin(router: Router, monitor: Monitor) -> Relaxed:
    """Route each demand alone. That gives a bound and the scale of the costs, and may settle it all."""
    problem = router.problem
    problem.measure(router.scratch)
    cheapest = router.route_alone(problem.root)
    if cheapest.bound == math.inf:
        monitor.raise_bound(math.inf)
    elif cheapest.complete:
        monitor.cheapest_cost = problem.cost_of(cheapest.paths)
        monitor.raise_bound(cheapest.bound * (1 - ROUNDING_ERROR))
        if not len(problem.conflicts(cheapest.paths)):
            monitor.offer(cheapest.paths)
            monitor.raise_bound(math.inf)
        else:
            router.typical_link_cost = typical_link_cost(problem, cheapest.paths)
    return cheapest


def typical_link_cost(problem: Problem, paths: Routing) -> float:
    """The median, so that a few links at a prohibitive cost do not set the scale."""
    for things in np.concatenate(paths), np.arange(problem.links):
        costs = problem.graph.cost.take(things)
        costs.sort()
        if positive := np.count_nonzero(costs):
            return float(costs[positive // 2 - positive])
    return 1.0
