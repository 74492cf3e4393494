"""The routes in use today: what they share, and how their cost compares with the optimum."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.costs import cost_of, difference
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.matching import match_all_routes
from mcdpp.analysis.sharing import Shared, find_shared, tally
from mcdpp.analysis.solving import solve_explained
from mcdpp.check import route_faults
from mcdpp.model import Demand, Network, Promise, Result, Route, Vpn
from mcdpp.wording import amount, counted


@dataclass(frozen=True, slots=True)
class Audit:
    routes: tuple[Route, ...]
    """Today's, one per demand, in the VPN's order."""
    shared: tuple[Shared, ...]
    """What they share against the mode that was asked for."""
    also_shared: tuple[Shared, ...]
    """The nodes and risk groups that they share, and that mode allows."""
    faults: tuple[str, ...]
    """Broken rules, and the use of what is out of service."""
    optimum: Result

    @property
    def cost(self) -> float:
        return cost_of(self.routes)

    @property
    def passed(self) -> bool:
        return not self.shared and not self.faults

    @property
    def saving(self) -> float | None:
        """Today's cost less that of `optimum`: negative if putting the routes right costs more."""
        return None if self.optimum.cost is None else difference(self.cost, self.optimum.cost)

    @property
    def summary(self) -> str:
        finding = f"Today's routes are {self.optimum.promise}."
        if self.shared:
            finding = f"Today's routes are not disjoint: they share {tally([s.kind for s in self.shared])}."
        if self.faults:
            finding += f" They have {counted(len(self.faults), 'fault')} against rules or service state."
        return f"{finding} They cost {amount(self.cost)}. {self._comparison()}"

    def _comparison(self) -> str:
        if self.saving is None or self.optimum.cost is None:
            lead = "No disjoint routing exists. " if self.optimum.status == "infeasible" else ""
            return lead + self.optimum.reason
        best = "The cheapest disjoint routing" + ("" if self.optimum.status == "optimal" else " found so far")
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
        vpn = Vpn(tuple(Demand(route.source, route.target) for route in routes))
    vpn.require_sites_in(network)
    today = match_all_routes(vpn, routes)
    shared = find_shared(network, vpn, today, promise)
    allowed = tuple(item for item in find_shared(network, vpn, today, promise.widest) if item not in shared)
    optimum = solve_explained(network, vpn, promise, time_limit=time_limit, stop=stop)
    return Audit(today, shared, allowed, tuple(route_faults(network, vpn, today)), optimum)
