"""The price-guided heuristic: demands in conflict are rerouted while what they contest gets dearer.

This is negotiated congestion, after McMurchie and Ebeling's PathFinder (FPGA 1995).
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.arrays import Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, put, total
from mcdpp.solver.kernels.shortest import cheapest_path


class Negotiation(NamedTuple):
    paths: Lists
    """One per demand: the start, and then the result."""
    base: Floats
    """Cost plus price at the start. Each conflict on a resource adds to it."""
    weight: Floats
    load: Ints
    order: Ints


@kernel
def negotiate(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    talks: Negotiation,
    toll: float,
    last_toll: float,
    rounds: int,
    seed: int,
) -> bool:
    """True if `talks.paths` end as a routing. A resource in use costs from `toll` to `last_toll`."""
    np.random.seed(seed)
    paths, load, order = talks.paths, talks.load, talks.order
    for resource in range(len(load)):
        load[resource], talks.weight[resource] = 0, talks.base[resource]
    for slot in range(len(order)):
        other = np.random.randint(0, slot + 1)
        order[slot] = order[other]
        order[other] = slot
        _occupy(graph, talks, get(paths, slot), wide(1), toll)
    for number in range(rounds):
        raised = toll * (last_toll / toll) ** (number / rounds)
        conflicts = 0
        for slot in order:
            contested = paths.size[slot] == 0
            for resource in get(paths, slot):
                if load[resource] > 1:
                    contested = True
                    talks.base[resource] += raised * 0.5 * np.random.random()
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
        talks.weight[resource] = np.inf if talks.load[resource] else graph.cost[resource]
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
    if scratch.halt[0]:
        return False
    _occupy(graph, talks, get(talks.paths, slot), wide(-1), toll)
    _, size = cheapest_path(graph, demands, sub, scratch, talks.weight, wide(sub.demands[slot]), 1.0, np.inf)
    if size:
        put(talks.paths, slot, scratch.path[:size])
    _occupy(graph, talks, get(talks.paths, slot), wide(1), toll)
    return size > 0


@kernel
def _occupy(graph: Graph, talks: Negotiation, path: Ints, change: int, toll: float) -> None:
    for resource in path:
        if graph.scarce[resource]:
            talks.load[resource] += change
            load = talks.load[resource]
            talks.weight[resource] = talks.base[resource] + (toll * load if load else 0.0)
