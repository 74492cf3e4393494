"""Solves the path LP of a subproblem by column generation.

The bound that comes out is never the LP's own value. It is the Lagrangian bound at the prices that the LP
proposes, worked out by shortest paths, and so is true whatever the simplex method did.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import is_closed, stamp_bans
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Demands, Floats, Graph, Scratch, Subproblem
from mcdpp.solver.kernels.jit import kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, total
from mcdpp.solver.kernels.master import add_capacities, add_column, add_row, drop_idle
from mcdpp.solver.kernels.shortest import cheapest_path
from mcdpp.solver.kernels.simplex import CLOCK, COLUMNS, FEASIBLE, NO_ROW, ROWS, Lp, jitter, optimise, spread

BOUND, VALUE, _REFUND, _BEST_REFUND, _IDLE_ROUNDS = 0, 1, 2, 3, 4
SOLVED, PRUNED, PAUSED, STUCK = 0, 1, 2, 3
"""How `generate` ends. STUCK if it ran out of rows, or no longer gets anywhere."""
_SMOOTHING = 0.8
"""The LP's own prices swing widely from round to round, so paths are priced nearer to the best ones."""
_ROW_PATIENCE, _COLUMN_PATIENCE = 6, 15


class Pricing(NamedTuple):
    """Any routing costs at least its total weight, less a refund. Each such pair gives a bound."""

    noise: float
    """Paths cost up to this much more in the LP, at random, so that ties cannot stall the simplex method."""
    penalty: float
    """What an unrouted demand costs in the LP at first, on top of its cheapest path."""
    figures: Floats
    weight: Floats
    best_weight: Floats
    mixed_weight: Floats
    load: Floats
    to_beat: Floats


def new_pricing(graph: Graph, demand_count: int, noise: float, penalty: float) -> Pricing:
    weight, best_weight, mixed_weight, load = np.zeros((4, len(graph.cost)))
    return Pricing(
        noise, penalty, np.zeros(5), weight, best_weight, mixed_weight, load, np.empty(demand_count)
    )


@kernel
def add_demands(graph: Graph, lp: Lp, pricing: Pricing, paths: Lists) -> None:
    """Give each demand its row, and its path in `paths` as a first column."""
    # All rows come first: long paths may use up the room, and the LP can do without a path but not a row.
    for slot in range(len(paths.size)):
        path = get(paths, slot)
        add_row(lp, path[:0], 1.0, total(path, graph.cost) + pricing.penalty)
    for slot in range(len(paths.size)):
        path = get(paths, slot)
        add_column(lp, slot, path, total(path, graph.cost) + pricing.noise * jitter(lp, lp.counts[COLUMNS]))


@kernel
def enter(demands: Demands, sub: Subproblem, scratch: Scratch, lp: Lp, pricing: Pricing) -> None:
    """Switch to `sub`: close the paths that it forbids, and open all others."""
    pricing.figures[BOUND], pricing.figures[_IDLE_ROUNDS] = -np.inf, 0
    slot, stamp = -1, 0
    for column in range(lp.counts[COLUMNS]):
        if lp.home[column] == NO_ROW or lp.columns.size[column] == 0:
            continue
        if lp.home[column] != slot:
            slot = lp.home[column]
            stamp = stamp_bans(demands, sub, scratch, wide(sub.demands[slot]))
        lp.upper[column] = 1.0
        for resource in get(lp.columns, column):
            if is_closed(sub.owner, scratch.banned, stamp, sub.demands[slot], resource):
                lp.upper[column] = 0.0
                break
        scratch.effort[0] += lp.columns.size[column] + len(sub.bans)


@kernel
def generate(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    lp: Lp,
    pricing: Pricing,
    cutoff: float,
    precision: float,
    effort_limit: int,
) -> int:
    """Add paths until the bound reaches `cutoff`, or is within `precision` of the LP's value."""
    figures, count = pricing.figures, len(sub.demands)
    while True:
        lp.counts[CLOCK] += 1
        solved, overloaded = False, 1
        while overloaded > 0:
            solved = optimise(lp, scratch, effort_limit)
            overloaded = add_capacities(graph, lp, scratch, pricing.load) if solved else 0
        if scratch.halt[0] or (not solved and scratch.effort[0] > effort_limit):
            return PAUSED
        tight = 10 * lp.counts[ROWS] > 9 * len(lp.rhs) or 10 * lp.counts[COLUMNS] > 9 * len(lp.cost)
        drop_idle(lp, count, 1 if tight else _ROW_PATIENCE, 2 if tight else _COLUMN_PATIENCE)
        added = _read_prices(graph, lp, pricing, count)
        figures[_IDLE_ROUNDS] += 1 if solved else 40
        if figures[BOUND] > -np.inf:
            added += _price(graph, demands, sub, scratch, lp, pricing, _SMOOTHING)
        if added == 0 or figures[BOUND] == -np.inf:
            added += _price(graph, demands, sub, scratch, lp, pricing, 0.0)
        if figures[BOUND] >= cutoff:
            return PRUNED
        converged = added == 0 or (figures[VALUE] - figures[BOUND] <= precision and figures[VALUE] < cutoff)
        if converged and solved and not scratch.halt[0] and not _raise_penalties(lp, count, cutoff):
            return SOLVED if overloaded == 0 else STUCK
        if figures[_IDLE_ROUNDS] > 400 + count:
            return STUCK
        if scratch.effort[0] > effort_limit:
            return PAUSED


@kernel
def _read_prices(graph: Graph, lp: Lp, pricing: Pricing, count: int) -> int:
    """Turn the duals into weights and a refund. Returns the number of columns added for underpriced links."""
    prices, weight = lp.pivot_column, pricing.weight
    refund = value = 0.0
    for column in range(lp.counts[COLUMNS]):
        value += lp.cost[column] * lp.value[column]
    for row in range(lp.counts[ROWS]):
        prices[row] = -lp.dual[row] if row >= count and -np.inf < lp.dual[row] < 0 else 0.0
        refund += prices[row] * (lp.rhs[row] + ROUNDING_ERROR * lp.rows.size[row])
    for resource in range(len(weight)):
        weight[resource] = graph.cost[resource]
    spread(lp, prices, weight)
    added = 0
    for row in range(count, lp.counts[ROWS]):
        for entry in get(lp.rows, row):
            link = ~entry
            if entry < 0 and weight[link] < 0:
                if weight[link] < -10 * lp.tolerance[0]:
                    lp.candidates[0] = link
                    if add_column(lp, wide(NO_ROW), lp.candidates[:1], graph.cost[link]):
                        lp.upper[lp.counts[COLUMNS] - 1], added = 2.0, added + 1
                refund, weight[link] = refund - weight[link], 0.0
    pricing.figures[VALUE], pricing.figures[_REFUND] = value, refund
    return added


@kernel
def _price(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    lp: Lp,
    pricing: Pricing,
    smoothing: float,
) -> int:
    """Find each demand's best path, at weights drawn towards the best so far. Returns the number added."""
    figures, weight, to_beat = pricing.figures, pricing.mixed_weight, pricing.to_beat
    for resource in range(len(weight)):
        weight[resource] = (1 - smoothing) * pricing.weight[resource] + smoothing * pricing.best_weight[
            resource
        ]
    refund, trust = (1 - smoothing) * figures[_REFUND] + smoothing * figures[_BEST_REFUND], 1.0
    for link in range(0 if graph.node_disjoint else len(graph.link_ends)):
        if weight[link] < trust * graph.cost[link]:
            trust = weight[link] / graph.cost[link]
    for slot in range(len(to_beat)):
        to_beat[slot] = np.inf
    for column in range(lp.counts[COLUMNS]):
        slot = lp.home[column]
        if slot != NO_ROW and lp.columns.size[column] and lp.upper[column] > 0:
            to_beat[slot] = min(to_beat[slot], total(get(lp.columns, column), weight))
    scratch.effort[0] += 2 * len(weight) + 20 * lp.counts[COLUMNS]
    value, added, margin = 0.0, 0, pricing.noise + 2 * lp.tolerance[0]
    for slot in range(len(to_beat)):
        if scratch.halt[0]:
            return added
        demand, limit = wide(sub.demands[slot]), to_beat[slot] - lp.tolerance[0]
        least, size = cheapest_path(graph, demands, sub, scratch, weight, demand, trust, limit)
        value, path = value + least, scratch.path[:size]
        if size and total(path, pricing.weight) < lp.dual[slot] - margin:
            added += add_column(
                lp, slot, path, total(path, graph.cost) + pricing.noise * jitter(lp, lp.counts[COLUMNS])
            )
    if value < np.inf:
        value -= refund + ROUNDING_ERROR * (value + refund)
    if value > figures[BOUND]:
        if value > figures[BOUND] + lp.tolerance[0]:
            figures[_IDLE_ROUNDS] = 0
        figures[BOUND], figures[_BEST_REFUND] = value, refund
        for resource in range(len(weight)):
            pricing.best_weight[resource] = weight[resource]
    return added


@kernel
def _raise_penalties(lp: Lp, count: int, cutoff: float) -> bool:
    """Make it dearer to stay unrouted. Where the LP has no choice, the bound then passes any cutoff."""
    raised = False
    for slack in lp.filler[:count]:
        if lp.value[slack] > FEASIBLE and lp.cost[slack] < 1e4 * cutoff:
            lp.cost[slack], raised = 4 * lp.cost[slack], True
    return raised
