"""The rows and columns of the path LP, which come when they are needed and go when they have long been idle.

The first rows give each demand one unit of flow; their slacks stand for leaving it unrouted, at a penalty.
Later rows are capacities and cuts. A column is a path, a slack, or a link in use by no demand (see `parity`).
"""

import numpy as np

from mcdpp.solver.kernels.arrays import Floats, Graph, Ints, Scratch
from mcdpp.solver.kernels.jit import kernel, wide
from mcdpp.solver.kernels.lists import clear, get, has_room, move, new_lists, put, total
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


def new_lp(graph: Graph, demand_count: int, tolerance: float) -> Lp:
    resources = len(graph.cost)
    rows = max(demand_count + 1, min(MAX_ROWS, 500 + 12 * demand_count))
    columns = 6 * rows
    return Lp(
        counts=np.zeros(4, np.int64),
        least_tolerance=tolerance,
        tolerance=np.full(1, tolerance),
        rows=new_lists(rows, resources, 200 * rows),
        rhs=np.empty(rows),
        dual=np.empty(rows),
        filler=np.empty(rows, np.int32),
        columns=new_lists(columns, resources, 100 * columns + 8 * resources),
        home=np.empty(columns, np.int32),
        cost=np.empty(columns),
        upper=np.empty(columns),
        value=np.empty(columns),
        reduced=np.empty(columns),
        last_used=np.empty(columns, np.int64),
        position=np.empty(columns, np.int32),
        basis=np.empty(rows, np.int32),
        inverse=np.empty((rows, rows)),
        norms=np.empty(rows),
        per_resource=np.zeros(resources),
        pivot_row=np.empty(columns),
        pivot_column=np.empty(rows),
        candidates=np.empty(columns, np.int32),
    )


@kernel
def add_column(lp: Lp, home: int, resources: Ints, cost: float) -> bool:
    column = lp.counts[COLUMNS]
    if column == len(lp.cost) or not has_room(lp.columns, len(resources)):
        return False
    put(lp.columns, column, resources)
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
    lp.upper[slack], lp.position[slack], lp.basis[row], lp.filler[row] = len(entries) + 2, row, slack, slack
    lp.rhs[row], lp.norms[row], lp.dual[row] = rhs, 0.0, 0.0
    for other in range(row):
        lp.inverse[row, other] = lp.inverse[other, row] = 0.0
    lp.inverse[row, row] = 1.0
    lp.counts[ROWS] += 1
    for entry in entries:
        lp.per_resource[max(entry, ~entry)] = 1.0 if entry >= 0 else -1.0
    for place in range(row if len(entries) else 0):
        coefficient = total(get(lp.columns, lp.basis[place]), lp.per_resource)
        if coefficient != 0:
            add_multiple(lp.inverse[row, :row], -coefficient, lp.inverse[place, :row])
    for entry in entries:
        lp.per_resource[max(entry, ~entry)] = 0.0
    return True


@kernel
def measure_load(lp: Lp, load: Floats) -> None:
    for resource in range(len(load)):
        load[resource] = 0.0
    for column in range(lp.counts[COLUMNS]):
        if lp.value[column] > FEASIBLE:
            for resource in get(lp.columns, column):
                load[resource] += lp.value[column]


@kernel
def add_capacities(graph: Graph, lp: Lp, scratch: Scratch, load: Floats) -> int:
    """Add a row for each overloaded stretch of a path, and return how many; -1 if none had room."""
    measure_load(lp, load)
    scratch.stamp[0] += 1
    stamp, added, refused = scratch.stamp[0], 0, False
    for column in range(lp.counts[COLUMNS]):
        if lp.value[column] > FEASIBLE:
            previous = 0.0
            for index in range(lp.columns.size[column]):
                resource = get(lp.columns, column)[index]
                if (
                    load[resource] > 1 + VIOLATED
                    and graph.scarce[resource]
                    and scratch.marked[resource] != stamp
                ):
                    scratch.marked[resource], scratch.path[0] = stamp, resource
                    # Neighbours with one load mostly carry the same paths, and one row does for all.
                    if load[resource] != previous:
                        fits = add_row(lp, scratch.path[:1], 1.0, 0.0)
                        added, refused = added + fits, refused or not fits
                previous = load[resource] if graph.scarce[resource] else previous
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
    lp.value[column], lp.reduced[column] = lp.value[last], lp.reduced[last]
    lp.position[column], lp.last_used[column] = lp.position[last], lp.last_used[last]
    if lp.position[column] != NONBASIC:
        lp.basis[lp.position[column]] = column
    if lp.columns.size[column] == 0:
        lp.filler[lp.home[column]] = column
