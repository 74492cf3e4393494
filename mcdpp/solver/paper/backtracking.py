"""The paper's backtracking (section 4): each level of the search fixes one whole path."""

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Floats, Ints, Subproblem
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.relaxations.lagrangian import Lagrangian
from mcdpp.solver.router import Router

_STEPS_PER_LEVEL = 60


@dataclass
class Level:
    """One demand's paths in order of cost plus price: the first that fails the bound ends the level."""

    sub: Subproblem
    fixed: dict[int, Ints]
    lagrangian: Lagrangian
    demand: int
    paths: Iterator[tuple[float, Ints]]
    bound_without_demand: float
    bound: float
    """Holds for the path that is being tried, and so for all later ones."""


def backtracking(router: Router, monitor: Monitor, whole: Subproblem, root: Lagrangian) -> Iterator[float]:
    levels = [_open_level(router, whole, {}, root)]
    while levels:
        level = levels[-1]
        weight, path = next(level.paths, (math.inf, None))
        if router.halted:
            return
        level.bound = max(level.bound, level.bound_without_demand + weight * (1 - ROUNDING_ERROR))
        if path is None or level.bound >= monitor.cutoff:
            levels.pop()
        elif deeper := _try_path(router, monitor, level, path):
            levels.append(deeper)
        yield levels[0].bound if levels else math.inf


def _try_path(router: Router, monitor: Monitor, level: Level, path: Ints) -> Level | None:
    """Fix `path` and bound the rest. Returns the next level, if the rest may hold a better routing."""
    fixed = level.fixed | {level.demand: path}
    sub = router.problem.around(
        level.sub, {level.demand: path}, level.sub.demands[level.sub.demands != level.demand]
    )

    def offer(rest: list[Ints] | None) -> None:
        if rest is not None:
            paths = fixed | dict(zip(sub.demands.tolist(), rest, strict=True))
            monitor.offer([paths[demand] for demand in range(len(paths))])

    if not len(sub.demands):
        offer([])
        return None
    fixed_cost = router.problem.cost_of(list(fixed.values()))
    lagrangian = Lagrangian(router, sub, level.lagrangian.prices)
    lagrangian.improve(monitor.cutoff - fixed_cost, _STEPS_PER_LEVEL)
    offer(lagrangian.found)
    if router.halted or fixed_cost + lagrangian.bound >= monitor.cutoff:
        return None
    offer(router.negotiate(sub, lagrangian.paths, lagrangian.weight, 20))
    return _open_level(router, sub, fixed, lagrangian)


def _open_level(router: Router, sub: Subproblem, fixed: dict[int, Ints], lagrangian: Lagrangian) -> Level:
    """Take the demand that pays most for its conflicts, since its path settles most."""
    problem, weight, paths = router.problem, lagrangian.weight, lagrangian.paths
    urgency = weight - problem.graph.cost
    conflicts = problem.conflicts(paths, sub)
    urgency[conflicts] = 2 * urgency[conflicts] + 1e-6 * router.typical_link_cost
    slot = int(np.argmax([urgency[own].sum() for own in map(problem.resources_of, sub.demands, paths)]))
    alone = sub._replace(demands=sub.demands[slot : slot + 1])
    others = router.route_alone(sub._replace(demands=np.delete(sub.demands, slot)), weight).bound
    fixed_cost, prices = problem.cost_of(list(fixed.values())), lagrangian.prices
    refund = float((weight - problem.graph.cost)[prices.resources] @ sub.room[prices.resources])
    without_demand = (fixed_cost + others) * (1 - ROUNDING_ERROR) - refund * (1 + ROUNDING_ERROR)
    bound = fixed_cost + lagrangian.bound
    paths_in_order = _paths_by_weight(router, alone, weight)
    return Level(sub, fixed, lagrangian, int(alone.demands[0]), paths_in_order, without_demand, bound)


def _paths_by_weight(router: Router, alone: Subproblem, weight: Floats) -> Iterator[tuple[float, Ints]]:
    """Every path of the one demand in `alone`, lightest first, each with a bound on its weight.

    Yen's method in Lawler's form: the remaining paths are split by where they leave the one just given.
    One whose legs meet is not given, but splits its part on the leg that may take that node.
    """
    problem, indexed, demand = router.problem, router.problem.indexed, int(alone.demands[0])
    waiting: list[tuple[float, int, Ints, Subproblem, int]] = []
    ticket = itertools.count()

    def banning(part: Subproblem, things: Iterable[int]) -> Subproblem:
        return problem.decided(part, [(demand, thing) for thing in things], [])

    def search(part: Subproblem, shared_hops: int) -> None:
        best = router.route_alone(part, weight)
        if best.complete:
            heapq.heappush(waiting, (best.bound, next(ticket), best.paths[0], part, shared_hops))

    search(alone, 0)
    while waiting:
        bound, _, path, part, shared_hops = heapq.heappop(waiting)
        if (repeat := problem.repeat_in(demand, path, router.scratch)) is not None:
            search(banning(part, [repeat]), shared_hops)
            search(banning(part, problem.in_other_legs(demand, repeat)), shared_hops)
            continue
        yield bound, path
        node, links = int(problem.demands.source[demand]), indexed.links_of(path)
        for hop, link in enumerate(links):
            if hop >= shared_hops:
                search(banning(part, [link]), hop)
                part = banning(part, set(indexed.links_at(node)) - set(links[max(0, hop - 1) : hop + 1]))
            node = indexed.other_end(link, node)
