"""What a cap on the lines per failure costs: the VPN is solved for each K that makes a difference."""

import threading
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress
from mcdpp.analysis.routing.costs import difference
from mcdpp.analysis.routing.sharing import tightest_cap
from mcdpp.model import InputError, Network, Promise, Result, Status, Vpn
from mcdpp.wording import amount, counted, joined


@dataclass(frozen=True, slots=True)
class CapCost:
    at_most: int
    status: Status
    """With "feasible" the cost may be too high; with "unknown" there may be no routing."""
    cost: float | None
    lower_bound: float | None
    extra_cost: float | None = None
    """Beyond the cost without a cap."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class CostByCap:
    steps: tuple[CapCost, ...]
    """By rising K, from the first that is not ruled out to the first that costs no more than no cap."""
    ruled_out: int
    """It is proved that no routing exists for this K or any below."""
    reason: str
    """Why there is none for `ruled_out`, or why there are no steps."""
    promise: Promise
    """Without a cap."""

    @property
    def least(self) -> int | None:
        """The least K for which a routing was found."""
        return next((step.at_most for step in self.steps if step.cost is not None), None)

    @property
    def proved(self) -> bool:
        """Every cost is minimal, and no lower K is possible."""
        if not self.steps:
            return self.ruled_out > 0
        return self.least == self.ruled_out + 1 and all(step.status == "optimal" for step in self.steps)

    @property
    def summary(self) -> str:
        if self.least is None:
            return f"{'No cap gives a routing. ' * self.proved}{self.reason}"
        first, last = next(step for step in self.steps if step.at_most == self.least), self.steps[-1]
        cap = "The least possible cap" if self.least == self.ruled_out + 1 else "The least cap found"
        sentences = [f"{cap} is {counted(self.least, 'line')} a failure, at {amount(first.cost or 0)}."]
        if last.status == "optimal":
            sentences.append(f"From {last.at_most} on, a cap costs nothing extra.")
        if self.promise.separation:
            sentences.append(
                "Only diverse lines are kept apart: those of a diversity group, or else all at a cap of 1."
            )
        if self.ruled_out:
            sentences.append(f"With {self.ruled_out} there is no routing: {self.reason}")
        settled = {step.at_most for step in self.steps if step.status == "optimal"}
        if open_caps := [k for k in range(self.ruled_out + 1, last.at_most + 1) if k not in settled]:
            sentences.append(f"The search ended without a proof for {joined(open_caps)}.")
        return " ".join(sentences)

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "least", "proved", "summary")


def cost_by_cap(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> CostByCap:
    """Lower the cap until no routing is left. `time_limit` is for each solve; the promise's cap is unused."""
    if not vpn.demands:
        raise InputError("The VPN has no demands.")
    solve = partial(solve_explained, network, vpn, time_limit=time_limit, stop=stop)
    promise, cap = replace(promise, at_most=None), len(vpn.demands)
    results: dict[int, Result] = {}
    while cap and not (results and stop is not None and stop.is_set()):
        # Without diversity groups, only a cap of 1 makes lines diverse, and so asks for their separation.
        asked = replace(promise, at_most=cap)
        is_unseparated = bool(promise.separation) and not asked.diverse_sets(vpn)
        result = solve(replace(asked, separation=None) if is_unseparated else asked)
        if result.status == "infeasible" or not (results or result.routes):
            return CostByCap(_steps(results), cap * (result.status == "infeasible"), result.reason, promise)
        # A routing that keeps a lower cap than was asked for answers the caps between too.
        kept = tightest_cap(network, result.routes, promise) if result.routes else cap
        kept = max(kept, 2) if is_unseparated else kept
        results |= dict.fromkeys(range(kept, (cap if results else kept) + 1), result)
        cap = kept - 1
        if on_progress is not None:
            on_progress(len(results), max(results))
    return CostByCap(_steps(results), 0, "", promise)


def _steps(results: dict[int, Result]) -> tuple[CapCost, ...]:
    """A routing holds for every higher cap too, and a bound for every lower one."""
    steps: list[CapCost] = []
    for cap in sorted(results):
        cost = min((r.cost for k, r in results.items() if k <= cap and r.cost is not None), default=None)
        bound = max(r.lower_bound or 0.0 for k, r in results.items() if k >= cap)
        status: Status = "unknown" if cost is None else "optimal" if cost <= bound else "feasible"
        steps.append(CapCost(cap, status, cost, bound))
    free = (steps[-1].cost or 0) if steps else 0
    steps = [s if s.cost is None else replace(s, extra_cost=difference(s.cost, free)) for s in steps]
    return tuple(steps[: next((at + 1 for at, step in enumerate(steps) if step.extra_cost == 0), None)])
