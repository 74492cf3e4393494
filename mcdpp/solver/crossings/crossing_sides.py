"""Sets up crossing cuts for the demands of one tree, and what branching has decided about them."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from mcdpp.solver.kernels.arrays import MAX_CUTS, Flags, Subproblem
from mcdpp.solver.kernels.segments import mark_chords
from mcdpp.solver.kernels.sides import MAX_BITS, Sides, new_sides
from mcdpp.solver.setting_up.problem import Problem


@dataclass(frozen=True, slots=True, eq=False)
class Bar:
    """Half a cut: a demand may pass its partner on this side only if it takes one of the escapes."""

    slot: int
    partner: int
    side: int
    escapes: Flags


def bars_of(sides: Sides, cut: int) -> tuple[Bar, Bar]:
    """Every routing keeps one of the two. They are copies, since the cut's place will be used again."""
    (one, other), (side, other_side) = sides.cut_demands[cut].tolist(), sides.cut_sides[cut].tolist()
    escapes = sides.escapes[cut].copy()
    return Bar(one, other, side, escapes[0]), Bar(other, one, other_side, escapes[1])


def set_decisions(sides: Sides, fixed_sides: Iterable[tuple[int, int, bool]], bars: Sequence[Bar]) -> None:
    sides.fixed[:], sides.bar_count[0] = 0, len(bars)
    for slot, partner, side in fixed_sides:
        sides.fixed[slot] |= 1 << partner, side << partner
    for row, bar in enumerate(bars, start=MAX_CUTS):
        sides.cut_demands[row] = bar.slot, bar.partner
        sides.cut_sides[row, 0], sides.escapes[row, 0] = bar.side, bar.escapes


@cache
def no_sides() -> Sides:
    nothing = np.empty(0, np.int64)
    return new_sides(0, nothing, nothing, nothing, np.empty((0, 2), np.int32))


def sides_for(problem: Problem, sub: Subproblem) -> Sides | None:
    """None where cuts cannot be had. Demands that need a search by labels take no part."""
    graph, demands, count = problem.graph, problem.demands, len(sub.demands)
    if problem.indexed.promise.disjoint != "node" or demands.roomy or len(graph.groups) or count > MAX_BITS:
        return None
    chords = np.column_stack([demands.source[sub.demands], demands.target[sub.demands]])
    is_plain = (np.diff(demands.leg_span).ravel() == 1) & (demands.limits == np.inf).all(axis=1)
    partners, ends, own = np.zeros(count, np.int64), list(map(set, chords.tolist())), sub.demands.tolist()
    for one, other in itertools.permutations(np.flatnonzero(is_plain[sub.demands]).tolist(), 2):
        if ends[one].isdisjoint(ends[other]) and problem.layers_parting(own[one], own[other]):
            partners[one] |= 1 << other
    if not partners.any() or (drawing := problem.indexed.drawing) is None:
        return None
    flips, chords_crossed = np.empty(problem.links, np.int64), np.empty(count, np.int64)
    if mark_chords(drawing.points, graph.link_ends, chords, flips) and mark_chords(
        drawing.points, chords, chords, chords_crossed
    ):
        ending = defaultdict[int, int](int)
        for slot, chord in enumerate(ends):
            for node in chord:
                ending[node] |= 1 << slot
        for link, nodes in drawing.pulled_over.items():
            for node in nodes & ending.keys():
                flips[link] ^= ending[node]
        return new_sides(problem.indexed.nodes, partners, chords_crossed, flips, drawing.crossings)
    return None
