"""Routes demands that all end at one hub, such as the lines of a branch, as a flow of least cost.

Any unit of flow may serve any of them, so successive shortest paths are exact (Suurballe, Networks 4, 1974).
Only the links and nodes of layer 0 count. Vertex 2v is the arrival at node v, and 2v + 1 the departure.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import complete_path, new_stamp, other_end, reverse
from mcdpp.solver.kernels.arrays import Counters, Demands, Floats, Graph, Ints, Scratch
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import entry, inlined, kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, put

_THROUGH_NODE, _START = -1, -2


class Flow(NamedTuple):
    on_link: Ints
    """Per link and the end that the flow leaves."""
    passing: Ints
    need: Ints
    potential: Floats
    distance: Floats
    came_by: Ints
    heap_keys: Floats
    heap_items: Ints


def new_flow(graph: Graph) -> Flow:
    nodes, links = len(graph.first_arc) - 1, len(graph.link_ends)
    passing, need = np.empty((2, nodes), np.int32)
    potential, distance = np.empty((2, 2 * nodes))
    heap = np.empty(4 * links + 3 * nodes + 1), np.empty(4 * links + 3 * nodes + 1, np.int32)
    return Flow(
        np.empty((links, 2), np.int32),
        passing,
        need,
        potential,
        distance,
        np.empty(2 * nodes, np.int32),
        *heap,
    )


@entry
def route_fan(
    graph: Graph,
    demands: Demands,
    room: Floats,
    scratch: Scratch,
    flow: Flow,
    members: Ints,
    hub: int,
    toll: float,
    paths: Lists,
) -> bool:
    """Each use beyond the room costs `toll`, which may be infinite. False without a flow, or at a halt."""
    _clear(flow)
    for demand in members:
        flow.need[demands.source[demand] + demands.target[demand] - hub] += 1
        flow.need[hub] -= 1
    for _ in members:
        if scratch.halt[0] or not _augment(graph, room, scratch, flow, toll):
            return False
    for demand in members:
        source = wide(demands.source[demand])
        hops = _peel(graph, scratch, flow, hub, source + demands.target[demand] - hub)
        if source != hub:
            reverse(scratch.path[:hops])
        put(paths, wide(demand), scratch.path[: complete_path(graph, scratch, source, hops)])
    return True


@entry
def route_diverse_fans(
    graph: Graph,
    demands: Demands,
    room: Floats,
    scratch: Scratch,
    flow: Flow,
    members: Ints,
    fans: Counters,
    closes_sites: bool,
    paths: Lists,
) -> None:
    """Many diversity groups, one by one. `fans` has the hub of each, and where its `members` start and end.

    The hub of a group becomes -1 if it has no flow, or if its paths share a risk group.
    """
    links = len(graph.link_ends)
    for fan in range(len(fans)):
        own, hub = members[fans[fan, 1] : fans[fan, 2]], fans[fan, 0]
        for thing in range(graph.things):
            scratch.own_weight[thing] = min(room[thing], 1.0 if thing < links or closes_sites else np.inf)
        for demand in own[: len(own) * closes_sites]:
            scratch.own_weight[links + demands.source[demand]] = scratch.own_weight[
                links + demands.target[demand]
            ] = 0
        fits = route_fan(graph, demands, scratch.own_weight, scratch, flow, own, hub, np.inf, paths)
        stamp = new_stamp(scratch)
        for demand in own[: len(own) * fits]:
            for thing in get(paths, demand):
                fits &= thing < len(graph.first_group) - 1 or scratch.marked[thing] != stamp
                scratch.marked[thing] = stamp
        fans[fan, 0] = hub if fits else -1


@entry
def has_flow(graph: Graph, room: Floats, scratch: Scratch, flow: Flow, starts: Ints, ends: Ints) -> bool:
    """Whether as many units can leave `starts` and reach any of `ends`. True at a halt."""
    _clear(flow)
    for place in range(len(starts)):
        flow.need[starts[place]] -= 1
        flow.need[ends[place]] += 1
    units = 0
    for need in flow.need:
        units += max(0, need)
    for _ in range(units):
        if not scratch.halt[0] and not _augment(graph, room, scratch, flow, np.inf):
            return False
    return True


@kernel
def _clear(flow: Flow) -> None:
    for link in range(len(flow.on_link)):
        flow.on_link[link, 0] = flow.on_link[link, 1] = 0
    for node in range(len(flow.need)):
        flow.passing[node] = flow.need[node] = 0
        flow.potential[2 * node] = flow.potential[2 * node + 1] = 0.0


@inlined
def _side(graph: Graph, link: int, node: int) -> int:
    return int(graph.link_ends[link, 1] == node)


@kernel
def _augment(graph: Graph, room: Floats, scratch: Scratch, flow: Flow, toll: float) -> bool:
    """Send one unit from a node with a need below zero to the nearest one with a need above."""
    keys, items, distance, potential = flow.heap_keys, flow.heap_items, flow.distance, flow.potential
    size, end = 0, -1
    for vertex in range(len(distance)):
        distance[vertex] = np.inf
        if vertex % 2 and flow.need[vertex // 2] < 0:
            distance[vertex], flow.came_by[vertex], size = 0.0, _START, push(keys, items, size, 0.0, vertex)
    while size:
        key, vertex = keys[0], wide(items[0])
        size = drop_first(keys, items, size)
        node, departs = divmod(vertex, 2)
        if key > distance[vertex]:
            continue
        if not departs and flow.need[node] > 0:
            end = vertex
            break
        scratch.effort[0] += 30
        for arc in range(graph.first_arc[node] - 1, graph.first_arc[node + 1]):
            if arc < graph.first_arc[node]:
                link, head, is_forward = _THROUGH_NODE, vertex ^ 1, not departs
                thing, used = len(graph.link_ends) + node, wide(flow.passing[node])
            else:
                link, head, is_forward = (
                    wide(graph.arc_link[arc]),
                    2 * graph.arc_head[arc] + 1 - departs,
                    departs == 1,
                )
                thing, used = link, wide(flow.on_link[link, _side(graph, link, node) ^ (1 - departs)])
            if (link >= 0 and room[link] < 1) or not (is_forward or used):
                continue
            step = graph.cost[thing] + (toll if used + is_forward > room[thing] else 0.0)
            value = key + max(0.0, (step if is_forward else -step) + potential[vertex] - potential[head])
            if value < distance[head]:
                distance[head], flow.came_by[head] = value, link
                size = push(keys, items, size, value, head)
    if end < 0:
        return False
    for vertex in range(len(distance)):
        potential[vertex] += min(distance[vertex], distance[end])
    flow.need[end // 2] -= 1
    while flow.came_by[end] != _START:
        link, (node, departs) = wide(flow.came_by[end]), divmod(end, 2)
        if link == _THROUGH_NODE:
            flow.passing[node] += 1 if departs else -1
            end ^= 1
        else:
            flow.on_link[link, _side(graph, link, node) ^ (1 - departs)] += -1 if departs else 1
            end = 2 * other_end(graph, link, node) + 1 - departs
    flow.need[end // 2] += 1
    return True


@kernel
def _peel(graph: Graph, scratch: Scratch, flow: Flow, hub: int, node: int) -> int:
    """Take one unit back from `node` to the hub, and leave its links in `scratch.path` without any loop."""
    trail, hops = flow.came_by, 0
    while node != hub:
        arc = graph.first_arc[node]
        link, side = graph.arc_link[arc], _side(graph, graph.arc_link[arc], node)
        while flow.on_link[link, 1 - side] <= flow.on_link[link, side]:
            arc += 1
            link, side = graph.arc_link[arc], _side(graph, graph.arc_link[arc], node)
        flow.on_link[link, 1 - side] -= 1
        trail[hops], scratch.path[hops], node, hops = node, link, wide(graph.arc_head[arc]), hops + 1
        for earlier in range(hops):
            if trail[earlier] == node:
                hops = earlier
                break
    return hops
