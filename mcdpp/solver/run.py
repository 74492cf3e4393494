"""Sets a solve up, hands it to a method, and words the result."""

import threading
from collections.abc import Callable, Sequence
from functools import partial
from typing import get_args

import numpy as np

from mcdpp.model import InputError, Method, Network, Progress, Promise, Result, Route, Status, Vpn
from mcdpp.solver import warm_up
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import OutOfRoomError
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.parts import Parts, split, tying_problem
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.problem import Problem
from mcdpp.solver.settling import settle
from mcdpp.solver.steadying import steady

OnProgress = Callable[[Progress], object] | None
_STOPPED = {
    "gap": "Stopped at the gap that was asked for",
    "time": "Stopped at the time limit",
    "user": "Stopped on request",
}


def search(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    method: Method = "auto",
    gap_percent: float = 0,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    prefer: Sequence[Route | None] = (),
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the cheapest routing of `vpn` that keeps `promise`, or prove that there is none.

    The solve ends early, and keeps its best routing, once cost ≤ (1 + gap_percent/100) × bound, after
    `time_limit` seconds, or when `stop` is set. `on_progress` is called on this thread as things improve.
    `prefer` has an earlier route or None for each demand: of equally cheap routings, few move from these.
    """
    _require_choice("method", method, get_args(Method))
    _require_amount("gap", gap_percent)
    _require_amount("time limit", 0 if time_limit is None else time_limit)
    if not isinstance(seed, int | np.integer):
        raise InputError(f"The seed must be a whole number, not {seed!r}.")
    vpn.require_sites_in(network)
    promise.require_fit(vpn)
    attempt = partial(_attempt, network, vpn, promise, method, gap_percent, int(seed), prefer)
    if not warm_up.is_ready():
        with warm_up.head_start(network, vpn) as seconds:
            if seconds and time_limit != 0 and (result := _within(seconds, attempt, on_progress, stop)):
                return result
        if not warm_up.wait(stop):
            reason = f"{_STOPPED['user']}, before the start."
            return Result(
                "unknown", None, 0.0, 0.0, reason, method=method, stopped_by="user", promise=promise
            )
    with Halter(time_limit, stop) as halter:
        return attempt(halter, on_progress)


def _within(
    seconds: float, attempt: Callable[..., Result], on_progress: OnProgress, stop: threading.Event | None
) -> Result | None:
    """None if the time runs out. Reports are held back, since a second attempt starts again from nothing."""
    reports: list[Progress] = []
    with Halter(seconds, stop) as halter:
        result = attempt(halter, reports.append if on_progress else None)
    if result.stopped_by == "time":
        return None
    if on_progress:
        for report in reports:
            on_progress(report)
    return result


def _attempt(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    method: Method,
    gap_percent: float,
    seed: int,
    prefer: Sequence[Route | None],
    halter: Halter,
    on_progress: OnProgress,
) -> Result:
    indexed, line_sets = Indexed(network, vpn, promise, halter.flag), promise.line_sets(vpn)
    parts = split(len(vpn.demands), line_sets)
    if len(parts) > 1:
        problem = tying_problem(indexed, line_sets)
    else:
        problem = Problem.of(indexed, list(range(len(vpn.demands))), line_sets)
    router = Router(problem, indexed.scratch, seed)
    monitor = Monitor(problem, halter, gap_percent, on_progress)
    in_parts = Parts(method, router, monitor, parts, line_sets) if len(parts) > 1 else None
    try:
        if in_parts:
            in_parts.solve()
        else:
            settle(method, router, monitor)
        if prefer:
            steady(router, monitor, prefer, in_parts)
    except OutOfRoomError as error:
        monitor.reason = f"The solver gave up. {error}"
    monitor.report()
    status, reason = _verdict(monitor)
    routes = monitor.routes
    return Result(
        status,
        monitor.known_cost,
        None if status == "infeasible" else monitor.bound,
        halter.seconds,
        reason,
        routes,
        method=method,
        stopped_by=monitor.stopped_by,
        explanation=monitor.explanation,
        promise=promise,
    )


def _verdict(monitor: Monitor) -> tuple[Status, str]:
    routed = monitor.routing is not None
    if monitor.proved:
        if routed:
            return "optimal", "No disjoint routing costs less: the lower bound has met this cost."
        return "infeasible", "No disjoint routing exists."
    status: Status = "feasible" if routed else "unknown"
    if monitor.stopped_by is None:
        return status, monitor.reason
    outcome = "a cheaper routing may exist" if routed else "no routing was found, but one may exist"
    return status, f"{_STOPPED[monitor.stopped_by]}; {outcome}."


def _require_choice(what: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"'{what}' is {value!r}; choose one of {', '.join(choices)}.")


def _require_amount(what: str, value: object) -> None:
    if not isinstance(value, int | float | np.number) or not value >= 0:
        raise InputError(f"The {what} must be a number of zero or more, not {value!r}.")
