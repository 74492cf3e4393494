"""What the solution of the path LP suggests: a routing to start from, and what to branch on."""

from mcdpp.solver.kernels.access import dearest_repeat, leg_count, stamp_seats
from mcdpp.solver.kernels.arrays import Demands, Floats, Graph, Scratch, Subproblem
from mcdpp.solver.kernels.jit import kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, put
from mcdpp.solver.kernels.master import measure_load, path_of
from mcdpp.solver.kernels.shares import share_at, share_count
from mcdpp.solver.kernels.simplex import COLUMNS, NO_ROW, Lp

_IN_USE = 1e-6


@kernel
def read_solution(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    lp: Lp,
    weight: Floats,
    load: Floats,
    least_price: float,
    paths: Lists,
) -> tuple[int, int]:
    """Put each demand's heaviest path in `paths`. Returns the demand and thing to branch on, or -1 twice.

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
            for thing in get(lp.columns, column):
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
            for thing in get(lp.columns, column):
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
        put(paths, slot, path_of(lp, heaviest) if heaviest >= 0 else following[:0])
    return best_demand, best_thing
