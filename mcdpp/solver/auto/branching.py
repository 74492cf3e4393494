"""Splits a subproblem on a contested thing: one demand may not take it, or holds a seat on it.

If the demand has twins, one of them takes the thing or none does, so the ban holds for them all. Where the
legs of a demand meet, the node is banned for one leg, or for all the others. Or a demand passes another on
the one side, or on the other. Or of the two demands of a crossing cut, one is barred from it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from mcdpp.solver.crossings.crossing_sides import Bar
from mcdpp.solver.kernels.arrays import Subproblem
from mcdpp.solver.setting_up.problem import Problem


@dataclass(frozen=True, slots=True)
class Decision:
    demand: int
    thing: int
    """Below zero, the complement of a partner's place. Then `demand` is a place, and `grants` the side."""
    grants: bool
    earlier: Decision | None
    bar: Bar | None = None
    """With one, no side is fixed."""


def children(
    problem: Problem, root: Subproblem, parent: Decision | None, demand: int, thing: int
) -> list[Decision]:
    banned = parent
    for twin in _still_alike(problem, root, parent, demand):
        banned = Decision(twin, thing, False, banned)
    assert banned is not None
    return [banned, Decision(demand, thing, True, parent)]


def side_children(parent: Decision | None, slot: int, partner: int) -> list[Decision]:
    return [Decision(slot, ~partner, side, parent) for side in (False, True)]


def cut_children(parent: Decision | None, halves: tuple[Bar, Bar]) -> list[Decision]:
    return [Decision(bar.slot, ~bar.partner, False, parent, bar) for bar in halves]


def subproblem(problem: Problem, root: Subproblem, decision: Decision | None) -> Subproblem:
    bans, seats = [], []
    for step in _history(decision):
        if step.thing < 0:
            continue
        if not step.grants:
            bans.append((step.demand, step.thing))
        elif step.thing < problem.things:
            seats.append((step.demand, step.thing))
        else:
            bans += ((step.demand, other) for other in problem.in_other_legs(step.demand, step.thing))
    return problem.decided(root, bans, seats)


def fixed_sides(decision: Decision | None) -> list[tuple[int, int, bool]]:
    steps = (step for step in _history(decision) if step.thing < 0 and not step.bar)
    return [(step.demand, ~step.thing, step.grants) for step in steps]


def bars(decision: Decision | None) -> list[Bar]:
    return [step.bar for step in _history(decision) if step.bar]


def _still_alike(problem: Problem, root: Subproblem, parent: Decision | None, demand: int) -> list[int]:
    twins = problem.twins[demand]
    if len(twins) == 1 or any(step.thing < 0 for step in _history(parent)):
        return [demand]
    decided = defaultdict(set)
    for step in _history(parent):
        decided[step.demand].add((step.thing, step.grants))
    return [twin for twin in twins if decided[twin] == decided[demand] and twin in root.demands]


def _history(decision: Decision | None) -> Iterator[Decision]:
    while decision is not None:
        yield decision
        decision = decision.earlier
