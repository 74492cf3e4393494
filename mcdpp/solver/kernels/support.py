"""What the solution of the path LP suggests: a routing to start from, and resources to branch on."""

from mcdpp.solver.kernels.arrays import Floats, Graph, Ints
from mcdpp.solver.kernels.jit import kernel
from mcdpp.solver.kernels.lists import Lists, get, put
from mcdpp.solver.kernels.simplex import COLUMNS, NO_ROW, Lp

_IN_USE = 1e-6


@kernel
def read_solution(graph: Graph, lp: Lp, paths: Lists, load: Floats, share: Floats, holder: Ints) -> None:
    """Put each demand's heaviest path in `paths`. Per resource, give its heaviest user and share."""
    count = len(paths.size)
    first, following = lp.pivot_column, lp.candidates
    for slot in range(count):
        first[slot] = -1
    for column in range(lp.counts[COLUMNS]):
        slot = lp.home[column]
        if slot != NO_ROW and lp.columns.size[column] and lp.upper[column] > 0 and lp.value[column] > _IN_USE:
            following[column], first[slot] = first[slot], column
    for resource in range(len(load)):
        load[resource] = share[resource] = 0.0
    for slot in range(count):
        column = heaviest = int(first[slot])
        while column >= 0:
            heaviest = column if lp.value[column] > lp.value[heaviest] else heaviest
            for resource in get(lp.columns, column):
                if graph.scarce[resource]:
                    load[resource] += lp.value[column]
                    lp.per_resource[resource] += lp.value[column]
                    if lp.per_resource[resource] > share[resource]:
                        share[resource], holder[resource] = lp.per_resource[resource], slot
            column = following[column]
        column = int(first[slot])
        while column >= 0:
            for resource in get(lp.columns, column):
                lp.per_resource[resource] = 0.0
            column = following[column]
        put(paths, slot, get(lp.columns, heaviest) if heaviest >= 0 else following[:0])
