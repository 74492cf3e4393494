"""The paper's Model (ILP) on HiGHS: a binary flow per leg, and a row for each capacity.

Run as a script, this solves one model and can be ended at any moment. So it imports nothing of the package.
"""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import IO, Any

import highspy
import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, Any]
"""What `highs_runner.model_arrays` lists.

With `sharing`, the least, the most and the cost of extra uses, the layers of the promise may be overloaded.
`absolute_gap` lets HiGHS stop that far from the optimum. `ruled_out` has lists of a demand and a link, of
which not all may be taken.
"""
Message = tuple[str, Any]
"""("bound", value), ("flow", the numbers of the variables at 1), or at last ("end", HiGHS's status)."""

GREETING = b"mcdpp: only messages follow\n"
"""What the worker's pipe holds before this was printed by something else, as Python started."""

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


class _Variables:
    """Variable 2 × (leg × links + link) + side is 1 if the leg takes the link from its end `side`."""

    def __init__(self, arrays: Arrays) -> None:
        ends, self.owner = arrays["link_ends"], arrays["leg_owner"]
        self.links, self.nodes, self.demands = len(ends), arrays["nodes"], len(arrays["target"])
        self.link, self.tail, self.head = (
            np.repeat(np.arange(self.links), 2),
            ends.ravel(),
            ends[:, ::-1].ravel(),
        )
        self.flow = np.arange(len(self.owner) * 2 * self.links).reshape(len(self.owner), -1)
        groups = arrays["things"] - self.links - self.nodes
        self.touches = self.flow.size + np.arange(self.demands * groups).reshape(self.demands, groups)
        self.count = self.flow.size + self.touches.size

    def flow_of(self, demand: int) -> NDArray[Any]:
        return self.flow[slice(*np.searchsorted(self.owner, [demand, demand + 1]))]

    def uses(self, demand: int, target: int) -> tuple[NDArray[Any], NDArray[Any]]:
        """The things and variables by which `demand` takes a link, or passes a node."""
        flow, passes = self.flow_of(demand), self.head != target
        things = np.concatenate([self.link, self.links + self.head[passes]])
        return np.tile(things, len(flow)), np.hstack([flow, flow[:, passes]]).ravel()


def build_model(arrays: Arrays) -> highspy.Highs:
    variables, rows = _Variables(arrays), _Rows()
    flow, leg = variables.flow, np.arange(len(variables.flow))[:, None]
    supply = np.zeros((len(flow), variables.nodes))
    supply[leg, arrays["leg_ends"]] = 1, -1
    first = leg * variables.nodes
    rows.add(supply, supply, (first + variables.tail, flow, 1.0), (first + variables.head, flow, -1.0))
    least_excess, most_excess, excess_cost = arrays.get("sharing", (0, 0, 0))
    excess = _add_capacities(arrays, variables, rows)
    if "sharing" in arrays:
        rows.add([least_excess], [most_excess], (0, excess, 1.0))
    for demand in range(variables.demands):
        _add_rules(arrays, variables, rows, demand)
    for uses in arrays.get("ruled_out", ()):
        taken = [variables.flow_of(demand)[:, 2 * link : 2 * link + 2].ravel() for demand, link in uses]
        rows.add(-np.inf, [len(uses) - 1], (0, np.concatenate(taken), 1.0))
    touches = variables.touches.size
    upper = [_open_arcs(arrays, variables).ravel(), np.ones(touches), np.full(len(excess), variables.demands)]
    cost = [
        np.tile(arrays["cost"][variables.link], len(flow)),
        np.zeros(touches),
        np.full(len(excess), excess_cost),
    ]
    return _load(np.concatenate(cost), np.concatenate(upper, dtype=float), rows)


def _add_capacities(arrays: Arrays, variables: _Variables, rows: _Rows) -> NDArray[Any]:
    """Returns the variables of the extra uses."""
    excess, groups = [np.empty(0, int)], np.arange(variables.links + variables.nodes, arrays["things"])
    for amounts, capacity, is_promised in arrays["layers"]:
        limited = capacity < np.inf
        row, room, terms = np.cumsum(limited) - 1, capacity[limited], []
        is_metered = not is_promised and len(amounts) > 1
        for demand, amount in amounts.items():
            things, columns = variables.uses(demand, arrays["target"][demand])
            things, columns = (
                np.concatenate([things, groups]),
                np.concatenate([columns, variables.touches[demand]]),
            )
            things, columns = things[limited[things]], columns[limited[things]]
            terms.append((row[things], columns, _ticks(amount, capacity[things]) if is_metered else 1.0))
        if is_promised and "sharing" in arrays:
            excess.append(variables.count + np.arange(len(room)))
            variables.count += len(room)
            terms.append((np.arange(len(room)), excess[-1], -1.0))
        rows.add(-np.inf, np.full(len(room), _TICKS_PER_LIMIT) if is_metered else room, *terms)
    return np.concatenate(excess)


def _add_rules(arrays: Arrays, variables: _Variables, rows: _Rows, demand: int) -> None:
    """Its limits, and that it touches the risk groups of what it takes."""
    for measure, limit in enumerate(arrays["limits"][demand]):
        if limit < np.inf:
            values = _ticks(arrays["measures"][:, measure], limit)[variables.link] if measure else 1.0
            rows.add(
                -np.inf, [_TICKS_PER_LIMIT if measure else limit], (0, variables.flow_of(demand), values)
            )
    if len(arrays["groups"]):
        first, (things, columns) = arrays["first_group"], variables.uses(demand, arrays["target"][demand])
        counts = np.diff(first)[things]
        memberships = np.repeat(first[things] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        touched = variables.touches[demand, arrays["groups"] - variables.links - variables.nodes]
        each = np.arange(len(touched))
        rows.add(
            -np.inf,
            np.zeros(len(each)),
            (memberships, np.repeat(columns, counts), 1.0),
            (each, touched, -1.0),
        )


def _open_arcs(arrays: Arrays, variables: _Variables) -> NDArray[Any]:
    links, closed = variables.links, np.zeros((variables.demands, arrays["things"]), bool)
    closed[:, :links] = arrays["layers"][0][1][:links] == 0
    for amounts, capacity, _ in () if "sharing" in arrays else arrays["layers"]:
        closed[list(amounts)] |= capacity == 0
    for demand, avoided in enumerate(arrays["avoided"]):
        closed[demand, avoided] = True
    every, owner = np.arange(variables.demands), variables.owner
    closed[every, links + arrays["source"]] = closed[every, links + arrays["target"]] = True
    closed = closed[owner]
    last = np.flatnonzero(arrays["leg_ends"][:, 1] == arrays["target"][owner])
    closed[last, links + arrays["target"]] = False
    return np.asarray(~(closed[:, variables.link] | closed[:, links + variables.head]))


def _ticks(amount: Any, limit: Any) -> NDArray[Any]:
    """Amounts in whole ticks, rounded down. With the amounts themselves, HiGHS misjudges a close fit."""
    fits = amount <= limit
    share = np.where(fits, amount, 0.0) / np.where(limit > 0, limit, 1.0)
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


def _take_over_pipe() -> IO[bytes]:
    """From here on, whatever Python or a library prints goes nowhere, and cannot break a message."""
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    pipe.write(GREETING)
    return pipe


def _serve() -> None:
    pipe = _take_over_pipe()

    def send(message: Message) -> None:
        pickle.dump(message, pipe)
        pipe.flush()

    def exit_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    arrays, seed = pickle.load(sys.stdin.buffer)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    run_model(arrays, seed, send, lambda: False)


if __name__ == "__main__":
    _serve()
