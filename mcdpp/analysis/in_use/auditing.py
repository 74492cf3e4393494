"""The routes in use today: what they share, and how their cost compares with the optimum."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.in_use.matching import match_all_routes
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.claims import claim, risk_data_for
from mcdpp.analysis.routing.costs import cost_of, difference
from mcdpp.analysis.routing.measure_closeness import breaks_separation, measure_closeness
from mcdpp.analysis.routing.sharing import Shared, find_shared, sharing_text
from mcdpp.check import route_faults
from mcdpp.model import Demand, Network, Promise, Result, Route, Vpn
from mcdpp.model.closeness import Closeness
from mcdpp.model.result import RiskData
from mcdpp.wording import amount, counted, distance


@dataclass(frozen=True, slots=True)
class Audit:
    routes: tuple[Route, ...]
    """Today's, one per demand, in the VPN's order."""
    shared: tuple[Shared, ...]
    """What they share against the promise."""
    also_shared: tuple[Shared, ...]
    """The nodes and risk groups that they share, and that the promise does not cover."""
    faults: tuple[str, ...]
    """Broken rules, overfull links, and the use of what is out of service."""
    optimum: Result
    claim: str = ""
    """The promise in a few words."""
    risk_data: RiskData | None = None
    """Of today's routes, if risk groups were to be kept apart."""
    closeness: Closeness | None = None
    """Of today's routes, if they have drawn courses or a separation was asked for."""

    @property
    def cost(self) -> float:
        return cost_of(self.routes)

    @property
    def passed(self) -> bool:
        return not self.shared and not self.faults and not self._is_too_near

    @property
    def saving(self) -> float | None:
        """Today's cost less that of `optimum`: negative if putting the routes right costs more."""
        return None if self.optimum.cost is None else difference(self.cost, self.optimum.cost)

    @property
    def summary(self) -> str:
        promise = self.optimum.promise
        finding = (
            f"Today's routes {'keep the promise:' if self._is_capped else 'are'} {self.claim or promise}."
        )
        if self.shared:
            verdict = "break the promise" if self._is_capped else "are not disjoint"
            finding = f"Today's routes {verdict}: they share {sharing_text(self.shared, promise)}."
        elif self._is_too_near:
            finding = f"Today's routes do not stay {distance(promise.separation or 0)} apart."
        elif self.risk_data:
            finding += f" {self.risk_data.sentence}"
        if self.closeness:
            finding += f" {self.closeness.sentence}"
        if self.faults:
            finding += (
                f" They have {counted(len(self.faults), 'fault')} against rules, capacity or service state."
            )
        return f"{finding} They cost {amount(self.cost)}. {self._comparison()}"

    @property
    def _is_too_near(self) -> bool:
        return breaks_separation(self.closeness, self.optimum.promise)

    @property
    def _is_capped(self) -> bool:
        """Lines may share up to a cap, so "disjoint" would be the wrong word."""
        return (self.optimum.at_most or 1) > 1

    def _comparison(self) -> str:
        routing = (
            "routing that keeps the promise"
            if self._is_capped or self.optimum.promise.separation
            else "disjoint routing"
        )
        if self.saving is None or self.optimum.cost is None:
            lead = f"No {routing} exists. " if self.optimum.status == "infeasible" else ""
            return lead + self.optimum.reason
        best = f"The cheapest {routing}" + ("" if self.optimum.status == "optimal" else " found so far")
        if not self.saving:
            return f"{best} costs the same."
        change = f"{amount(abs(self.saving))} {'less' if self.saving > 0 else 'more'}"
        return f"{best} costs {amount(self.optimum.cost)}, which is {change}."

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "cost", "passed", "saving", "summary")


def audit_routes(
    network: Network,
    routes: Sequence[Route],
    vpn: Vpn | None,
    promise: Promise,
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Audit:
    """Check `routes` and solve their demands afresh. With `vpn`, its order and its rules hold for both."""
    if vpn is None:
        vpn = Vpn(tuple(Demand(route.source, route.target, name=route.name) for route in routes))
    vpn.require_sites_in(network)
    today = match_all_routes(vpn, routes, network, promise)
    shared = find_shared(network, vpn, today, promise)
    allowed = tuple(
        item for item in find_shared(network, vpn, today, promise.widest) if item.kind not in promise.kinds
    )
    optimum = solve_explained(network, vpn, promise, time_limit=time_limit, stop=stop)
    faults, data = tuple(route_faults(network, vpn, today)), risk_data_for(network, today, promise)
    closeness = measure_closeness(network, vpn, today, promise)
    return Audit(today, shared, allowed, faults, optimum, claim(network, vpn, promise), data, closeness)
