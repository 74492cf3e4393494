"""The paper's branch-and-bound (section 3): each child extends one demand by one link at one of its ends."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import Ints, Subproblem
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.relaxations.lagrangian import Lagrangian, Prices
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Problem

_STEPS_PER_NODE = 40


@dataclass(frozen=True, slots=True)
class Extension:
    """`demand` leaves `node` by `link`, on top of all that `earlier` has fixed."""

    demand: int
    node: int
    link: int
    earlier: Extension | None
    leg_bans: tuple[int, ...] = ()
    """If there are any, they are all that this step fixes: it parts two legs of `demand` that meet."""

    def history(self) -> list[Extension]:
        chain = [self]
        while chain[-1].earlier is not None:
            chain.append(chain[-1].earlier)
        return chain


def branch_and_bound(
    router: Router, monitor: Monitor, whole: Subproblem, root: Lagrangian
) -> Iterator[float]:
    problem = router.problem
    frontier: Frontier[tuple[Extension | None, Prices]] = Frontier(capacity=50_000)
    frontier.push(root.bound, (None, root.prices))
    while entry := frontier.pop(monitor.cutoff):
        bound, (extension, prices) = entry
        history = extension.history() if extension else []
        fixed, sub = [step for step in history if not step.leg_bans], _subproblem(problem, whole, history)
        lagrangian = Lagrangian(router, sub, prices)
        lagrangian.improve(monitor.cutoff, _STEPS_PER_NODE)
        monitor.offer(lagrangian.found)
        bound = max(bound, lagrangian.bound)
        if bound < monitor.cutoff and not router.halted:
            paths, prices = lagrangian.paths, lagrangian.prices
            monitor.offer(
                router.negotiate(problem.root._replace(bans=sub.bans), paths, lagrangian.weight, 20)
            )
            children = _legs_parted(router, paths, extension)
            if not children and (end := _end_to_extend(problem, fixed, paths, prices)):
                children = [Extension(*end, link, extension) for link in _ways_on(problem, sub, *end, fixed)]
            for child in children:
                frontier.push(bound, (child, prices))
        yield frontier.bound


def _subproblem(problem: Problem, whole: Subproblem, history: list[Extension]) -> Subproblem:
    """A demand holds a seat on a fixed link, and may leave the node behind it by no other."""
    taken = {(step.demand, step.link) for step in history}
    bans, seats = list[tuple[int, int]](), dict[tuple[int, int], None]()
    for step in history:
        if step.leg_bans:
            bans += ((step.demand, thing) for thing in step.leg_bans)
            continue
        seats |= dict.fromkeys(
            (step.demand, thing) for thing in _needed(problem, step.demand, step.node, step.link)
        )
        others = problem.indexed.links_at(step.node)
        bans += ((step.demand, link) for link in others if (step.demand, link) not in taken)
    return problem.decided(whole, bans, list(seats))


def _needed(problem: Problem, demand: int, node: int, link: int) -> list[int]:
    """The things that `demand` takes if it leaves `node` by `link`."""
    indexed, things = problem.indexed, [link]
    ahead = indexed.other_end(link, node)
    if problem.graph.lists_nodes and ahead not in (
        problem.demands.source[demand],
        problem.demands.target[demand],
    ):
        things.append(problem.links + ahead)
    return things + [group for thing in things for group in indexed.groups_of(thing)]


def _legs_parted(router: Router, paths: list[Ints], earlier: Extension | None) -> list[Extension]:
    """Where the legs of a path meet: one of them may not take the node, or only that one may."""
    for demand, path in enumerate(paths):
        if (repeat := router.problem.repeat_in(demand, path, router.scratch)) is not None:
            choices = (repeat,), tuple(router.problem.in_other_legs(demand, repeat))
            return [Extension(demand, -1, -1, earlier, bans) for bans in choices]
    return []


def _ways_on(
    problem: Problem, sub: Subproblem, demand: int, node: int, fixed: list[Extension]
) -> Iterator[int]:
    """The links by which `demand` may leave `node`."""
    behind = {step.node for step in fixed if step.demand == demand}
    seats = set(sub.seats[sub.seats[:, 0] == demand, 1].tolist())
    shares = problem.demands.shares
    own = slice(shares.first[demand], shares.first[demand + 1])
    layers = [(0, 1.0), *zip(shares.offset[own].tolist(), shares.amount[own].tolist(), strict=True)]
    for link in problem.indexed.links_at(node):
        needed = set(_needed(problem, demand, node, link)) - seats
        has_room = all(sub.room[offset + thing] >= amount for thing in needed for offset, amount in layers)
        if has_room and problem.indexed.other_end(link, node) not in behind:
            yield link


def _end_to_extend(
    problem: Problem, fixed: list[Extension], paths: list[Ints], prices: Prices
) -> tuple[int, int] | None:
    """The demand and loose end that are fewest links from a conflict, or failing that, from a price.

    The paper picks an end at random, which is as exact and far slower. None if every path is fixed whole.
    """
    urgency = np.zeros(len(problem.graph.cost))
    urgency[prices.resources] = prices.amounts / prices.amounts.max(initial=1e-300)
    urgency[problem.conflicts(paths)] += 1
    urgency, indexed = urgency.reshape(-1, problem.things).max(axis=0), problem.indexed
    taken = {(step.demand, step.link) for step in fixed}
    best, best_score = None, -1.0
    for demand, path in enumerate(paths):
        if best is not None and not urgency[path].any():
            continue
        links = indexed.links_of(path)
        for node, onward in (
            (problem.demands.source[demand], links),
            (problem.demands.target[demand], links[::-1]),
        ):
            end, hops, score = None, 0, 0.0
            for link in onward:
                ahead = indexed.other_end(link, int(node))
                if (demand, link) not in taken:
                    end, hops = end or (demand, int(node)), hops + 1
                    score += (
                        urgency[[link, *indexed.groups_of(link)]].max() + urgency[problem.links + ahead]
                    ) / hops**2
                node = ahead
            if end is not None and score > best_score:
                best, best_score = end, score
    return best
