"""Cheapest paths by A*. The potentials are unpriced distances, valid since prices and bans only add cost."""

import numpy as np

from mcdpp.solver.kernels.access import complete_path, is_closed, new_stamp, other_end, stamp_bans
from mcdpp.solver.kernels.arrays import NOBODY, Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import kernel, wide
from mcdpp.solver.kernels.labels import cheapest_labelled_path
from mcdpp.solver.kernels.lists import Lists, put

_REACH = 1.5
"""Potentials are exact up to this multiple of the demand's distance, and flat beyond it."""
_SETTLED = -1.0


@kernel
def measure_potentials(graph: Graph, demands: Demands, owner: Ints, scratch: Scratch) -> None:
    """Fill `demands.radius` and `demands.nearness`, by Dijkstra's method from each target."""
    keys, items, distance, links = (
        scratch.heap_keys,
        scratch.heap_items,
        scratch.distance,
        len(graph.link_ends),
    )
    for demand in range(len(demands.nearness) - 1):
        if scratch.halt[0]:
            return
        stamp, target = new_stamp(scratch), demands.target[demand]
        keys[0], items[0], distance[target], scratch.reached[target] = 0.0, target, 0.0, stamp
        size, settled, radius, reach = 1, 0, 0.0, np.inf
        while size and radius <= reach:
            key, node = keys[0], items[0]
            size = drop_first(keys, items, size)
            if key > distance[node]:
                continue
            scratch.via[settled], settled, radius = node, settled + 1, key
            if node == demands.source[demand]:
                reach = _REACH * key
            if node != target and owner[links + node] == NOBODY:
                continue
            for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                link, head = graph.arc_link[arc], graph.arc_head[arc]
                value = key + graph.cost[link]
                if owner[link] != NOBODY and (scratch.reached[head] != stamp or value < distance[head]):
                    scratch.reached[head], distance[head] = stamp, value
                    size = push(keys, items, size, value, wide(head))
        # The last node may be very far, and would then cost the near ones their precision.
        demands.radius[demand] = radius = min(radius, reach)
        for node in scratch.via[:settled]:
            demands.nearness[demand, node] = max(0.0, radius - distance[node])


@kernel
def cheapest_path(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    weight: Floats,
    demand: int,
    trust: float,
    limit: float,
) -> tuple[float, int]:
    """A lower bound on the weight of `demand`'s paths, and the size of the best, left in `scratch.path`.

    The size is 0 if no path weighs less than `limit`, and the bound infinite only if there is no path at all.
    It may also be 0 after a halt. Every link must weigh at least `trust` times its cost, and sites nothing.
    """
    if len(graph.link_groups) or min(demands.max_hops[demand], demands.max_length[demand]) < np.inf:
        return cheapest_labelled_path(graph, demands, sub, scratch, weight, demand, trust, limit)
    stamp = stamp_bans(demands, sub, scratch, demand)
    keys, items, banned, owner = scratch.heap_keys, scratch.heap_items, scratch.banned, sub.owner
    distance, reached, links = scratch.distance, scratch.reached, len(graph.link_ends)
    source, target = demands.source[demand], demands.target[demand]
    row = min(demand, len(demands.nearness) - 1)
    radius, nearness = demands.radius[row], demands.nearness[row]
    keys[0], items[0], distance[source], reached[source] = 0.0, source, 0.0, stamp
    size = 1
    while size:
        key, node = keys[0], items[0]
        if key >= limit:
            return key, 0
        size = drop_first(keys, items, size)
        so_far = distance[node]
        if so_far == _SETTLED:
            continue
        if node == target:
            return so_far, _trace(graph, scratch, source, target)
        distance[node] = _SETTLED
        scratch.effort[0] += 40
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            value = so_far + weight[link] + weight[links + head]
            if value >= (distance[head] if reached[head] == stamp else np.inf):
                continue
            if is_closed(owner, banned, stamp, demand, link):
                continue
            if head != target and is_closed(owner, banned, stamp, demand, links + head):
                continue
            reached[head], distance[head], scratch.via[head] = stamp, value, link
            size = push(keys, items, size, value + trust * (radius - nearness[head]), wide(head))
    return np.inf, 0


@kernel
def route_alone(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, weight: Floats, paths: Lists
) -> float:
    """Give each demand its cheapest path, as if it were alone. Returns a lower bound on their total weight.

    A demand without a path, or not reached before a halt, gets an empty one.
    """
    value = 0.0
    for slot in range(len(sub.demands)):
        size = 0
        if not scratch.halt[0]:
            demand = wide(sub.demands[slot])
            least, size = cheapest_path(graph, demands, sub, scratch, weight, demand, 1.0, np.inf)
            value += least
        put(paths, slot, scratch.path[:size])
    return value


@kernel
def _trace(graph: Graph, scratch: Scratch, source: int, target: int) -> int:
    hops, node = 0, target
    while node != source:
        scratch.path[hops] = scratch.via[node]
        node, hops = other_end(graph, scratch.via[node], node), hops + 1
    return complete_path(graph, scratch, source, hops)
