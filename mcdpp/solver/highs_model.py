"""The paper's Model (ILP) on HiGHS: a binary flow per demand, and a capacity of one per resource.

Run as a script, this solves one model and can be ended at any moment. So it imports nothing of the package.
"""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, Any]
"""The fields of the solver's Graph and Demands, and the root's `owner`.

With `sharing`, the least, the most and the cost of extra uses, capacities may be exceeded. `absolute_gap`
lets HiGHS stop that far from the optimum. `ruled_out` lists pairs of a demand and links that it may
not all take.
"""
Message = tuple[str, Any]
"""("bound", value), ("flow", the numbers of the variables at 1), or at last ("end", HiGHS's status)."""

_FREE = -1
_TICKS_PER_LIMIT = 100_000


class _Rows:
    def __init__(self) -> None:
        self.count = 0
        self.lower: list[NDArray[Any]] = []
        self.upper: list[NDArray[Any]] = []
        self.entries: list[tuple[NDArray[Any], ...]] = []

    def add(self, lower: Any, upper: Any, *terms: tuple[Any, Any, Any]) -> None:
        """Add a block of rows. Each term gives rows within the block, columns and values, to be broadcast."""
        lower, upper = (bounds.ravel() for bounds in np.broadcast_arrays(lower, upper))
        for rows, columns, values in terms:
            self.entries.append(
                tuple(part.ravel() for part in np.broadcast_arrays(rows + self.count, columns, values))
            )
        self.lower.append(lower)
        self.upper.append(upper)
        self.count += len(lower)


def build_model(arrays: Arrays) -> highspy.Highs:
    """Variable 2 × (demand × links + link) + side is 1 if the demand takes the link from its end `side`."""
    ends, source, target = arrays["link_ends"], arrays["source"], arrays["target"]
    links, nodes, demands = len(ends), len(arrays["first_arc"]) - 1, len(source)
    groups = len(arrays["cost"]) - links - nodes
    link, tail, head = np.repeat(np.arange(links), 2), ends.ravel(), ends[:, ::-1].ravel()
    demand = np.arange(demands)[:, None]
    flow = demand * 2 * links + np.arange(2 * links)
    touches = flow.size + demand * groups + np.arange(groups)
    sharing = "sharing" in arrays
    least_excess, most_excess, excess_cost = arrays.get("sharing", (0, 0, 0))
    excess = flow.size + touches.size + np.arange(len(arrays["cost"]) if sharing else 0)

    rows = _Rows()
    supply = np.zeros((demands, nodes))
    supply[demand[:, 0], source], supply[demand[:, 0], target] = 1, -1
    rows.add(supply, supply, (demand * nodes + tail, flow, 1.0), (demand * nodes + head, flow, -1.0))
    # One capacity row per resource. A site has none to offer to the routes that pass it.
    passing = (head != target[:, None]) & arrays["node_disjoint"]
    capacity = np.where(arrays["owner"] == _FREE, 1.0, 0.0)
    rows.add(
        -np.inf,
        capacity,
        (link, flow, 1.0),
        (np.broadcast_to(links + head, flow.shape)[passing], flow[passing], 1.0),
        (links + nodes + np.arange(groups), touches, 1.0),
        (np.arange(len(excess)), excess, -1.0),
    )
    member = np.repeat(np.arange(links), np.diff(arrays["first_group"]))
    pair = demand * len(member) + np.arange(len(member))
    touched = touches[:, arrays["link_groups"] - links - nodes]
    both_ways = [(pair, flow[:, 2 * member + side], 1.0) for side in (0, 1)]
    rows.add(-np.inf, np.zeros(pair.size), *both_ways, (pair, touched, -1.0))
    limited = np.flatnonzero(arrays["max_hops"] < np.inf)
    rows.add(-np.inf, arrays["max_hops"][limited], (np.arange(len(limited))[:, None], flow[limited], 1.0))
    for own_flow, limit in zip(flow, arrays["max_length"], strict=True):
        if limit < np.inf:
            rows.add(-np.inf, [_TICKS_PER_LIMIT], (0, own_flow, _ticks(arrays["length"], limit)[link]))
    for owner, path in arrays.get("ruled_out", ()):
        rows.add(-np.inf, [len(path) - 1], (0, flow[owner, np.isin(link, path)], 1.0))
    if sharing:
        rows.add([least_excess], [most_excess], (0, excess, 1.0))

    closed = np.tile(capacity == 0, (demands, 1))
    closed[:, links:] &= not sharing
    closed[np.repeat(demand[:, 0], np.diff(arrays["first_avoided"])), arrays["avoided"]] = True
    closed[demand[:, 0], links + target], closed[demand[:, 0], links + source] = False, True
    is_open = ~(closed[:, link] | closed[:, links + head])
    upper = [is_open.ravel(), np.ones(touches.size), np.full(len(excess), demands)]
    cost = [np.tile(arrays["cost"][link], demands), np.zeros(touches.size), np.full(len(excess), excess_cost)]
    return _load(np.concatenate(cost), np.concatenate(upper, dtype=float), rows)


def _ticks(length: NDArray[Any], limit: float) -> NDArray[Any]:
    """Lengths in whole ticks, rounded down. With the lengths themselves, HiGHS misjudges a close fit."""
    fits = length <= limit
    share = np.where(fits, length, 0.0) / (limit or 1.0)
    return np.where(fits, np.floor(share * _TICKS_PER_LIMIT), _TICKS_PER_LIMIT + 1)


def _load(cost: NDArray[Any], upper: NDArray[Any], rows: _Rows) -> highspy.Highs:
    row, column, value = (np.concatenate(part) for part in zip(*rows.entries, strict=True))
    order = np.argsort(row, kind="stable")
    starts = np.searchsorted(row[order], np.arange(rows.count))
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, setting in ("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0):
        highs.setOptionValue(option, setting)
    everything = np.arange(len(cost), dtype=np.int32)
    highs.addVars(len(cost), np.zeros(len(cost)), upper)
    highs.changeColsCost(len(cost), everything, cost)
    highs.changeColsIntegrality(len(cost), everything, np.ones(len(cost), np.uint8))
    lower, upper = np.concatenate(rows.lower), np.concatenate(rows.upper)
    highs.addRows(rows.count, lower, upper, len(row), starts, column[order], value[order])
    return highs


def run_model(
    arrays: Arrays, seed: int, send: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    highs = build_model(arrays)
    highs.setOptionValue("random_seed", seed)
    highs.setOptionValue("mip_abs_gap", arrays.get("absolute_gap", 0.0))
    last_bound, errors = -np.inf, list[BaseException]()

    def check_in(event: Any) -> None:
        nonlocal last_bound
        if last_bound < event.data_out.mip_dual_bound < np.inf:
            last_bound = event.data_out.mip_dual_bound
            send(("bound", last_bound))
        if must_stop():
            event.interrupt()

    def send_flow(values: Any) -> None:
        send(("flow", np.flatnonzero(np.asarray(values) > 0.5)))

    def guarded(callback: Callable[[Any], None], argument: Any) -> None:
        """HiGHS would swallow an exception, be it from `on_progress` or from Ctrl-C."""
        try:
            if not errors:
                callback(argument)
        except BaseException as error:
            errors.append(error)

    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt() if errors else guarded(check_in, event))
    highs.cbMipImprovingSolution.subscribe(lambda event: guarded(send_flow, event.data_out.mip_solution))
    highs.run()
    if errors:
        raise errors[0]
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        send_flow(highs.getSolution().col_value)
    send(("end", highs.getModelStatus().name))


def _serve() -> None:
    def send(message: Message) -> None:
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    def exit_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    arrays, seed = pickle.load(sys.stdin.buffer)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    run_model(arrays, seed, send, lambda: False)


if __name__ == "__main__":
    _serve()
