"""The solver's answer, and with "infeasible" the reason why."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.routing.claims import risk_data_for, with_caveat
from mcdpp.analysis.routing.measure_closeness import measure_closeness, with_unchecked
from mcdpp.analysis.why import explain
from mcdpp.analysis.why.case import Case
from mcdpp.model import Method, Network, Progress, Promise, Result, Route, Vpn

EXPLAINING_SECONDS = 3.0
"""The most that is spent on the reason, within the time limit."""


def solve_explained(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    method: Method = "auto",
    gap_percent: float = 0,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    prefer: Sequence[Route | None] = (),
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    from mcdpp import solver

    result = solver.search(
        network,
        vpn,
        promise,
        method,
        gap_percent,
        time_limit,
        seed,
        prefer=prefer,
        on_progress=on_progress,
        stop=stop,
    )
    if data := risk_data_for(network, result.routes, promise):
        result = replace(result, risk_data=data, reason=with_caveat(result.reason, data))
    if closeness := measure_closeness(network, vpn, result.routes, promise):
        result = replace(
            result, closeness=closeness, reason=with_unchecked(result.reason, closeness, promise)
        )
    if result.status != "infeasible":
        return result
    start = time.perf_counter()
    left = math.inf if time_limit is None else time_limit - result.seconds
    budget = Budget(start + min(EXPLAINING_SECONDS, left), stop)
    explanation, reason = explain(Case(network, vpn, promise), result.explanation, budget)
    seconds = result.seconds + time.perf_counter() - start
    return replace(result, reason=reason, explanation=explanation, seconds=seconds)
