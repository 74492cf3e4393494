"""What if a link of the routing were lost for good: the VPN is solved again without each in turn."""

import threading
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress, Skipped, run_all
from mcdpp.analysis.routing.costs import cost_of, difference
from mcdpp.analysis.routing.sharing import demands_on
from mcdpp.model import InputError, Network, Result, Status, Vpn
from mcdpp.model.lines import require_routes_of


@dataclass(frozen=True, slots=True)
class Outage:
    link: str
    demand: int
    """The first of `demands`."""
    status: Status
    """Of the solve without the link. With "feasible", `cost` and `extra_cost` may be too high."""
    cost: float | None
    extra_cost: float | None
    reason: str
    demands: tuple[int, ...] = ()
    """Those whose routes take the link now."""

    def __post_init__(self) -> None:
        # What was stored before a link could carry several lines has only the one.
        object.__setattr__(self, "demands", self.demands or (self.demand,))

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class WhatIf:
    cost: float
    """With every link."""
    outages: tuple[Outage, ...]
    """Those that leave no routing, then the undecided, then by falling extra cost."""
    skipped: tuple[str, ...] = ()
    """The links whose turn had not come at a stop, or whose solve was lost."""
    trouble: str = ""
    """What befell the cluster, if that is why links were skipped."""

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
    used = [(name, on) for (kind, name), on in demands_on(network, result.routes).items() if kind == "link"]
    jobs = [
        partial(_solve_without, link, on, network, vpn, result, time_limit=time_limit) for link, on in used
    ]
    outages, skipped, trouble = [], [], ""
    for (link, on), found in zip(used, run_all(jobs, executor, on_progress, stop), strict=True):
        if isinstance(found, BaseException):
            raise found
        if isinstance(found, Skipped):
            skipped.append(link)
            trouble = trouble or found.trouble
        else:
            extra = None if found.cost is None else difference(found.cost, result.cost)
            outages.append(Outage(link, on[0], found.status, found.cost, extra, found.reason, on))
    outages.sort(key=lambda o: (o.status != "infeasible", o.status != "unknown", -(o.extra_cost or 0)))
    return WhatIf(result.cost, tuple(outages), tuple(skipped), trouble)


def _solve_without(
    link: str, carried: tuple[int, ...], network: Network, vpn: Vpn, before: Result, **settings: Any
) -> Result:
    """Of hundreds of independent pairs, only those on the link are solved again."""
    damaged, promise = network.out_of_service([link]), before.promise
    is_tied = promise.cap(vpn) or any(demand.bandwidth for demand in vpn.demands)
    if before.status == "optimal" and not is_tied:
        from mcdpp import solver

        moved = _with_partners(vpn, carried)
        part = solver.search(damaged, vpn.part(moved), promise, **settings)
        if part.status != "infeasible":
            routes = dict(enumerate(before.routes, start=1)) | dict(zip(moved, part.routes, strict=False))
            return replace(part, cost=cost_of(routes.values()) if part.routes else None)
    return solve_explained(damaged, vpn, promise, **settings)


def _with_partners(vpn: Vpn, numbers: tuple[int, ...]) -> list[int]:
    """These demands, and all that a chain of diversity groups ties to them."""
    found, groups = set(numbers), vpn.diversity_groups.values()
    while more := {n for members in groups if not found.isdisjoint(members) for n in members} - found:
        found |= more
    return sorted(found)
