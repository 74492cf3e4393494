"""Cuts that keep node-disjoint routes from passing through each other.

Two closed curves cross an even number of times. Close each of two paths by its chord: then the paths cross
each other, modulo 2, as often as their two sides and the crossing of the chords add up to. Node-disjoint
paths can cross only where two links do. So give, of every two links that cross, one to its demand as an
escape. For sides that add up to a crossing, at most one of the two can have its side and take no escape.
"""

import numpy as np

from mcdpp.solver.kernels.access import fill_own_weights, has_own_weights, new_stamp, stamp_access
from mcdpp.solver.kernels.arrays import MAX_CUTS, Demands, Floats, Graph, Scratch, Subproblem
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.lists import get, has_room, put
from mcdpp.solver.kernels.master import add_row, path_of
from mcdpp.solver.kernels.sides import MAX_BARS, Sides, first_cut, measure_distances, sides_of, takes_cut
from mcdpp.solver.kernels.simplex import COLUMNS, NO_ROW, ROWS, Lp

_IN_USE = 1e-6
_LEAST_VIOLATION = 0.1


@kernel
def list_support(lp: Lp, sides: Sides) -> int:
    """Put the paths in use into `lp.candidates`, heaviest first, and their sides into `lp.column_sides`."""
    count = 0
    for column in range(lp.counts[COLUMNS]):
        if (
            lp.home[column] != NO_ROW
            and lp.columns.size[column]
            and lp.upper[column] > 0
            and lp.value[column] > _IN_USE
        ):
            place, count = count, count + 1
            while place and lp.value[lp.candidates[place - 1]] < lp.value[column]:
                lp.candidates[place], place = lp.candidates[place - 1], place - 1
            lp.candidates[place], lp.column_sides[column] = column, sides_of(sides, path_of(lp, column))
    return count


@entry
def add_crossing_cuts(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, lp: Lp, sides: Sides, weight: Floats
) -> int:
    """They hold for every subproblem, but are strongest for `sub`. Returns the number added."""
    support, added, is_measured = list_support(lp, sides), 0, False
    for one in range(len(sides.partners)):
        for other in range(one + 1, len(sides.partners)):
            for side in range(2 * ((sides.partners[one] >> other) & 1)):
                other_side = 1 ^ side ^ ((sides.chords_crossed[one] >> other) & 1)
                stamp = new_stamp(scratch)
                if (
                    _gather(sides, scratch, lp, support, stamp, one, other, side, other_side)
                    < 1 + _LEAST_VIOLATION
                ):
                    continue
                if not is_measured:
                    _measure_detours(graph, demands, sub, scratch, sides, weight)
                    is_measured = True
                cut = _free_cut(graph, lp, sides)
                if cut < 0 or scratch.halt[0]:
                    return added
                sides.cut_demands[cut, 0], sides.cut_demands[cut, 1] = one, other
                sides.cut_sides[cut, 0], sides.cut_sides[cut, 1] = side, other_side
                _choose_escapes(sides, scratch, stamp, cut)
                _tag_columns(graph, scratch, lp, sides, cut)
                scratch.path[0] = first_cut(graph) + cut
                added += add_row(lp, scratch.path[:1], 1.0, 0.0)
    return added


@kernel
def _gather(
    sides: Sides,
    scratch: Scratch,
    lp: Lp,
    support: int,
    stamp: int,
    one: int,
    other: int,
    side: int,
    other_side: int,
) -> float:
    """The value of paths on these sides, of which none of `one` crosses one of `other`.

    Their links get the stamp in `sides.link_bits`; `_users` reads 1 for `one` and 2 for `other` from it.
    """
    total = 0.0
    for is_final in range(2):
        if is_final and total < 1 + _LEAST_VIOLATION:
            break
        total = 0.0
        for column in lp.candidates[:support]:
            own, partner, wanted = (1, other, side) if lp.home[column] == one else (2, one, other_side)
            if lp.home[column] not in (one, other) or (lp.column_sides[column] >> partner) & 1 != wanted:
                continue
            if is_final and _crosses_marked(sides, scratch, lp, wide(column), stamp, 3 - own):
                continue
            total += lp.value[column]
            for link in path_of(lp, column)[: lp.columns.size[column] * is_final]:
                if link < len(sides.flips):
                    sides.link_bits[link, 0] = -(4 * stamp + (_users(sides, wide(link), stamp) | own))
    return total


@kernel
def _users(sides: Sides, link: int, stamp: int) -> int:
    mark = -sides.link_bits[link, 0]
    return int(mark & 3 if mark >> 2 == stamp else 0)


@kernel
def _crosses_marked(sides: Sides, scratch: Scratch, lp: Lp, column: int, stamp: int, user: int) -> bool:
    own = new_stamp(scratch)
    for thing in path_of(lp, column):
        scratch.marked[thing] = own
    scratch.effort[0] += 4 * len(sides.crossings)
    for pair in range(len(sides.crossings)):
        for turn in range(2):
            link = sides.crossing_links[sides.crossings[pair, turn]]
            crossed = wide(sides.crossing_links[sides.crossings[pair, 1 - turn]])
            if scratch.marked[link] == own and _users(sides, crossed, stamp) & user:
                return True
    return False


@kernel
def _measure_detours(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, sides: Sides, weight: Floats
) -> None:
    for slot in range(len(sides.partners)):
        demand, own = wide(sub.demands[slot]), weight
        if has_own_weights(demands, sub, demand):
            fill_own_weights(graph, demands, sub, scratch, weight, demand)
            own = scratch.own_weight
        stamp, source, target = (
            stamp_access(demands, sub, scratch, demand),
            wide(demands.source[demand]),
            wide(demands.target[demand]),
        )
        before, after = sides.ahead[0], sides.ahead[1]
        measure_distances(graph, sub.room, scratch, own, stamp, source, target, np.inf, before)
        measure_distances(graph, sub.room, scratch, own, stamp, target, source, np.inf, after)
        for number in range(len(sides.crossing_links)):
            link = sides.crossing_links[number]
            a, b = graph.link_ends[link, 0], graph.link_ends[link, 1]
            passed = own[len(graph.link_ends) + a] + own[len(graph.link_ends) + b]
            sides.detour[slot, number] = (
                min(before[a] + after[b], before[b] + after[a]) + own[link] + passed - before[target]
            )


@kernel
def _free_cut(graph: Graph, lp: Lp, sides: Sides) -> int:
    """The oldest that has no row in the LP; -1 if all have."""
    for _ in range(MAX_CUTS):
        cut, row = sides.cut_count[0] % MAX_CUTS, 0
        sides.cut_count[0] += 1
        while row < lp.counts[ROWS] and not (
            lp.rows.size[row] and get(lp.rows, row)[0] == first_cut(graph) + cut
        ):
            row += 1
        if row == lp.counts[ROWS]:
            return int(cut)
    return -1


@kernel
def _choose_escapes(sides: Sides, scratch: Scratch, stamp: int, cut: int) -> None:
    """None lies on the gathered paths. Elsewhere the link that is the longer detour becomes one."""
    escapes, one, other = sides.escapes[cut], sides.cut_demands[cut, 0], sides.cut_demands[cut, 1]
    for number in range(len(sides.crossing_links)):
        escapes[0, number] = escapes[1, number] = False
    scratch.effort[0] += 20 * len(sides.crossings)
    for is_free in range(2):
        for pair in range(len(sides.crossings)):
            for turn in range(2):
                mine, theirs = sides.crossings[pair, turn], sides.crossings[pair, 1 - turn]
                if escapes[0, mine] or escapes[1, theirs]:
                    continue
                if _users(sides, wide(sides.crossing_links[mine]), stamp) & 1:
                    escapes[1, theirs] = True
                elif _users(sides, wide(sides.crossing_links[theirs]), stamp) & 2:
                    escapes[0, mine] = True
                elif is_free:
                    escapes[0, mine] = sides.detour[one, mine] >= sides.detour[other, theirs]
                    escapes[1, theirs] = not escapes[0, mine]


@kernel
def _tag_columns(graph: Graph, scratch: Scratch, lp: Lp, sides: Sides, cut: int) -> None:
    """List the cut in the columns that take it, and in no other. One without room only weakens the LP."""
    thing = first_cut(graph) + cut
    for column in range(lp.counts[COLUMNS]):
        if lp.home[column] == NO_ROW or not lp.columns.size[column]:
            continue
        path, had = path_of(lp, column), False
        is_concerned = lp.home[column] in (sides.cut_demands[cut, 0], sides.cut_demands[cut, 1])
        takes = is_concerned and takes_cut(sides, cut, wide(lp.home[column]), path, sides_of(sides, path))
        for listed in get(lp.columns, column)[len(path) :]:
            had |= listed == thing
        if had != takes and (had or has_room(lp.columns, lp.columns.size[column] + 1)):
            size = 0
            for listed in get(lp.columns, column):
                scratch.path[size], size = listed, size + (listed != thing)
            scratch.path[size] = thing
            put(lp.columns, column, scratch.path[: size + takes])
            lp.padding[column] += 1 if takes else -1
    scratch.effort[0] += 20 * lp.counts[COLUMNS]


@entry
def most_split_side(graph: Graph, lp: Lp, sides: Sides, weight: Floats) -> tuple[int, int, float]:
    """The demand and partner whose side is most worth branching on, and that worth."""
    support, best, best_partner, best_score = list_support(lp, sides), -1, -1, 0.0
    for slot in range(len(sides.partners)):
        for partner in range(len(sides.partners)):
            if not ((sides.partners[slot] & ~sides.fixed[slot, 0]) >> partner) & 1:
                continue
            share = price = 0.0
            for column in lp.candidates[:support]:
                share += lp.value[column] * (
                    lp.home[column] == slot and (lp.column_sides[column] >> partner) & 1
                )
            if not _IN_USE < share < 1 - _IN_USE:
                continue
            for cut in range(min(sides.cut_count[0], MAX_CUTS)):
                pair = sides.cut_demands[cut, 0], sides.cut_demands[cut, 1]
                price += weight[first_cut(graph) + cut] * (slot in pair and partner in pair)
            if min(share, 1 - share) * price > best_score:
                best, best_partner, best_score = slot, partner, min(share, 1 - share) * price
    return best, best_partner, best_score


@entry
def most_split_cut(graph: Graph, lp: Lp, sides: Sides, weight: Floats) -> tuple[int, float]:
    """The cut that is most worth branching on, and that worth: both its demands take a part of it."""
    support, best, best_score = list_support(lp, sides), -1, 0.0
    for cut in range(min(sides.cut_count[0], MAX_CUTS) * (sides.bar_count[0] < MAX_BARS)):
        one = other = 0.0
        price = weight[first_cut(graph) + cut]
        for column in lp.candidates[: support * (price > 0)]:
            slot = wide(lp.home[column])
            if takes_cut(sides, cut, slot, path_of(lp, column), lp.column_sides[column]):
                one += lp.value[column] * (slot == sides.cut_demands[cut, 0])
                other += lp.value[column] * (slot == sides.cut_demands[cut, 1])
        if min(one, other) > _IN_USE and min(one, other) * price > best_score:
            best, best_score = cut, min(one, other) * price
    return best, best_score
