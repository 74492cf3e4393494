"""The rows and columns of the path LP, which come when they are needed and go when they have long been idle.

The first rows give each demand one unit of flow; their slacks stand for leaving it unrouted, at a penalty.
Later rows are capacities and cuts. A column is a path, a slack, or a link in use by no demand (see `parity`).
"""

import numpy as np

from mcdpp.solver.kernels.arrays import Floats, Ints, Shares
from mcdpp.solver.kernels.jit import inlined, kernel, wide
from mcdpp.solver.kernels.lists import clear, get, has_room, move, new_lists, put
from mcdpp.solver.kernels.shares import deposit, share_at, share_count, weigh
from mcdpp.solver.kernels.simplex import (
    CLOCK,
    COLUMNS,
    FEASIBLE,
    NONBASIC,
    ROWS,
    Lp,
    add_multiple,
)

MAX_ROWS = 5_000
"""The inverse then takes 200 MB."""
VIOLATED = 1e-5


def new_lp(shares: Shares, demand_count: int, capacity: Floats, longest: int, tolerance: float) -> Lp:
    """`longest` is the most things that a path can have."""
    rows = max(demand_count + 1, min(MAX_ROWS, 500 + 12 * demand_count))
    columns = 6 * rows
    column_lists = new_lists(columns, longest, 100 * columns + 8 * longest)
    return Lp(
        counts=np.zeros(4, np.int64),
        least_tolerance=tolerance,
        tolerance=np.full(1, tolerance),
        shares=shares,
        capacity=capacity,
        rows=new_lists(rows, longest, 200 * rows),
        rhs=np.empty(rows),
        dual=np.empty(rows),
        filler=np.empty(rows, np.int32),
        columns=column_lists,
        home=np.empty(columns, np.int32),
        demand=np.empty(columns, np.int64),
        padding=np.empty(columns, np.int32),
        column_sides=np.empty(columns, np.int64),
        cost=np.empty(columns),
        upper=np.empty(columns),
        value=np.empty(columns),
        reduced=np.empty(columns),
        last_used=np.empty(columns, np.int64),
        position=np.empty(columns, np.int32),
        basis=np.empty(rows, np.int32),
        inverse=np.empty((rows, rows)),
        norms=np.empty(rows),
        per_resource=np.zeros(len(capacity)),
        live=np.empty(len(column_lists.items), np.int32),
        first_live=np.empty(columns + 1, np.int32),
        pivot_row=np.empty(columns),
        pivot_column=np.empty(rows),
        candidates=np.empty(columns, np.int32),
    )


@kernel
def add_column(lp: Lp, home: int, things: Ints, cost: float) -> bool:
    """Of no demand, until the caller says otherwise."""
    column = lp.counts[COLUMNS]
    if column == len(lp.cost) or not has_room(lp.columns, len(things)):
        return False
    put(lp.columns, column, things)
    lp.demand[column], lp.padding[column] = len(lp.shares.first) - 2, 0
    lp.home[column], lp.cost[column], lp.upper[column], lp.value[column] = home, cost, 1.0, 0.0
    lp.position[column], lp.last_used[column] = NONBASIC, lp.counts[CLOCK]
    lp.counts[COLUMNS] += 1
    return True


@kernel
def add_row(lp: Lp, entries: Ints, rhs: float, slack_cost: float) -> bool:
    """Add a row with its slack in the basis. False if there is no room."""
    row, slack = lp.counts[ROWS], lp.counts[COLUMNS]
    if row == len(lp.rhs) or not has_room(lp.rows, len(entries)):
        return False
    if not add_column(lp, row, entries[:0], slack_cost):
        return False
    put(lp.rows, row, entries)
    # The slack's upper bound is out of reach, so that the row's dual keeps its sign.
    lp.upper[slack], lp.position[slack], lp.basis[row], lp.filler[row] = (
        len(entries) + 2 + rhs,
        row,
        slack,
        slack,
    )
    lp.rhs[row], lp.norms[row], lp.dual[row] = rhs, 0.0, 0.0
    for other in range(row):
        lp.inverse[row, other] = lp.inverse[other, row] = 0.0
    lp.inverse[row, row] = 1.0
    lp.counts[ROWS] += 1
    for entry in entries:
        lp.per_resource[max(entry, ~entry)] = 1.0 if entry >= 0 else -1.0
    for place in range(row if len(entries) else 0):
        coefficient = weigh(
            lp.shares, lp.demand[lp.basis[place]], get(lp.columns, lp.basis[place]), lp.per_resource
        )
        if coefficient != 0:
            add_multiple(lp.inverse[row, :row], -coefficient, lp.inverse[place, :row])
    for entry in entries:
        lp.per_resource[max(entry, ~entry)] = 0.0
    return True


@inlined
def path_of(lp: Lp, column: int) -> Ints:
    return get(lp.columns, column)[: lp.columns.size[column] - lp.padding[column]]


@kernel
def measure_load(lp: Lp, load: Floats) -> None:
    for resource in range(len(load)):
        load[resource] = 0.0
    for column in range(lp.counts[COLUMNS]):
        if lp.value[column] > FEASIBLE:
            deposit(lp.shares, lp.demand[column], get(lp.columns, column), lp.value[column], load)


@kernel
def add_capacities(lp: Lp, load: Floats, entry: Ints) -> int:
    """Add a row for each overloaded stretch of a path, and return how many; -1 if none had room."""
    measure_load(lp, load)
    added, refused = 0, False
    for column in range(lp.counts[COLUMNS]):
        for index in range(
            -1, share_count(lp.shares, lp.demand[column]) if lp.value[column] > FEASIBLE else -1
        ):
            offset, _ = share_at(lp.shares, lp.demand[column], index)
            previous = 0.0
            for place in range(lp.columns.size[column]):
                resource = entry[0] = offset + get(lp.columns, column)[place]
                excess = abs(load[resource]) - lp.capacity[resource]
                # Neighbours with one excess mostly carry the same paths, and one row does for all.
                if excess > VIOLATED and load[resource] > 0:
                    load[resource] = -load[resource]
                    if excess != previous:
                        fits = add_row(lp, entry[:1], lp.capacity[resource], 0.0)
                        added, refused = added + fits, refused or not fits
                previous = excess if excess > -np.inf else previous
    # The sign told which were dealt with.
    for resource in range(len(load) if added or refused else 0):
        load[resource] = abs(load[resource])
    return -1 if refused and not added else added


@kernel
def drop_idle(lp: Lp, demand_count: int, row_patience: int, column_patience: int) -> None:
    """Drop the rows and columns that have been of no use for so many ticks of the clock."""
    now = lp.counts[CLOCK]
    for row in range(lp.counts[ROWS] - 1, demand_count - 1, -1):
        slack = lp.filler[row]
        if lp.position[slack] == NONBASIC:
            lp.last_used[slack] = now
        elif now - lp.last_used[slack] > row_patience and lp.value[slack] > -FEASIBLE:
            _drop_row(lp, row)
    for column in range(lp.counts[COLUMNS] - 1, -1, -1):
        if lp.columns.size[column] == 0:
            continue
        if lp.position[column] != NONBASIC or lp.value[column] > 0:
            lp.last_used[column] = now
        elif now - lp.last_used[column] > column_patience:
            _drop_column(lp, column)


@kernel
def _drop_row(lp: Lp, row: int) -> None:
    """Only for a row whose slack is basic. The last row, and the last place in the basis, fill the gaps."""
    last, slack = lp.counts[ROWS] - 1, lp.filler[row]
    place = lp.position[slack]
    for other in range(last + 1):
        lp.inverse[place, other] = lp.inverse[last, other]
    for other in range(last):
        lp.inverse[other, row] = lp.inverse[other, last]
    lp.basis[place], lp.norms[place] = lp.basis[last], lp.norms[last]
    lp.position[lp.basis[place]] = place
    lp.rhs[row], lp.dual[row], lp.filler[row] = lp.rhs[last], lp.dual[last], lp.filler[last]
    lp.home[lp.filler[row]] = row
    move(lp.rows, last, row)
    lp.counts[ROWS] = last
    _drop_column(lp, wide(slack))


@kernel
def _drop_column(lp: Lp, column: int) -> None:
    last = lp.counts[COLUMNS] = lp.counts[COLUMNS] - 1
    if column == last:
        clear(lp.columns, column)
        return
    move(lp.columns, last, column)
    lp.home[column], lp.cost[column], lp.upper[column] = lp.home[last], lp.cost[last], lp.upper[last]
    lp.demand[column], lp.padding[column] = lp.demand[last], lp.padding[last]
    lp.value[column], lp.reduced[column] = lp.value[last], lp.reduced[last]
    lp.position[column], lp.last_used[column] = lp.position[last], lp.last_used[last]
    if lp.position[column] != NONBASIC:
        lp.basis[lp.position[column]] = column
    if lp.columns.size[column] == 0:
        lp.filler[lp.home[column]] = column
