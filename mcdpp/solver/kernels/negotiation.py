"""The price-guided heuristic: demands in conflict are rerouted while what they contest gets dearer.

This is negotiated congestion, after McMurchie and Ebeling's PathFinder (FPGA 1995).
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import dearest_repeat, in_leg, leg_count, stamp_access
from mcdpp.solver.kernels.arrays import Counters, Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, put, total
from mcdpp.solver.kernels.shares import deposit, share_at, share_count
from mcdpp.solver.kernels.shortest import cheapest_path

_MODULUS = 2**31 - 1


class Negotiation(NamedTuple):
    paths: Lists
    """One per demand: the start, and then the result."""
    base: Floats
    """Cost plus price at the start. Each conflict on a resource adds to it."""
    weight: Floats
    load: Floats
    order: Ints
    seed: Counters


@entry
def negotiate(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    talks: Negotiation,
    toll: float,
    last_toll: float,
    rounds: int,
) -> bool:
    """True if `talks.paths` end as a routing. A full resource costs from `toll` to `last_toll`.

    `sub` has no seats.
    """
    paths, load, order = talks.paths, talks.load, talks.order
    for resource in range(len(load)):
        load[resource], talks.weight[resource] = 0.0, talks.base[resource]
    for slot in range(len(order)):
        other = int(_chance(talks.seed) * (slot + 1))
        order[slot] = order[other]
        order[other] = slot
        _occupy(demands, sub, talks, slot, 1.0, toll)
    for number in range(rounds):
        raised = toll * (last_toll / toll) ** (number / rounds)
        conflicts = 0
        for slot in order:
            contested, demand = paths.size[slot] == 0, sub.demands[slot]
            for index in range(-1, share_count(demands.shares, demand)):
                offset, _ = share_at(demands.shares, demand, index)
                for thing in get(paths, slot):
                    if load[offset + thing] > sub.room[offset + thing]:
                        contested = True
                        talks.base[offset + thing] += raised * 0.5 * _chance(talks.seed)
            conflicts += contested
            # Now and then the others move too, and make room.
            moves = contested or (number % 8 == 7 and conflicts > 0)
            if moves and not _reroute(graph, demands, sub, scratch, talks, wide(slot), raised):
                return False
        if conflicts == 0:
            _shorten(graph, demands, sub, scratch, talks)
            return True
    return False


@kernel
def _shorten(graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, talks: Negotiation) -> None:
    """Reroute each demand at true cost around the others, until none gains."""
    for resource in range(len(talks.load)):
        talks.base[resource] = graph.cost[resource]
        talks.weight[resource] = (
            np.inf if talks.load[resource] + 1 > sub.room[resource] else graph.cost[resource]
        )
    improved = True
    while improved:
        improved = False
        for slot in talks.order:
            before = total(get(talks.paths, slot), graph.cost)
            if not _reroute(graph, demands, sub, scratch, talks, wide(slot), np.inf):
                return
            improved |= total(get(talks.paths, slot), graph.cost) < before * (1 - 1e-12)


@kernel
def _reroute(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    talks: Negotiation,
    slot: int,
    toll: float,
) -> bool:
    """With an infinite toll, only a simple path that is no dearer takes the place of the old one."""
    if scratch.halt[0]:
        return False
    demand, shares = wide(sub.demands[slot]), demands.shares
    _occupy(demands, sub, talks, slot, -1.0, toll)
    for share in range(shares.first[demand], shares.first[demand + 1]):
        amount = shares.amount[share]
        for resource in range(shares.offset[share], shares.offset[share] + graph.things):
            excess = (talks.load[resource] + amount - sub.room[resource]) / amount
            talks.weight[resource] = talks.base[resource] + (
                toll * max(1, excess) / amount if excess > 0 else 0.0
            )
    stamp, found = stamp_access(demands, sub, scratch, demand), False
    for _ in range(2 * leg_count(demands, demand) - 1):
        _, size = cheapest_path(graph, demands, sub, scratch, talks.weight, demand, stamp, 1.0, np.inf)
        if not size:
            break
        path, found = scratch.path[:size], True
        repeat = dearest_repeat(graph, demands, scratch, demand, path, graph.cost)
        if toll < np.inf or (
            repeat < 0 and total(path, graph.cost) <= total(get(talks.paths, slot), graph.cost)
        ):
            put(talks.paths, slot, path)
        if repeat < 0:
            break
        _reserve_leg(graph, demands, scratch, talks.seed, demand, stamp, path, repeat)
    _occupy(demands, sub, talks, slot, 1.0, toll)
    return found


@kernel
def _reserve_leg(
    graph: Graph,
    demands: Demands,
    scratch: Scratch,
    seed: Counters,
    demand: int,
    stamp: int,
    path: Ints,
    repeat: int,
) -> None:
    """Keep the other legs off one of those that meet. Prices cannot part them, as both see the same."""
    links, nodes = len(graph.link_ends), len(graph.first_arc) - 1
    kept, node = divmod(repeat - graph.things, nodes)
    takes_earlier, leg = _chance(seed) < 0.5, 0
    for thing in path:
        if links <= thing < links + nodes:
            kept = min(kept, leg) if takes_earlier and thing - links == node else kept
            leg += thing - links == demands.leg_ends[demands.leg_span[demand, 0] + leg, 1]
    leg = 0
    for thing in path:
        if links <= thing < links + nodes:
            for other in range(leg_count(demands, demand) * (leg == kept)):
                if other != kept:
                    scratch.access[in_leg(graph, other, thing - links)] = stamp
            leg += thing - links == demands.leg_ends[demands.leg_span[demand, 0] + leg, 1]


@kernel
def _occupy(
    demands: Demands, sub: Subproblem, talks: Negotiation, slot: int, change: float, toll: float
) -> None:
    """Layer 0 keeps its weights up to date. Those of the others depend on who asks."""
    path = get(talks.paths, slot)
    deposit(demands.shares, wide(sub.demands[slot]), path, change, talks.load)
    for thing in path:
        excess = talks.load[thing] + 1 - sub.room[thing]
        talks.weight[thing] = talks.base[thing] + (toll * excess if excess > 0 else 0.0)


@kernel
def _chance(seed: Counters) -> float:
    """From 0 to below 1, by Lehmer's generator. NumPy's own would differ between compiled code and Python."""
    seed[0] = (seed[0] or 1) * 48271 % _MODULUS
    return float(seed[0] / _MODULUS)
