"""The public `solve`: the solver's answer, and with "infeasible" the reason why."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from mcdpp.analysis.why import explain
from mcdpp.analysis.why.case import Budget, Case
from mcdpp.model import Disjoint, Method, Network, Progress, Result, Vpn

EXPLAINING_SECONDS = 3.0
"""The most that is spent on the reason, within the time limit."""


def solve(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    method: Method = "auto",
    gap_percent: float = 0,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    srlg: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the cheapest disjoint routing of `vpn` in `network`, or prove that there is none and say why.

    The solve ends early, and keeps its best routing, once cost ≤ (1 + gap_percent/100) × bound, after
    `time_limit` seconds, or when `stop` is set. `on_progress` is called on this thread as things improve.
    """
    from mcdpp import solver

    result = solver.solve(
        network,
        vpn,
        disjoint,
        method,
        gap_percent,
        time_limit,
        seed,
        srlg=srlg,
        on_progress=on_progress,
        stop=stop,
    )
    if result.status != "infeasible":
        return result
    start = time.perf_counter()
    left = math.inf if time_limit is None else time_limit - result.seconds
    budget = Budget(start + min(EXPLAINING_SECONDS, left), stop)
    explanation, reason = explain(Case(network, vpn, disjoint, result.srlg), result.explanation, budget)
    seconds = result.seconds + time.perf_counter() - start
    return replace(result, reason=reason, explanation=explanation, seconds=seconds)
