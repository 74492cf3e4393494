"""Cheapest paths by A*. The potentials are unpriced distances, valid since prices and bans only add cost."""

import numpy as np

from mcdpp.solver.kernels.access import (
    complete_path,
    fill_own_weights,
    has_own_weights,
    is_closed,
    new_stamp,
    other_end,
    stamp_access,
)
from mcdpp.solver.kernels.arrays import Demands, Floats, Graph, Scratch, Subproblem
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.labels import cheapest_labelled_path, needs_labels
from mcdpp.solver.kernels.lists import Lists, put

_REACH = 1.5
"""Potentials are exact up to this multiple of the leg's distance, and flat beyond it."""
_SETTLED = -1.0


@entry
def measure_potentials(graph: Graph, demands: Demands, room: Floats, scratch: Scratch) -> None:
    """Fill `demands.radius` and `demands.nearness`, by Dijkstra's method from the end of each leg."""
    for demand in range(len(demands.source)):
        later = 0.0
        for leg in range(demands.leg_span[demand, 1] - 1, demands.leg_span[demand, 0] - 1, -1):
            if leg < len(demands.nearness) - 1 and not scratch.halt[0]:
                start, end = wide(demands.leg_ends[leg, 0]), wide(demands.leg_ends[leg, 1])
                demands.radius[leg] = later + _spread_from(
                    graph, room, scratch, start, end, demands.nearness[leg]
                )
                later = demands.radius[leg] - demands.nearness[leg, start]


@kernel
def _spread_from(
    graph: Graph, room: Floats, scratch: Scratch, start: int, end: int, nearness: Floats
) -> float:
    keys, items, distance, stamp = scratch.heap_keys, scratch.heap_items, scratch.distance, new_stamp(scratch)
    keys[0], items[0], distance[end], scratch.reached[end] = 0.0, end, 0.0, stamp
    size, settled, radius, reach = 1, 0, 0.0, np.inf
    while size and radius <= reach:
        key, node = keys[0], items[0]
        size = drop_first(keys, items, size)
        if key > distance[node]:
            continue
        scratch.via[settled], settled, radius = node, settled + 1, key
        if node == start:
            reach = _REACH * key
        if node != end and room[len(graph.link_ends) + node] < 1:
            continue
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            value = key + graph.cost[link]
            if room[link] >= 1 and (scratch.reached[head] != stamp or value < distance[head]):
                scratch.reached[head], distance[head] = stamp, value
                size = push(keys, items, size, value, wide(head))
    # The last node may be very far, and would then cost the near ones their precision.
    radius = min(radius, reach)
    for node in scratch.via[:settled]:
        nearness[node] = max(0.0, radius - distance[node])
    return radius


@kernel
def cheapest_path(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    weight: Floats,
    demand: int,
    stamp: int,
    trust: float,
    limit: float,
) -> tuple[float, int]:
    """A lower bound on the weight of `demand`'s paths, and the size of the best, left in `scratch.path`.

    The size is 0 if no path weighs less than `limit`, and the bound infinite only if there is no path at all.
    It may also be 0 after a halt. Every link must weigh at least `trust` times its cost. `stamp` is from
    `stamp_access`.
    """
    if has_own_weights(demands, sub, demand):
        fill_own_weights(graph, demands, sub, scratch, weight, demand)
        weight = scratch.own_weight
    if needs_labels(graph, demands, demand):
        return cheapest_labelled_path(graph, demands, sub, scratch, weight, demand, stamp, trust, limit)
    keys, items, access, room = scratch.heap_keys, scratch.heap_items, scratch.access, sub.room
    distance, reached, links, search = (
        scratch.distance,
        scratch.reached,
        len(graph.link_ends),
        new_stamp(scratch),
    )
    source, target = demands.source[demand], demands.target[demand]
    row = min(demands.leg_span[demand, 0], len(demands.nearness) - 1)
    radius, nearness = demands.radius[row], demands.nearness[row]
    keys[0], items[0], distance[source], reached[source] = 0.0, source, 0.0, search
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
            return so_far, _trace(graph, scratch, wide(source), wide(target))
        distance[node] = _SETTLED
        scratch.effort[0] += 40
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            value = so_far + weight[link] + (weight[links + head] if head != target else 0.0)
            if value >= (distance[head] if reached[head] == search else np.inf):
                continue
            if is_closed(room, access, stamp, link):
                continue
            if head != target and is_closed(room, access, stamp, links + head):
                continue
            reached[head], distance[head], scratch.via[head] = search, value, link
            size = push(keys, items, size, value + trust * (radius - nearness[head]), wide(head))
    return np.inf, 0


@entry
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
            stamp = stamp_access(demands, sub, scratch, demand)
            least, size = cheapest_path(graph, demands, sub, scratch, weight, demand, stamp, 1.0, np.inf)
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
