"""The paper's branch-and-bound (section 3): each child extends one demand by one link at one of its ends."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import FREE, Ints, Subproblem
from mcdpp.solver.lagrangian import Lagrangian, Prices, solve_root
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Router

_STEPS_PER_NODE = 40


@dataclass(frozen=True, slots=True)
class Extension:
    """`demand` leaves `node` by `link`, on top of all that `earlier` has fixed."""

    demand: int
    node: int
    link: int
    earlier: Extension | None

    def history(self) -> list[Extension]:
        chain = [self]
        while chain[-1].earlier is not None:
            chain.append(chain[-1].earlier)
        return chain


def branch_and_bound(router: Router, monitor: Monitor) -> None:
    problem = router.problem
    root = solve_root(router, monitor)
    frontier: Frontier[tuple[Extension | None, Prices]] = Frontier(capacity=50_000)
    frontier.push(monitor.bound, (None, root.prices))
    while not monitor.finished and (entry := frontier.pop(monitor.cutoff)):
        bound, (extension, prices) = entry
        fixed = extension.history() if extension else []
        sub = _subproblem(problem, fixed)
        lagrangian = Lagrangian(router, sub, prices)
        lagrangian.improve(monitor.cutoff, _STEPS_PER_NODE)
        monitor.offer(lagrangian.found)
        bound = max(bound, lagrangian.bound)
        if bound < monitor.cutoff and not router.halted:
            monitor.offer(router.negotiate(sub, lagrangian.paths, lagrangian.weight, 20))
            prices = lagrangian.prices
            if end := _end_to_extend(problem, fixed, lagrangian.paths, prices):
                for link in _ways_on(problem, sub, *end, fixed):
                    frontier.push(bound, (Extension(*end, link, extension), prices))
        if router.halted:
            return
        monitor.raise_bound(frontier.bound)
    if not monitor.finished:
        monitor.raise_bound(frontier.bound)


def _subproblem(problem: Problem, fixed: list[Extension]) -> Subproblem:
    """A fixed link belongs to its demand, which may leave the node behind it by no other."""
    owner, bans = problem.root.owner.copy(), []
    taken = {(step.demand, step.link) for step in fixed}
    for step in fixed:
        owner[problem.resources_of(step.link)] = step.demand
        ahead = problem.links + problem.other_end(step.link, step.node)
        if problem.graph.node_disjoint and owner[ahead] == FREE:
            owner[ahead] = step.demand
        bans += [
            (step.demand, link) for link in problem.links_at(step.node) if (step.demand, link) not in taken
        ]
    return Subproblem(problem.root.demands, owner, np.array(bans, np.int32).reshape(-1, 2))


def _end_to_extend(
    problem: Problem, fixed: list[Extension], paths: list[Ints], prices: Prices
) -> tuple[int, int] | None:
    """The demand and loose end that are fewest links from a conflict, or failing that, from a price.

    The paper picks an end at random, which is as exact and far slower. None if every path is fixed whole.
    """
    urgency = np.zeros(len(problem.graph.cost))
    urgency[prices.resources] = prices.amounts / prices.amounts.max(initial=1e-300)
    urgency[problem.conflicts(paths)] += 1
    taken = {(step.demand, step.link) for step in fixed}
    best, best_score = None, -1.0
    for demand, path in enumerate(paths):
        if best is not None and not urgency[path].any():
            continue
        links = problem.links_of(path)
        for node, onward in (
            (problem.demands.source[demand], links),
            (problem.demands.target[demand], links[::-1]),
        ):
            end, hops, score = None, 0, 0.0
            for link in onward:
                ahead = problem.other_end(link, int(node))
                if (demand, link) not in taken:
                    end, hops = end or (demand, int(node)), hops + 1
                    score += (
                        urgency[problem.resources_of(link)].max() + urgency[problem.links + ahead]
                    ) / hops**2
                node = ahead
            if end is not None and score > best_score:
                best, best_score = end, score
    return best


def _ways_on(
    problem: Problem, sub: Subproblem, demand: int, node: int, fixed: list[Extension]
) -> Iterator[int]:
    """The links by which `demand` may leave `node`."""
    behind = {step.node for step in fixed if step.demand == demand}
    sites = (problem.demands.source[demand], problem.demands.target[demand])
    for link in problem.links_at(node):
        ahead = problem.other_end(link, node)
        needed = problem.resources_of(link) + ([] if ahead in sites else [problem.links + ahead])
        if ahead not in behind and all(sub.owner[resource] in (FREE, demand) for resource in needed):
            yield link
