"""The Lagrangian bound (section 2.2 of the paper), raised by subgradient steps.

The steps follow a running average of the subgradients, which zigzags less than the latest one does: the
volume algorithm of Barahona and Anbil (Mathematical Programming 87, 2000).
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import stamp_seats
from mcdpp.solver.kernels.arrays import (
    ROUNDING_ERROR,
    Demands,
    Floats,
    Graph,
    Ints,
    Scratch,
    Subproblem,
)
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.lists import Lists, copy_all, get, total
from mcdpp.solver.kernels.shares import share_at, share_count, wipe
from mcdpp.solver.kernels.shortest import route_alone

BOUND, STEP, FOUND_COST, _MISSES = 0, 1, 2, 3
_PATIENCE = 8
_LEAST_STEP = 1e-5


class Ascent(NamedTuple):
    """Where the optimisation stands. `ascend` can be called on it again and again."""

    prices: Floats
    """Those of the best bound so far."""
    paths: Lists
    """The cheapest paths under `prices`."""
    found: Lists
    """The cheapest conflict-free paths met on the way, if figures[FOUND_COST] is finite."""
    figures: Floats
    average_load: Floats
    weight: Floats
    load: Floats
    contested: Ints
    trial: Lists


@entry
def ascend(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    ascent: Ascent,
    aim: float,
    cutoff: float,
    steps: int,
) -> bool:
    """Step towards a bound `aim` above the present one, up to `cutoff`. True if more steps may help."""
    prices, figures, average, load = ascent.prices, ascent.figures, ascent.average_load, ascent.load
    count = 0
    for resource in range(len(prices)):
        if sub.room[resource] <= 0:
            prices[resource] = 0.0
        if prices[resource] > 0 or average[resource] > 0:
            ascent.contested[count], count = resource, count + 1
            average[resource] = max(average[resource], 1e-9)
        ascent.weight[resource] = graph.cost[resource] + prices[resource]
    for _ in range(steps):
        first = figures[BOUND] == -np.inf
        price_sum = _move_prices(
            graph, sub.room, ascent, count, 0.0 if first else min(aim, 2 * (cutoff - figures[BOUND]))
        )
        value = route_alone(graph, demands, sub, scratch, ascent.weight, ascent.trial)
        if scratch.halt[0]:
            return False
        if value == np.inf:
            figures[BOUND] = np.inf
            return False
        value -= price_sum + ROUNDING_ERROR * (value + price_sum)
        count = _count_load(graph, demands, sub, scratch, ascent, count)
        agreement = _average_in(sub.room, ascent, count, first)
        for slot in range(len(sub.demands)):
            wipe(demands.shares, wide(sub.demands[slot]), get(ascent.trial, slot), load)
        if value > figures[BOUND]:
            figures[BOUND], figures[_MISSES] = value, 0
            figures[STEP] = min(2.0, figures[STEP] * (1.2 if agreement >= 0 else 1.0))
            for resource in ascent.contested[:count]:
                prices[resource] = ascent.weight[resource] - graph.cost[resource]
            copy_all(ascent.trial, ascent.paths)
        else:
            figures[_MISSES] += 1
            if figures[_MISSES] >= _PATIENCE:
                figures[STEP], figures[_MISSES] = 0.66 * figures[STEP], 0
        if figures[BOUND] >= min(cutoff, figures[FOUND_COST] * (1 - 1e-11)) or figures[STEP] < _LEAST_STEP:
            return False
    return True


@kernel
def _move_prices(graph: Graph, room: Floats, ascent: Ascent, count: int, aim: float) -> float:
    """Set `weight` one step away from the best prices. Returns what the room is worth at the new ones."""
    norm = price_sum = 0.0
    for resource in ascent.contested[:count]:
        slope = ascent.average_load[resource] - room[resource]
        if slope > 0 or ascent.prices[resource] > 0:
            norm += slope * slope
    stride = ascent.figures[STEP] * aim / max(norm, 0.01)
    for resource in ascent.contested[:count]:
        price = max(0.0, ascent.prices[resource] + stride * (ascent.average_load[resource] - room[resource]))
        ascent.weight[resource] = graph.cost[resource] + price
        price_sum += (ascent.weight[resource] - graph.cost[resource]) * room[resource]
    return price_sum


@kernel
def _count_load(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, ascent: Ascent, count: int
) -> int:
    """Count the trial paths on each resource, and keep them if they fit. Returns the new `count`."""
    cost = 0.0
    for slot in range(len(ascent.trial.size)):
        demand, path = wide(sub.demands[slot]), get(ascent.trial, slot)
        cost, stamp = cost + total(path, graph.cost), stamp_seats(sub, scratch, demand)
        for index in range(-1, share_count(demands.shares, demand)):
            offset, amount = share_at(demands.shares, demand, index)
            for thing in path:
                resource = offset + thing
                ascent.load[resource] += amount * (scratch.access[thing] != -stamp)
                if ascent.load[resource] > sub.room[resource]:
                    cost = np.inf
                    if ascent.average_load[resource] == 0:
                        ascent.contested[count], count = resource, count + 1
                        ascent.average_load[resource] = max(sub.room[resource], 1e-9)
    if cost < ascent.figures[FOUND_COST]:
        ascent.figures[FOUND_COST] = cost
        copy_all(ascent.trial, ascent.found)
    return count


@kernel
def _average_in(room: Floats, ascent: Ascent, count: int, first: bool) -> float:
    """Mix the load into the average so as to shorten it. Returns the two subgradients' dot product."""
    old_old = old_new = new_new = 0.0
    for resource in ascent.contested[:count]:
        old, new = ascent.average_load[resource] - room[resource], ascent.load[resource] - room[resource]
        if ascent.prices[resource] > 0 or old > 0 or new > 0:
            old_old, old_new, new_new = old_old + old * old, old_new + old * new, new_new + new * new
    share = (old_old - old_new) / max(old_old - 2 * old_new + new_new, 1e-12)
    share = 1.0 if first else min(0.3, max(0.03, share))
    for resource in ascent.contested[:count]:
        mixed = share * ascent.load[resource] + (1 - share) * ascent.average_load[resource]
        ascent.average_load[resource] = max(mixed, 1e-9)
    return old_new
