"""What the solution of the path LP suggests: a routing to start from, and what to branch on."""

from mcdpp.solver.kernels.access import (
    complete_path,
    dearest_repeat,
    leg_count,
    other_end,
    reverse,
    stamp_seats,
)
from mcdpp.solver.kernels.arrays import Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.lists import Lists, put
from mcdpp.solver.kernels.master import measure_load, path_of
from mcdpp.solver.kernels.shares import share_at, share_count
from mcdpp.solver.kernels.simplex import COLUMNS, NO_ROW, Lp

_IN_USE = 1e-6


@entry
def read_solution(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    lp: Lp,
    weight: Floats,
    load: Floats,
    least_price: float,
    has_walks: bool,
    paths: Lists,
) -> tuple[int, int, float]:
    """Put each demand's heaviest path in `paths`. Returns a demand and thing to branch on, and a score.

    That is where a high price meets much flow to displace on both sides. Strong branching and pseudo-costs
    both took longer than this rule.
    """
    first, following, use = lp.pivot_column, lp.candidates, lp.per_resource
    for slot in range(len(sub.demands)):
        first[slot] = -1
    for column in range(lp.counts[COLUMNS]):
        slot = lp.home[column]
        if slot != NO_ROW and lp.columns.size[column] and lp.upper[column] > 0 and lp.value[column] > _IN_USE:
            following[column], first[slot] = first[slot], column
    measure_load(lp, load)
    best_demand, best_thing, best_score = -1, -1, 0.0
    for slot in range(len(sub.demands)):
        demand = wide(sub.demands[slot])
        column = heaviest = int(first[slot])
        while column >= 0:
            heaviest = column if lp.value[column] > lp.value[heaviest] else heaviest
            for thing in path_of(lp, column):
                use[thing] += lp.value[column]
            if leg_count(demands, demand) > 1:
                own_prices = weight[demands.shares.offset[demands.shares.first[demand]] :]
                repeat = dearest_repeat(graph, demands, scratch, demand, path_of(lp, column), own_prices)
                node = len(graph.link_ends) + (repeat - graph.things) % (len(graph.first_arc) - 1)
                score = min(0.5, lp.value[column]) * (own_prices[node] + least_price)
                if repeat >= 0 and score > best_score:
                    best_demand, best_thing, best_score = demand, repeat, score
            column = following[column]
        column, stamp = int(first[slot]), stamp_seats(sub, scratch, demand)
        while column >= 0:
            for thing in path_of(lp, column):
                share, use[thing] = use[thing], 0.0
                if not 0 < share < 1 - _IN_USE or scratch.access[thing] == -stamp:
                    continue
                for index in range(-1, share_count(demands.shares, demand)):
                    offset, amount = share_at(demands.shares, demand, index)
                    resource = offset + thing
                    displaced = min(
                        share * amount, load[resource] + (1 - share) * amount - lp.capacity[resource]
                    )
                    price = max(0.0, weight[resource] - graph.cost[resource])
                    score = (displaced + 1e-9 * share) * (price + least_price)
                    if displaced > _IN_USE and score > best_score:
                        best_demand, best_thing, best_score = demand, wide(thing), score
            column = following[column]
        path = path_of(lp, heaviest) if heaviest >= 0 else following[:0]
        if has_walks and len(path) and leg_count(demands, demand) == 1:
            path = scratch.path[: _without_loops(graph, scratch, wide(demands.source[demand]), path)]
        put(paths, slot, path)
    return best_demand, best_thing, best_score


@kernel
def _without_loops(graph: Graph, scratch: Scratch, source: int, walk: Ints) -> int:
    """Leaves a path in `scratch.path`, and returns its size."""
    node, hops = source, 0
    for link in walk:
        if link >= len(graph.link_ends):
            break
        scratch.via[hops], scratch.path[hops], hops = node, link, hops + 1
        node = other_end(graph, link, node)
        for earlier in range(hops):
            if scratch.via[earlier] == node:
                hops = earlier
                break
    reverse(scratch.path[:hops])
    return complete_path(graph, scratch, source, hops)
