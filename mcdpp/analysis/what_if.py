"""What if a link of the routing were lost for good: the VPN is solved again without each in turn."""

import threading
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

from mcdpp.analysis.costs import difference
from mcdpp.analysis.executors import DEFAULT_TIME_LIMIT, OnProgress, run_all
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.price_of_diversity import require_routes_of
from mcdpp.analysis.solving import solve_explained
from mcdpp.model import InputError, Network, Result, Status, Vpn


@dataclass(frozen=True, slots=True)
class Outage:
    link: str
    demand: int
    """The demand whose route takes the link now."""
    status: Status
    """Of the solve without the link. With "feasible", `cost` and `extra_cost` may be too high."""
    cost: float | None
    extra_cost: float | None
    reason: str

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class WhatIf:
    cost: float
    """With every link."""
    outages: tuple[Outage, ...]
    """Those that leave no routing, then the undecided, then by falling extra cost."""
    skipped: tuple[str, ...] = ()
    """The links whose turn had not come at a stop."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def what_if(
    network: Network,
    vpn: Vpn,
    result: Result,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    executor: Executor | None = None,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> WhatIf:
    """Rank the links that `result` uses by what their loss would cost. `time_limit` is for each solve."""
    if result.cost is None:
        raise InputError("A what-if starts from a routing, and this result has none.")
    require_routes_of(vpn, result.routes)
    used = [(link, number) for number, route in enumerate(result.routes, start=1) for link in route.links]
    settings = {"promise": result.promise, "time_limit": time_limit}
    jobs = [partial(_solve_without, link, network, vpn, **settings) for link, _ in used]
    outages, skipped = [], []
    for (link, number), found in zip(used, run_all(jobs, executor, on_progress, stop), strict=True):
        if isinstance(found, BaseException):
            raise found
        if found is None:
            skipped.append(link)
        else:
            extra = None if found.cost is None else difference(found.cost, result.cost)
            outages.append(Outage(link, number, found.status, found.cost, extra, found.reason))
    outages.sort(key=lambda o: (o.status != "infeasible", o.status != "unknown", -(o.extra_cost or 0)))
    return WhatIf(result.cost, tuple(outages), tuple(skipped))


def _solve_without(link: str, network: Network, vpn: Vpn, **settings: Any) -> Result:
    return solve_explained(network.out_of_service([link]), vpn, **settings)
