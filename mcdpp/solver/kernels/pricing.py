"""Solves the path LP of a subproblem by column generation.

The bound that comes out is never the LP's own value. It is the Lagrangian bound at the prices that the LP
proposes, worked out by shortest paths, and so is true whatever the simplex method did.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import fill_own_weights, has_own_weights, is_open, stamp_access
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Demands, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.lists import Lists, get, total
from mcdpp.solver.kernels.master import add_capacities, add_column, add_row, drop_idle, path_of
from mcdpp.solver.kernels.shares import weigh
from mcdpp.solver.kernels.shortest import cheapest_path
from mcdpp.solver.kernels.sides import Sides, append_cuts, assign_bits, cheapest_walk, keeps_decisions
from mcdpp.solver.kernels.simplex import CLOCK, COLUMNS, FEASIBLE, NO_ROW, ROWS, Lp, jitter, optimise, spread

BOUND, VALUE, BEST_REFUND, _REFUND, _IDLE_ROUNDS = 0, 1, 2, 3, 4
SOLVED, PRUNED, PAUSED, STUCK = 0, 1, 2, 3
"""How `generate` ends. STUCK if it ran out of rows, or no longer gets anywhere."""


class Pricing(NamedTuple):
    """Any routing costs at least its total weight, less a refund. Each such pair gives a bound."""

    noise: float
    """Paths cost up to this much more in the LP, at random, so that ties cannot stall the simplex method."""
    penalty: float
    """What an unrouted demand costs in the LP at first, on top of its cheapest path."""
    smoothing: float
    """The LP's own prices swing widely from round to round, so paths are priced nearer to the best ones."""
    row_patience: int
    column_patience: int
    has_cuts: bool
    """Only cuts can price a link below its cost."""
    figures: Floats
    weight: Floats
    best_weight: Floats
    mixed_weight: Floats
    load: Floats
    to_beat: Floats


def new_pricing(graph: Graph, demand_count: int, noise: float, penalty: float, has_cuts: bool) -> Pricing:
    weight, best_weight, mixed_weight, load = np.zeros((4, len(graph.cost)))
    return Pricing(
        noise,
        penalty,
        0.8,
        6,
        15,
        has_cuts,
        np.zeros(5),
        weight,
        best_weight,
        mixed_weight,
        load,
        np.empty(demand_count),
    )


@entry
def add_demands(graph: Graph, lp: Lp, pricing: Pricing, sub: Subproblem, paths: Lists) -> None:
    """Give each demand its row unless it has one, and its path in `paths` as a column."""
    # All rows come first: long paths may use up the room, and the LP can do without a path but not a row.
    for slot in range(lp.counts[ROWS], len(paths.size)):
        path = get(paths, slot)
        add_row(lp, path[:0], 1.0, total(path, graph.cost) + pricing.penalty)
    for slot in range(len(paths.size)):
        _add_path(graph, lp, pricing, slot, wide(sub.demands[slot]), get(paths, slot), wide(0))


@kernel
def _add_path(
    graph: Graph, lp: Lp, pricing: Pricing, slot: int, demand: int, path: Ints, padding: int
) -> bool:
    column, cost = lp.counts[COLUMNS], total(path[: len(path) - padding], graph.cost)
    if not add_column(lp, slot, path, cost + pricing.noise * jitter(lp, column)):
        return False
    lp.demand[column], lp.padding[column] = demand, padding
    return True


@kernel
def _pad(sub: Subproblem, scratch: Scratch, demand: int, size: int) -> int:
    """Add to `scratch.path` the seats that it does not take. So a seat changes no row of the LP."""
    padded = size
    for index in range(len(sub.seats)):
        if sub.seats[index, 0] == demand:
            scratch.path[padded], place = sub.seats[index, 1], 0
            while scratch.path[place] != scratch.path[padded]:
                place += 1
            padded += place == padded
    return padded


@entry
def enter(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, lp: Lp, pricing: Pricing, sides: Sides
) -> None:
    """Switch to `sub`: close the paths that it forbids, and open all others."""
    pricing.figures[BOUND], pricing.figures[_IDLE_ROUNDS] = -np.inf, 0
    demand, stamp, seats = -1, 0, 0
    for column in range(lp.counts[COLUMNS]):
        if lp.home[column] == NO_ROW or lp.columns.size[column] == 0:
            continue
        if lp.demand[column] != demand:
            demand, seats = lp.demand[column], 0
            stamp = stamp_access(demands, sub, scratch, demand)
            for index in range(len(sub.seats) * demands.roomy):
                seats += sub.seats[index, 0] == demand
        taken = 0
        for thing in get(lp.columns, column)[: lp.columns.size[column] * (seats > 0)]:
            taken += scratch.access[thing] == -stamp
        for thing in get(lp.columns, column)[lp.columns.size[column] - lp.padding[column] * demands.roomy :]:
            taken -= (seats + 1) * (scratch.access[thing] != -stamp)
        lp.upper[column] = taken >= seats and is_open(
            graph, demands, sub, scratch, stamp, demand, path_of(lp, column)
        )
        if len(sides.partners) and lp.upper[column]:
            lp.upper[column] = keeps_decisions(sides, wide(lp.home[column]), path_of(lp, column))
        scratch.effort[0] += lp.columns.size[column] + len(sub.bans)


@entry
def generate(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    lp: Lp,
    pricing: Pricing,
    sides: Sides,
    cutoff: float,
    precision: float,
    effort_limit: int,
) -> int:
    """Add paths until the bound reaches `cutoff`, or is within `precision` of the LP's value.

    After `enter`, it starts from `best_weight` if that has a refund.
    """
    figures, count = pricing.figures, len(sub.demands)
    if figures[BOUND] == -np.inf and figures[BEST_REFUND] > 0:
        _price(graph, demands, sub, scratch, lp, pricing, sides, 1.0)
        if figures[BOUND] >= cutoff:
            return PRUNED
    while True:
        lp.counts[CLOCK] += 1
        solved, overloaded = False, 1
        while overloaded > 0:
            solved = optimise(lp, scratch, effort_limit)
            overloaded = add_capacities(lp, pricing.load, scratch.path) if solved else 0
        if scratch.halt[0] or (not solved and scratch.effort[0] > effort_limit):
            return PAUSED
        tight = 10 * lp.counts[ROWS] > 9 * len(lp.rhs) or 10 * lp.counts[COLUMNS] > 9 * len(lp.cost)
        drop_idle(lp, count, 1 if tight else pricing.row_patience, 2 if tight else pricing.column_patience)
        added = _read_prices(graph, lp, pricing, count)
        figures[_IDLE_ROUNDS] += 1 if solved else 40
        if figures[BOUND] > -np.inf:
            added += _price(graph, demands, sub, scratch, lp, pricing, sides, pricing.smoothing)
        if added == 0 or figures[BOUND] == -np.inf:
            added += _price(graph, demands, sub, scratch, lp, pricing, sides, 0.0)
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
        for signed in get(lp.rows, row):
            link = ~signed
            if signed < 0 and weight[link] < 0:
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
    sides: Sides,
    smoothing: float,
) -> int:
    """Find each demand's best path, at weights drawn towards the best so far. Returns the number added."""
    figures, weight, to_beat = pricing.figures, pricing.mixed_weight, pricing.to_beat
    for resource in range(len(weight)):
        weight[resource] = (1 - smoothing) * pricing.weight[resource] + smoothing * pricing.best_weight[
            resource
        ]
    refund, trust = (1 - smoothing) * figures[_REFUND] + smoothing * figures[BEST_REFUND], 1.0
    for link in range(len(graph.link_ends) if pricing.has_cuts else 0):
        if weight[link] < trust * graph.cost[link]:
            trust = weight[link] / graph.cost[link]
    for slot in range(len(to_beat)):
        to_beat[slot] = np.inf
    for column in range(lp.counts[COLUMNS]):
        slot = lp.home[column]
        if slot != NO_ROW and lp.columns.size[column] and lp.upper[column] > 0:
            path = get(lp.columns, column)
            unused = total(path[len(path) - lp.padding[column] :], graph.cost)
            to_beat[slot] = min(to_beat[slot], weigh(lp.shares, lp.demand[column], path, weight) - unused)
    scratch.effort[0] += 2 * len(weight) + 20 * lp.counts[COLUMNS]
    value, added, margin = 0.0, 0, pricing.noise + 2 * lp.tolerance[0]
    for slot in range(len(to_beat)):
        if scratch.halt[0]:
            return added
        demand, rent = wide(sub.demands[slot]), 0.0
        for index in range(len(sub.seats) * demands.roomy):
            if sub.seats[index, 0] == demand:
                scratch.path[0] = sub.seats[index, 1]
                rent += weigh(lp.shares, demand, scratch.path[:1], weight) - graph.cost[scratch.path[0]]
        stamp, limit = stamp_access(demands, sub, scratch, demand), to_beat[slot] - rent - lp.tolerance[0]
        bits, matching = assign_bits(graph, sides, weight, slot) if len(sides.partners) else (0, 0)
        if bits:
            own, ends = weight, (wide(demands.source[demand]), wide(demands.target[demand]))
            if has_own_weights(demands, sub, demand):
                fill_own_weights(graph, demands, sub, scratch, weight, demand)
                own = scratch.own_weight
            least, size = cheapest_walk(
                graph, sub.room, scratch, sides, own, *ends, stamp, bits, matching, limit
            )
        else:
            least, size = cheapest_path(graph, demands, sub, scratch, weight, demand, stamp, trust, limit)
        value += least + rent
        padded = _pad(sub, scratch, demand, size) if size and demands.roomy else size
        padded = (
            append_cuts(graph, sides, slot, scratch.path, size) if size and sides.cut_count[0] else padded
        )
        path, padding = scratch.path[:padded], padded - size
        unused = total(path[size:], graph.cost)
        if size and weigh(lp.shares, demand, path, pricing.weight) - unused < (
            lp.dual[slot] - margin if smoothing < 1 else np.inf
        ):
            added += _add_path(graph, lp, pricing, slot, demand, path, padding)
    if value < np.inf:
        value -= refund + ROUNDING_ERROR * (abs(value) + refund)
    if value > figures[BOUND]:
        if value > figures[BOUND] + lp.tolerance[0]:
            figures[_IDLE_ROUNDS] = 0
        figures[BOUND], figures[BEST_REFUND] = value, refund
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
