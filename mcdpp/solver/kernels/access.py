"""Which things a demand may take and at what weight, and how a chain of links becomes a path."""

import numpy as np

from mcdpp.solver.kernels.arrays import Counters, Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import entry, inlined, kernel
from mcdpp.solver.kernels.shares import share_count


@inlined
def new_stamp(scratch: Scratch) -> int:
    scratch.stamp[0] += 1
    return int(scratch.stamp[0])


@kernel
def stamp_seats(sub: Subproblem, scratch: Scratch, demand: int) -> int:
    """Mark the seats of `demand` in `scratch.access`, with the negative of the stamp that is returned."""
    stamp = new_stamp(scratch)
    for index in range(len(sub.seats)):
        if sub.seats[index, 0] == demand:
            scratch.access[sub.seats[index, 1]] = -stamp
    return stamp


@kernel
def stamp_access(demands: Demands, sub: Subproblem, scratch: Scratch, demand: int) -> int:
    """Like `stamp_seats`. What `demand` must avoid gets the stamp itself."""
    stamp = stamp_seats(sub, scratch, demand)
    for index in range(demands.avoided_span[demand, 0], demands.avoided_span[demand, 1]):
        scratch.access[demands.avoided[index]] = stamp
    for index in range(len(sub.bans)):
        if sub.bans[index, 0] == demand:
            scratch.access[sub.bans[index, 1]] = stamp
    return stamp


@inlined
def is_closed(room: Floats, access: Counters, stamp: int, thing: int) -> bool:
    """As far as layer 0 goes. The other layers close a thing by its weight."""
    return bool(access[thing] == stamp or (room[thing] < 1 and access[thing] != -stamp))


@inlined
def in_leg(graph: Graph, leg: int, node: int) -> int:
    """The number under which `node` is banned for one leg only. Legs count from 0 in each demand."""
    return int(graph.things + leg * (len(graph.first_arc) - 1) + node)


@inlined
def leg_count(demands: Demands, demand: int) -> int:
    return int(demands.leg_span[demand, 1] - demands.leg_span[demand, 0])


@inlined
def has_own_weights(demands: Demands, sub: Subproblem, demand: int) -> bool:
    return bool(share_count(demands.shares, demand) or (demands.roomy and len(sub.seats)))


@kernel
def fill_own_weights(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, weight: Floats, demand: int
) -> None:
    """Sum the layers of `demand` into `scratch.own_weight`. Where seats leave room, they are paid for."""
    own, shares, things = scratch.own_weight, demands.shares, graph.things
    for thing in range(things):
        own[thing] = weight[thing]
    for share in range(shares.first[demand], shares.first[demand + 1]):
        amount, offset = shares.amount[share], shares.offset[share]
        prices, room = weight[offset : offset + things], sub.room[offset : offset + things]
        for thing in range(things):
            own[thing] += amount * prices[thing] if room[thing] >= amount else np.inf
    scratch.effort[0] += things * (1 + share_count(shares, demand)) // 4
    for index in range(len(sub.seats)):
        if sub.seats[index, 0] == demand:
            thing = sub.seats[index, 1]
            own[thing] = graph.cost[thing] if demands.roomy else weight[thing]
            for share in range(shares.first[demand], shares.first[demand + 1] * (not demands.roomy)):
                own[thing] += weight[shares.offset[share] + thing]


@kernel
def is_open(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, stamp: int, demand: int, path: Ints
) -> bool:
    shares, access, links, leg = demands.shares, scratch.access, len(graph.link_ends), 0
    for thing in path:
        if is_closed(sub.room, access, stamp, thing):
            return False
    for share in range(shares.first[demand], shares.first[demand + 1]):
        for thing in path:
            if sub.room[shares.offset[share] + thing] < shares.amount[share] and access[thing] != -stamp:
                return False
    for thing in path[: len(path) * (leg_count(demands, demand) > 1)]:
        if links <= thing < len(graph.first_group) - 1:
            if access[in_leg(graph, leg, thing - links)] == stamp:
                return False
            leg += thing - links == demands.leg_ends[demands.leg_span[demand, 0] + leg, 1]
    return True


@entry
def dearest_repeat(
    graph: Graph, demands: Demands, scratch: Scratch, demand: int, path: Ints, prices: Floats
) -> int:
    """The dearest of the nodes that `path` passes again, as `in_leg`; -1 if it is simple."""
    if leg_count(demands, demand) == 1:
        return -1
    stamp, links, leg, found, highest = new_stamp(scratch), len(graph.link_ends), 0, -1, -np.inf
    for thing in path:
        if links <= thing < len(graph.first_group) - 1:
            if scratch.marked[thing] == stamp and prices[thing] > highest:
                found, highest = in_leg(graph, leg, thing - links), prices[thing]
            scratch.marked[thing] = stamp
            leg += thing - links == demands.leg_ends[demands.leg_span[demand, 0] + leg, 1]
    return found


@inlined
def other_end(graph: Graph, link: int, node: int) -> int:
    return int(graph.link_ends[link, 0] + graph.link_ends[link, 1] - node)


@kernel
def reverse(path: Ints) -> None:
    last = len(path) - 1
    for index in range(len(path) // 2):
        path[index], path[last - index] = path[last - index], path[index]


@kernel
def complete_path(graph: Graph, scratch: Scratch, source: int, hops: int) -> int:
    """Turn the `hops` links in `scratch.path`, last first, into a path. Returns its size."""
    path, size, node, links = scratch.path, hops, source, len(graph.link_ends)
    reverse(path[:hops])
    for index in range(hops - 1 if graph.lists_nodes else 0):
        node = other_end(graph, path[index], node)
        path[size], size = links + node, size + 1
    stamp = new_stamp(scratch)
    for index in range(size if len(graph.groups) else 0):
        for group in graph.groups[graph.first_group[path[index]] : graph.first_group[path[index] + 1]]:
            if scratch.marked[group] != stamp:
                scratch.marked[group] = stamp
                path[size], size = group, size + 1
    return size
