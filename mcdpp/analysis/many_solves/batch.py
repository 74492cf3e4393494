"""Prices many VPNs on one network. Each has the whole network to itself."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath
from typing import Any, Literal

from mcdpp.analysis.finding.off_network import join_sites
from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress, Skipped, run_all
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.vpns import read_vpn_and_sites, vpn_assumptions
from mcdpp.model import InputError, Network, Promise, Result, Vpn

_Case = tuple[Network, Vpn]


@dataclass(frozen=True, slots=True)
class Quote:
    name: str
    status: Literal["optimal", "feasible", "infeasible", "unknown", "error", "skipped"]
    """"error" for a bad file or a failed solve; "skipped" after a stop or the loss of a cluster."""
    reason: str
    demands: int | None = None
    result: Result | None = None
    notes: tuple[str, ...] = ()
    """What the reader assumed."""

    @property
    def cost(self) -> float | None:
        return self.result.cost if self.result else None

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "cost")


@dataclass(frozen=True, slots=True)
class Batch:
    quotes: tuple[Quote, ...]
    """In the order given."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def solve_batch(
    network: Network,
    vpns: Iterable[Vpn | StrPath | SourceFile],
    promise: Promise,
    *,
    gap_percent: float = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    executor: Executor | None = None,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
    lead_in_cost: float | None = None,
) -> Batch:
    """Solve each VPN or VPN file. A bad one gets a row that says so. `time_limit` is for each solve."""
    job = partial(solve_explained, promise=promise, gap_percent=gap_percent, time_limit=time_limit)
    job(network, Vpn(), stop=stop)  # A bad setting is the caller's fault, not that of every file.
    join = partial(join_sites, promise=promise, cost_per_km=lead_in_cost, stop=stop)
    opened = [_open(given, number, network, join, stop) for number, given in enumerate(vpns, start=1)]
    jobs = [partial(job, *case) for _, case in opened if case]
    outcomes = iter(run_all(jobs, executor, on_progress, stop))
    return Batch(tuple(_settled(quote, next(outcomes)) if case else quote for quote, case in opened))


def _open(
    given: Vpn | StrPath | SourceFile,
    number: int,
    network: Network,
    join: Callable[..., _Case],
    stop: threading.Event | None,
) -> tuple[Quote, _Case | None]:
    skipped = partial(Quote, status="skipped", reason="Stopped before it was solved.")
    if isinstance(given, Vpn):
        return skipped(given.name or f"VPN {number}", demands=len(given.demands)), (network, given)
    name = given.name if isinstance(given, SourceFile) else str(PurePath(given))
    if stop is not None and stop.is_set():
        return skipped(name), None
    assumptions = vpn_assumptions({})
    try:
        file = given if isinstance(given, SourceFile) else SourceFile.load(given)
        joined, vpn = join(*read_vpn_and_sites(file, network, assumptions), assumptions.placed)
    except InputError as error:
        return Quote(name, "error", str(error)), None
    notes = (*assumptions.notes, *joined.notes[len(network.notes) :])
    return skipped(name, demands=len(vpn.demands), notes=notes), (joined, vpn)


def _settled(quote: Quote, outcome: Result | BaseException | Skipped) -> Quote:
    if isinstance(outcome, Skipped):
        return replace(quote, reason=outcome.trouble or quote.reason)
    if isinstance(outcome, Result):
        return replace(quote, status=outcome.status, reason=outcome.reason, result=outcome)
    reason = str(outcome) if isinstance(outcome, InputError) else f"The solve failed: {outcome!r}"
    return replace(quote, status="error", reason=reason)
