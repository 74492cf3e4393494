"""Which resources a demand may take, and how a chain of links becomes a path."""

from mcdpp.solver.kernels.arrays import FREE, Counters, Demands, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import inlined, kernel


@inlined
def new_stamp(scratch: Scratch) -> int:
    scratch.stamp[0] += 1
    return int(scratch.stamp[0])


@kernel
def stamp_bans(demands: Demands, sub: Subproblem, scratch: Scratch, demand: int) -> int:
    """Mark in `scratch.banned` what `demand` must avoid, and return the stamp used."""
    stamp = new_stamp(scratch)
    for index in range(demands.first_avoided[demand], demands.first_avoided[demand + 1]):
        scratch.banned[demands.avoided[index]] = stamp
    for index in range(len(sub.bans)):
        if sub.bans[index, 0] == demand:
            scratch.banned[sub.bans[index, 1]] = stamp
    return stamp


@inlined
def is_closed(owner: Ints, banned: Counters, stamp: int, demand: int, resource: int) -> bool:
    return bool(banned[resource] == stamp or (owner[resource] != FREE and owner[resource] != demand))


@inlined
def other_end(graph: Graph, link: int, node: int) -> int:
    return int(graph.link_ends[link, 0] + graph.link_ends[link, 1] - node)


@kernel
def complete_path(graph: Graph, scratch: Scratch, source: int, hops: int) -> int:
    """Turn the `hops` links in `scratch.path`, last first, into a path. Returns its size."""
    path, size, node = scratch.path, hops, source
    for index in range(hops // 2):
        path[index], path[hops - 1 - index] = path[hops - 1 - index], path[index]
    stamp = new_stamp(scratch)
    for index in range(hops):
        link = path[index]
        node = other_end(graph, link, node)
        if graph.node_disjoint and index < hops - 1:
            path[size] = len(graph.link_ends) + node
            size += 1
        for group in graph.link_groups[graph.first_group[link] : graph.first_group[link + 1]]:
            if scratch.marked[group] != stamp:
                scratch.marked[group] = stamp
                path[size] = group
                size += 1
    return size
