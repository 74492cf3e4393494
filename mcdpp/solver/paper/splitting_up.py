"""Runs one of the paper's two searches, and splits the problem for it where it gets nowhere.

Both work from the ends of a route, and so take very long over a conflict in the middle of two long ones. A
split settles that first: one demand may not take the contested thing, or no other may.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import Subproblem
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.relaxations.lagrangian import Lagrangian, Prices, solve_root
from mcdpp.solver.router import Router

Search = Callable[[Router, Monitor, Subproblem, Lagrangian], Iterator[float]]
"""Offers what it finds, and yields a bound on the subproblem after each node, until all is searched."""

_FIRST_NODES, _LATER_NODES = 80, 1
_STEPS, _SAMPLES = 80, 25


def search_with_splits(search: Search, router: Router, monitor: Monitor) -> None:
    root, root_bound = router.problem.root, solve_root(router, monitor)
    frontier: Frontier[tuple[Subproblem, Prices]] = Frontier(capacity=5_000)
    frontier.push(monitor.bound, (root, root_bound.prices))
    while not monitor.finished and (entry := frontier.pop(monitor.cutoff)):
        bound, (sub, prices) = entry
        lagrangian, nodes_left = root_bound, _FIRST_NODES
        if sub is not root:
            lagrangian, nodes_left = Lagrangian(router, sub, prices), _LATER_NODES
            lagrangian.improve(monitor.cutoff, _STEPS)
            monitor.offer(lagrangian.found)
        bound = max(bound, lagrangian.bound)
        is_open = bound < monitor.cutoff and not router.halted
        for reached in search(router, monitor, sub, lagrangian) if is_open else ():
            if router.halted:
                return
            bound, nodes_left = max(bound, reached), nodes_left - 1
            monitor.raise_bound(min(bound, frontier.bound))
            if monitor.finished:
                return
            if bound >= monitor.cutoff:
                break
            if nodes_left == 0 and (halves := _halves(router, sub, lagrangian.prices, monitor.cutoff)):
                for half in halves:
                    frontier.push(bound, (half, lagrangian.prices))
                break
        if router.halted:
            return
        monitor.raise_bound(frontier.bound)
    if not monitor.finished:
        monitor.raise_bound(math.inf)


def _halves(router: Router, sub: Subproblem, prices: Prices, cutoff: float) -> list[Subproblem]:
    """Split where a high price meets demands that take turns at a thing. Empty if there is no such thing."""
    problem, lagrangian = router.problem, Lagrangian(router, sub, prices)
    is_single = (prices.resources < problem.things) & (sub.room[prices.resources] == 1)
    things, amounts = prices.resources[is_single], prices.amounts[is_single]
    place = np.full(problem.things, len(things))
    place[things] = range(len(things))
    uses = np.zeros((len(sub.demands), len(things) + 1))
    for _ in range(_SAMPLES):
        lagrangian.improve(cutoff, 1)
        for own, path in zip(uses, lagrangian.last_paths, strict=True):
            own[place[path]] += 1
    score = np.minimum(uses, uses.sum(axis=0) - uses)[:, :-1] * (amounts + 0.1 * router.typical_link_cost)
    if not score.any():
        return []
    demand, column = divmod(int(score.argmax()), len(things))
    thing, ends = int(things[column]), zip(*(side.tolist() for side in problem.demands[:2]), strict=True)
    others = [other for other, own in enumerate(ends) if other != demand and thing - problem.links not in own]
    return [problem.decided(sub, [(one, thing) for one in banned], []) for banned in ([demand], others)]
