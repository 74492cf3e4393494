"""The next best thing where no disjoint routing exists: share least, and then cost least."""

import threading
import time
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.costs import cost_of
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.sharing import Shared, find_shared, tally
from mcdpp.check import route_faults
from mcdpp.model import Disjoint, Network, Promise, Route, Vpn
from mcdpp.wording import joined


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
        return bool(self.routes) and not self.shared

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
    if routes and (faults := route_faults(network, vpn, routes)):
        raise RuntimeError(f"The solver made an invalid route, which is a bug: {faults[0]}")
    shared = find_shared(network, vpn, routes, promise)
    reason = _verdict(shared, found.proved) if routes else _why_none(network, vpn, found.proved)
    return Compromise(routes, shared, found.proved, reason, time.perf_counter() - start, promise)


def _verdict(shared: tuple[Shared, ...], proved: bool) -> str:
    if not shared:
        proof = "no disjoint routing costs less" if proved else "a cheaper routing may exist"
        return f"Nothing has to be shared; {proof}."
    proof = (
        "No routing shares less, and none that shares as little is cheaper."
        if proved
        else "The search was stopped; a routing that shares less or costs less may exist."
    )
    return f"Not disjoint: the routes share {tally([item.kind for item in shared])}. {proof}"


def _why_none(network: Network, vpn: Vpn, proved: bool) -> str:
    from mcdpp import solver

    if not vpn.demands:
        return "The VPN has no demands."
    alone = solver.cheapest_routes(network, vpn) if proved or solver.warm_up.is_ready() else ()
    stranded = [number for number, route in enumerate(alone, start=1) if route is None]
    if not stranded:
        return "Stopped before any routing was found."
    subject = f"demands {joined(stranded)} have" if len(stranded) > 1 else f"demand {stranded[0]} has"
    return f"Sharing does not help: {subject} no route even alone."
