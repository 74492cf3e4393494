"""Sets a solve up, hands it to a method, and words the result."""

import math
import threading
from collections.abc import Callable
from functools import partial
from typing import get_args

import numpy as np

from mcdpp.model import InputError, Method, Network, Progress, Promise, Result, Status, Vpn
from mcdpp.solver import warm_up
from mcdpp.solver.auto import auto
from mcdpp.solver.backtracking import backtracking
from mcdpp.solver.branch_and_bound import branch_and_bound
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, OutOfRoomError
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Relaxed, Router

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
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the cheapest disjoint routing of `vpn` in `network`, or prove that there is none.

    The solve ends early, and keeps its best routing, once cost ≤ (1 + gap_percent/100) × bound, after
    `time_limit` seconds, or when `stop` is set. `on_progress` is called on this thread as things improve.
    """
    _require_choice("method", method, get_args(Method))
    _require_amount("gap", gap_percent)
    _require_amount("time limit", 0 if time_limit is None else time_limit)
    if not isinstance(seed, int | np.integer):
        raise InputError(f"The seed must be a whole number, not {seed!r}.")
    vpn.require_sites_in(network)
    result = partial(Result, promise=promise, method=method)
    if not warm_up.wait(stop):
        return result("unknown", None, 0.0, 0.0, f"{_STOPPED['user']}, before the start.", stopped_by="user")
    with Halter(time_limit, stop) as halter:
        problem = Problem(network, vpn, promise, halter.flag)
        monitor = Monitor(problem, halter, gap_percent, on_progress)
        try:
            router, cheapest = begin(problem, monitor, int(seed))
            if not monitor.finished:
                _run(method, router, monitor, cheapest)
        except OutOfRoomError as error:
            monitor.reason = f"The solver gave up. {error}"
        monitor.report()
        status, reason = _verdict(monitor)
        bound = None if status == "infeasible" else monitor.bound
        routes = monitor.routes
        result = partial(result, stopped_by=monitor.stopped_by, explanation=monitor.explanation)
        return result(status, monitor.known_cost, bound, halter.seconds, reason, routes)


def begin(problem: Problem, monitor: Monitor, seed: int) -> tuple[Router, Relaxed]:
    """Route each demand alone. That gives a bound and the scale of the costs, and may settle it all."""
    router = Router(problem, problem.scratch, seed)
    cheapest = router.route_alone(problem.root)
    if cheapest.bound == math.inf:
        monitor.raise_bound(math.inf)
    elif cheapest.complete:
        monitor.cheapest_cost = problem.cost_of(cheapest.paths)
        monitor.raise_bound(cheapest.bound * (1 - ROUNDING_ERROR))
        if not cheapest.paths or not len(problem.conflicts(cheapest.paths)):
            monitor.offer(cheapest.paths)
            monitor.raise_bound(math.inf)
        else:
            router.typical_link_cost = typical_link_cost(problem, cheapest)
    return router, cheapest


def typical_link_cost(problem: Problem, cheapest: Relaxed) -> float:
    """The median, so that a few links at a prohibitive cost do not set the scale."""
    for costs in problem.graph.cost[np.concatenate(cheapest.paths)], problem.graph.cost:
        if len(positive := np.sort(costs[costs > 0])):
            return float(positive[len(positive) // 2])
    return 1.0


def _run(method: Method, router: Router, monitor: Monitor, cheapest: Relaxed) -> None:
    if method == "auto":
        auto(router, monitor, cheapest)
    elif method == "branch-and-bound":
        branch_and_bound(router, monitor)
    elif method == "backtracking":
        backtracking(router, monitor)
    else:
        # HiGHS takes a while to load, and only this method needs it.
        from mcdpp.solver.milp import milp

        milp(router, monitor)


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
