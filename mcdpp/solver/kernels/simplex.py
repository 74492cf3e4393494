"""A small dual simplex method for the path LP, with an explicit basis inverse.

There is no matrix. A row is a list of resources, each with the sign + or - (stored as ~resource); a column
is a path in the layers of its demand, plus a 1 in its home row. Their coefficient is the signed overlap.
Every column has two finite bounds, so any basis is dual feasible: new rows, new columns and branching need
no restart.

No bound rests on this arithmetic. It only proposes prices, and the bound is then worked out from those.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import new_stamp
from mcdpp.solver.kernels.arrays import Counters, Floats, Ints, Scratch, Shares
from mcdpp.solver.kernels.jit import approximate_kernel, inlined, kernel, wide
from mcdpp.solver.kernels.lists import Lists, get
from mcdpp.solver.kernels.shares import deposit, weigh, wipe

ROWS, COLUMNS, CLOCK, PIVOTS = 0, 1, 2, 3
NO_ROW = NONBASIC = -1
FEASIBLE = 1e-7
_LEAST_PIVOT = 1e-7
_ZERO = 1e-12
_RELATIVE_TOLERANCE = 1e-13


class Lp(NamedTuple):
    """min cost·x, where each row equals its `rhs` and 0 ≤ x ≤ upper."""

    counts: Counters
    least_tolerance: float
    tolerance: Floats
    """Reduced costs this close to zero count as zero. It follows the duals' size, as rounding errors do."""
    shares: Shares
    capacity: Floats
    rows: Lists
    rhs: Floats
    dual: Floats
    filler: Ints
    """Per row: its slack, the column that has nothing but a 1 there."""
    columns: Lists
    home: Ints
    demand: Counters
    padding: Ints
    """Per column: how many of its last things are cuts, or seats that the path itself does not take."""
    column_sides: Counters
    cost: Floats
    upper: Floats
    value: Floats
    reduced: Floats
    last_used: Counters
    position: Ints
    basis: Ints
    inverse: Floats
    norms: Floats
    """The squared length of each row of the inverse, or 0 if it has to be worked out."""
    per_resource: Floats
    """All zero between calls."""
    live: Ints
    """The things of each column that some row holds, in any layer. Most things are in no row."""
    first_live: Ints
    pivot_row: Floats
    pivot_column: Floats
    candidates: Ints


@kernel
def optimise(lp: Lp, scratch: Scratch, effort_limit: int) -> bool:
    """Pivot until the LP is solved (True), or the effort is spent. `dual` is up to date either way."""
    _list_live(lp, scratch)
    if _refresh(lp, scratch) > 1000 * lp.tolerance[0] or lp.counts[PIVOTS] > 2000 + 20 * lp.counts[ROWS]:
        _invert(lp, scratch)
        _refresh(lp, scratch)
    for _ in range(200 + 10 * lp.counts[ROWS]):
        place = _most_infeasible(lp)
        if place < 0:
            return True
        if scratch.halt[0] or scratch.effort[0] > effort_limit:
            return False
        if not _pivot(lp, scratch, place):
            break
    # It cycles, or has lost its precision. Costs that differ a little, and a new inverse, cure both.
    for column in range(lp.counts[COLUMNS]):
        if lp.columns.size[column]:
            lp.cost[column] += 20 * lp.tolerance[0] * jitter(lp, column)
    _invert(lp, scratch)
    _refresh(lp, scratch)
    return False


@kernel
def _list_live(lp: Lp, scratch: Scratch) -> None:
    marked, live, stamp, size = scratch.marked, lp.live, new_stamp(scratch), 0
    for row in range(lp.counts[ROWS]):
        for entry in get(lp.rows, row):
            marked[max(entry, ~entry) % len(marked)] = stamp
    for column in range(lp.counts[COLUMNS]):
        lp.first_live[column] = size
        for thing in get(lp.columns, column):
            live[size], size = thing, size + (marked[thing] == stamp)
    lp.first_live[lp.counts[COLUMNS]] = size


@kernel
def jitter(lp: Lp, column: int) -> float:
    """A number from 0 to 1 that looks random, and is the same on every run."""
    return float((column * 0.6180339887 + lp.counts[CLOCK] % 9973 * 0.4142135623) ** 2 % 1.0)


@kernel
def spread(lp: Lp, per_row: Floats, per_resource: Floats) -> None:
    """Add to each resource what the rows that hold it contribute."""
    for row in range(lp.counts[ROWS]):
        amount = per_row[row]
        if amount != 0:
            for entry in get(lp.rows, row):
                if entry >= 0:
                    per_resource[entry] += amount
                else:
                    per_resource[~entry] -= amount


@kernel
def _unspread(lp: Lp, per_row: Floats) -> None:
    for row in range(lp.counts[ROWS]):
        if per_row[row] != 0:
            for entry in get(lp.rows, row):
                lp.per_resource[max(entry, ~entry)] = 0.0


@inlined
def signed_total(entries: Ints, per_resource: Floats) -> float:
    value = 0.0
    for entry in entries:
        value += per_resource[entry] if entry >= 0 else -per_resource[~entry]
    return value


@inlined
def _times_column(lp: Lp, per_row: Floats, column: int) -> float:
    """per_row · column, once `per_row` has been spread."""
    at_home = per_row[lp.home[column]] if lp.home[column] != NO_ROW else 0.0
    live = lp.live[lp.first_live[column] : lp.first_live[column + 1]]
    return float(at_home + weigh(lp.shares, lp.demand[column], live, lp.per_resource))


@approximate_kernel
def _dot(left: Floats, right: Floats) -> float:
    value = 0.0
    for index in range(len(left)):
        value += left[index] * right[index]
    return value


@kernel
def add_multiple(into: Floats, factor: float, vector: Floats) -> None:
    for index in range(len(into)):
        into[index] += factor * vector[index]


@kernel
def _refresh(lp: Lp, scratch: Scratch) -> float:
    """Work out duals, reduced costs and values from the basis. Returns the error that shows in them."""
    rows, columns = lp.counts[ROWS], lp.counts[COLUMNS]
    dual, rest, error = lp.dual[:rows], lp.pivot_column[:rows], 0.0
    for row in range(rows):
        dual[row], rest[row] = 0.0, lp.rhs[row]
    for place in range(rows):
        if lp.cost[lp.basis[place]] != 0:
            add_multiple(dual, lp.cost[lp.basis[place]], lp.inverse[place, :rows])
    lp.tolerance[0] = lp.least_tolerance
    for amount in dual:
        lp.tolerance[0] = max(lp.tolerance[0], _RELATIVE_TOLERANCE * abs(amount))
    spread(lp, dual, lp.per_resource)
    for column in range(columns):
        reduced = lp.reduced[column] = lp.cost[column] - _times_column(lp, dual, column)
        if lp.position[column] != NONBASIC:
            error = max(error, abs(reduced)) if reduced == reduced else np.inf
        at_upper = reduced < -lp.tolerance[0] or (reduced <= lp.tolerance[0] and lp.value[column] > 0)
        lp.value[column] = lp.upper[column] if at_upper and lp.position[column] == NONBASIC else 0.0
    _unspread(lp, dual)
    for column in range(columns):
        if lp.value[column] > 0:
            deposit(lp.shares, lp.demand[column], get(lp.columns, column), lp.value[column], lp.per_resource)
            if lp.home[column] != NO_ROW:
                rest[lp.home[column]] -= lp.value[column]
    for row in range(rows):
        rest[row] -= signed_total(get(lp.rows, row), lp.per_resource)
    for column in range(columns):
        if lp.value[column] > 0:
            wipe(lp.shares, lp.demand[column], get(lp.columns, column), lp.per_resource)
    for place in range(rows):
        lp.value[lp.basis[place]] = _dot(lp.inverse[place, :rows], rest)
    scratch.effort[0] += rows * rows // 2 + 20 * columns
    return error


@kernel
def _most_infeasible(lp: Lp) -> int:
    """The place in the basis whose column is to leave, by the steepest edge; -1 if all are within bounds."""
    rows, best, best_score = lp.counts[ROWS], -1, 0.0
    for place in range(rows):
        column = lp.basis[place]
        excess = max(-lp.value[column], lp.value[column] - lp.upper[column])
        if excess > FEASIBLE:
            if lp.norms[place] == 0:
                lp.norms[place] = _dot(lp.inverse[place, :rows], lp.inverse[place, :rows])
            if excess * excess > best_score * lp.norms[place]:
                best, best_score = place, excess * excess / lp.norms[place]
    return best


@kernel
def _pivot(lp: Lp, scratch: Scratch, place: int) -> bool:
    """Take the column at `place` out of the basis. False if the arithmetic has gone wrong."""
    rows, leaving = lp.counts[ROWS], lp.basis[place]
    bound = 0.0 if lp.value[leaving] < 0 else lp.upper[leaving]
    entering, count = _ratio_test(lp, scratch, place, 1.0 if lp.value[leaving] > bound else -1.0)
    if entering < 0:
        return False
    _solve_column(lp, scratch, entering)
    pivot = lp.pivot_column[place]
    if not abs(pivot - lp.pivot_row[entering]) < 1e-6 * abs(pivot):
        return False
    dual_step, step = lp.reduced[entering] / pivot, (lp.value[leaving] - bound) / pivot
    for column in lp.candidates[:count]:
        lp.reduced[column] -= dual_step * lp.pivot_row[column]
    add_multiple(lp.dual[:rows], dual_step, lp.inverse[place, :rows])
    for other in range(rows):
        lp.value[lp.basis[other]] -= step * lp.pivot_column[other]
    lp.value[entering] += step
    lp.value[leaving], lp.reduced[leaving] = bound, -dual_step
    _exchange(lp, scratch, place, entering)
    return True


@kernel
def _ratio_test(lp: Lp, scratch: Scratch, place: int, direction: float) -> tuple[int, int]:
    """The entering column, by Harris's two passes, and the number of `candidates`."""
    count, longest = _fill_pivot_row(lp, scratch, place), np.inf
    for column in lp.candidates[:count]:
        side, entry = -1.0 if lp.value[column] > 0 else 1.0, lp.pivot_row[column]
        if side * direction * entry > _LEAST_PIVOT:
            longest = min(longest, (max(0.0, side * lp.reduced[column]) + lp.tolerance[0]) / abs(entry))
    entering, largest = -1, _LEAST_PIVOT
    for column in lp.candidates[:count]:
        side = -1.0 if lp.value[column] > 0 else 1.0
        entry = side * direction * lp.pivot_row[column]
        if entry > largest and side * lp.reduced[column] <= longest * entry:
            entering, largest = column, entry
    return entering, count


@kernel
def _fill_pivot_row(lp: Lp, scratch: Scratch, place: int) -> int:
    """For the open columns outside the basis. Returns the number of `candidates`: those not zero."""
    per_row, count = lp.inverse[place, : lp.counts[ROWS]], 0
    spread(lp, per_row, lp.per_resource)
    for column in range(lp.counts[COLUMNS]):
        if lp.position[column] == NONBASIC and lp.upper[column] > 0:
            entry = lp.pivot_row[column] = _times_column(lp, per_row, column)
            lp.candidates[count], count = column, count + (abs(entry) > _ZERO)
    _unspread(lp, per_row)
    scratch.effort[0] += 8 * lp.counts[COLUMNS] + lp.first_live[lp.counts[COLUMNS]]
    return count


@kernel
def _solve_column(lp: Lp, scratch: Scratch, column: int) -> None:
    """pivot_column = inverse × column."""
    rows = lp.counts[ROWS]
    deposit(lp.shares, lp.demand[column], get(lp.columns, column), 1.0, lp.per_resource)
    for place in range(rows):
        lp.pivot_column[place] = 0.0
    for row in range(rows):
        coefficient = signed_total(get(lp.rows, row), lp.per_resource) + (row == lp.home[column])
        if coefficient != 0:
            scratch.effort[0] += rows
            for place in range(rows):
                lp.pivot_column[place] += coefficient * lp.inverse[place, row]
    wipe(lp.shares, lp.demand[column], get(lp.columns, column), lp.per_resource)


@kernel
def _exchange(lp: Lp, scratch: Scratch, place: int, entering: int) -> None:
    rows, pivot = lp.counts[ROWS], lp.pivot_column[place]
    own = lp.inverse[place, :rows]
    for row in range(rows):
        own[row] = own[row] / pivot if abs(own[row]) > _ZERO else 0.0
    for other in range(rows):
        if abs(lp.pivot_column[other]) > _ZERO:
            lp.norms[other] = 0.0
            scratch.effort[0] += rows // 3
            if other != place:
                add_multiple(lp.inverse[other, :rows], -lp.pivot_column[other], own)
    lp.position[lp.basis[place]], lp.last_used[lp.basis[place]] = NONBASIC, lp.counts[CLOCK]
    lp.basis[place], lp.position[entering] = entering, place
    lp.counts[PIVOTS] += 1


@kernel
def _invert(lp: Lp, scratch: Scratch) -> None:
    """Build the inverse afresh: start from the slacks, and bring the basic columns back one by one."""
    rows, wanted = lp.counts[ROWS], lp.pivot_row
    for column in range(lp.counts[COLUMNS]):
        wanted[column], lp.position[column] = lp.position[column] != NONBASIC, NONBASIC
    for row in range(rows):
        for other in range(rows):
            lp.inverse[row, other] = row == other
        lp.basis[row], lp.position[lp.filler[row]], lp.norms[row] = lp.filler[row], row, 1.0
    for column in range(lp.counts[COLUMNS]):
        if wanted[column] and lp.position[column] == NONBASIC and not scratch.halt[0]:
            _solve_column(lp, scratch, column)
            best, largest = -1, 1e-6
            for place in range(rows):
                if not wanted[lp.basis[place]] and abs(lp.pivot_column[place]) > largest:
                    best, largest = place, abs(lp.pivot_column[place])
            if best >= 0:
                _exchange(lp, scratch, wide(best), column)
    lp.counts[PIVOTS] = 0
