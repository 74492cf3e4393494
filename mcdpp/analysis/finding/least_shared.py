"""The next best thing where no disjoint routing exists: share least, and then cost least."""

import math
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.claims import backed_promise, risk_data_for, with_caveat
from mcdpp.analysis.routing.costs import cost_of
from mcdpp.analysis.routing.measure_closeness import breaks_separation, measure_closeness
from mcdpp.analysis.routing.sharing import Shared, find_shared, sharing_text, tally
from mcdpp.analysis.why.case import Case
from mcdpp.analysis.why.pinch import explain_pinch
from mcdpp.check import route_faults
from mcdpp.model import Disjoint, Kind, Limit, Network, Promise, Route, Vpn
from mcdpp.model.closeness import Closeness
from mcdpp.model.result import RiskData
from mcdpp.wording import counted, distance, joined

if TYPE_CHECKING:
    from mcdpp.solver.must_share.least_sharing import LeastShared

_UNPROVED = "a cheaper routing may exist"
_ENDINGS: dict[Limit | None, str] = {
    "time": "The search was stopped at the time limit",
    "user": "The search was stopped on request",
    None: "The search ended without a proof, which would take too much memory at this size",
}


@dataclass(frozen=True, slots=True)
class Reached:
    """How far the lines of one diversity group could be kept apart."""

    diversity_group: str
    demands: tuple[int, ...]
    kept: bool
    text: str
    """'link-disjoint, but they share 1 node'."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class Compromise:
    """Routes that may share. It is not a `Result` and has no status, so that it cannot pass for one."""

    routes: tuple[Route, ...]
    """One per demand; none if a demand has no route even alone."""
    shared: tuple[Shared, ...]
    proved: bool
    """No routing shares less, and none that shares as little costs less."""
    reason: str
    seconds: float
    promise: Promise
    """What counts as shared."""
    reached: tuple[Reached, ...] = ()
    """For each diversity group; those that were not kept first."""
    risk_data: RiskData | None = None
    closeness: Closeness | None = None
    least_extra_uses: int = 0
    """A lower bound: no routing has fewer."""
    stopped_by: Limit | None = None

    @property
    def mode(self) -> Disjoint:
        return self.promise.disjoint

    @property
    def srlg(self) -> bool:
        return self.promise.srlg

    @property
    def cost(self) -> float | None:
        return cost_of(self.routes) if self.routes else None

    @property
    def extra_uses(self) -> int:
        return sum(item.extra_uses for item in self.shared)

    @property
    def is_disjoint(self) -> bool:
        return bool(self.routes) and not self.shared and not breaks_separation(self.closeness, self.promise)

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "mode", "cost", "extra_uses", "is_disjoint")


def find_least_shared(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Compromise:
    """The routing with the fewest extra uses of links, nodes and risk groups; among those the cheapest."""
    from mcdpp import solver

    start = time.perf_counter()
    found = solver.least_shared_routes(network, vpn, promise, time_limit=time_limit, stop=stop)
    routes = tuple(found.routes)
    closeness, widest = measure_closeness(network, vpn, routes, promise), ""
    if breaks_separation(closeness, promise) and not find_shared(network, vpn, routes, promise):
        budget = Budget(start + (math.inf if time_limit is None else time_limit), stop)
        routes, widest = _farthest_apart(Case(network, vpn, promise), routes, budget)
        closeness = measure_closeness(network, vpn, routes, promise)
    if routes and (faults := route_faults(network, vpn, routes)):
        raise RuntimeError(f"The solver made an invalid route, which is a bug: {faults[0]}")
    shared = find_shared(network, vpn, routes, promise)
    reached = _reached(vpn, shared, backed_promise(network, promise)) if routes else ()
    data = risk_data_for(network, routes, promise)
    if breaks_separation(closeness, promise) and not shared:
        asked = distance(promise.separation or 0)
        reason = with_caveat(f"Nothing is shared, but the lines do not stay {asked} apart.{widest}", data)
    elif routes:
        reason = with_caveat(_verdict(shared, reached, promise, found), data)
    else:
        reason = _why_none(network, vpn, found)
    seconds, least = time.perf_counter() - start, _least_extra_uses(shared, found)
    return Compromise(
        routes,
        shared,
        found.proved,
        reason,
        seconds,
        promise,
        reached,
        data,
        closeness,
        least,
        found.stopped_by,
    )


def _farthest_apart(case: Case, routes: tuple[Route, ...], budget: Budget) -> tuple[tuple[Route, ...], str]:
    """The cheapest routing with the widest separation that can be kept, and a sentence on that."""
    found = explain_pinch(case, routes, budget.part(0.7))
    if not (pinch := found and found[0].pinch) or not pinch.widest:
        return routes, ""
    result = budget.solve(case.network, case.vpn, replace(case.promise, separation=pinch.widest))
    if not (result and result.routes):
        return routes, ""
    return (
        result.routes,
        f" They keep {pinch.widest:,} m, the widest that {'can be kept' if pinch.proved else 'was found'}.",
    )


def _least_extra_uses(shared: tuple[Shared, ...], found: "LeastShared") -> int:
    reached = sum(item.extra_uses for item in shared)
    return reached if found.proved else min(reached, found.least_extra_uses)


def _reached(vpn: Vpn, shared: tuple[Shared, ...], promise: Promise) -> tuple[Reached, ...]:
    shared_by: dict[str, list[Kind]] = defaultdict(list)
    for item in shared:
        shared_by[item.diversity_group].append(item.kind)
    reached = []
    for name, numbers in vpn.diversity_groups.items():
        text = str(replace(promise, at_most=None))
        if kinds := shared_by[name]:
            level = Promise("edge" if "node" in kinds else promise.disjoint)
            text = f"{'not disjoint:' if 'link' in kinds else f'{level}, but'} they share {tally(kinds)}"
        reached.append(Reached(name, numbers, not kinds, text))
    return tuple(sorted(reached, key=lambda outcome: outcome.kept))


def _verdict(
    shared: tuple[Shared, ...], reached: tuple[Reached, ...], promise: Promise, found: "LeastShared"
) -> str:
    proved = found.proved
    if not shared:
        if reached or promise.at_most:
            return (
                f"The promise can be kept; {'no routing that keeps it costs less' if proved else _UNPROVED}."
            )
        return f"Nothing has to be shared; {'no disjoint routing costs less' if proved else _UNPROVED}."
    proof = "No routing shares less, and none that shares as little is cheaper."
    if not proved:
        proof = f"{_ENDINGS[found.stopped_by]}. {_what_is_open(shared, found)}"
    kept = sum(outcome.kept for outcome in reached)
    tallied = f" Diversity groups kept: {kept:,} of {len(reached):,}." if reached else ""
    return f"Not disjoint: the routes share {sharing_text(shared, promise)}.{tallied} {proof}"


def _what_is_open(shared: tuple[Shared, ...], found: "LeastShared") -> str:
    reached, least = sum(item.extra_uses for item in shared), _least_extra_uses(shared, found)
    if least == reached:
        return "No routing shares less, but a cheaper one may exist."
    return (
        "A routing that shares less or costs less may exist: "
        f"this one has {counted(reached, 'extra use')}, and none has fewer than {least:,}."
    )


def _why_none(network: Network, vpn: Vpn, found: "LeastShared") -> str:
    from mcdpp import solver

    proved = found.proved
    if not vpn.demands:
        return "The VPN has no demands."
    alone = solver.cheapest_routes(network, vpn) if proved or solver.warm_up.is_ready() else ()
    stranded = [vpn.label(number) for number, route in enumerate(alone, start=1) if route is None]
    if not stranded:
        if proved:
            return "Sharing does not help: the links are too small for the demands' bandwidths."
        return "Stopped before any routing was found."
    subject = f"demands {joined(stranded)} have" if len(stranded) > 1 else f"demand {stranded[0]} has"
    return f"Sharing does not help: {subject} no route even alone."
