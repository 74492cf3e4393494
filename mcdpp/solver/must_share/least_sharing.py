"""The routing that shares least, and among those the cheapest, for a VPN that cannot keep its promise.

Sharing is counted in extra uses: within each set of lines, the routes on a thing beyond those allowed.
Bandwidth and the rules of a demand are never relaxed. Parts that can keep their promise do; the others
give up separation.
"""

import threading
from dataclasses import dataclass

from mcdpp.check import route_faults
from mcdpp.model import Limit, Network, Promise, Route, Vpn
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import Ints
from mcdpp.solver.must_share.sharing_search import SharingSearch
from mcdpp.solver.parts import split, tying_problem
from mcdpp.solver.run import search
from mcdpp.solver.setting_up.indexing import Indexed


@dataclass(frozen=True, slots=True)
class LeastShared:
    routes: tuple[Route, ...]
    """Empty if rules and bandwidths alone leave no routing, or if the search was stopped before any."""
    proved: bool
    least_extra_uses: int = 0
    """No routing has fewer."""
    stopped_by: Limit | None = None
    """None for a search without a proof means that the case is too large for one."""


def least_shared_routes(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> LeastShared:
    # Half of the time is kept for the case that this solve ends without an answer.
    kept = search(network, vpn, promise, time_limit=time_limit and time_limit / 2, stop=stop)
    if kept.status in ("optimal", "feasible") or kept.stopped_by == "user":
        return LeastShared(kept.routes, kept.status == "optimal", stopped_by=kept.stopped_by)
    with Halter(time_limit and max(0.0, time_limit - kept.seconds), stop) as halter:
        indexed = Indexed(network, vpn, promise, halter.flag)
        must_share = kept.status == "infeasible" and not promise.separation
        searches = _search_in_parts(indexed, halter, must_share=must_share)
    if not all(part.paths for part in searches):
        return LeastShared(
            (), any(part.proved and not part.paths for part in searches), stopped_by=halter.cause
        )
    routes = tuple(indexed.route(demand, path) for demand, path in enumerate(_paths(searches)))
    if faults := route_faults(network, vpn, routes):
        raise RuntimeError(f"The solver made an invalid route, which is a bug: {faults[0]}")
    proved = all(part.proved for part in searches)
    least = max(sum(part.least_excess for part in searches), int(must_share))
    return LeastShared(routes, proved, least, None if proved else halter.cause)


def _search_in_parts(indexed: Indexed, halter: Halter, *, must_share: bool) -> list[SharingSearch]:
    """The parts alone. If their routings then break the cap or a capacity, all demands together."""
    line_sets, everyone = indexed.promise.line_sets(indexed.vpn), list(range(len(indexed.vpn.demands)))
    parts, searches = split(len(everyone), line_sets), []
    if len(parts) > 1:
        searches = [SharingSearch(indexed, part.members, part.line_sets, halter) for part in parts]
        ties = tying_problem(indexed, line_sets)
        if not all(part.start(may_keep=True) for part in searches):
            return searches
        if not len(ties.conflicts(_paths(searches))):
            before = [part.paths for part in searches]
            for part in searches:
                part.finish()
            if not len(ties.conflicts(_paths(searches))):
                return searches
            if halter.cause:
                for part, paths in zip(searches, before, strict=True):
                    part.paths, part.proved = paths, False
                return searches
    whole = SharingSearch(indexed, everyone, line_sets, halter)
    whole.least_excess = max(sum(part.least_excess for part in searches), int(must_share))
    if whole.start(may_keep=False, hint=_paths(searches)):
        whole.finish()
    return [whole]


def _paths(searches: list[SharingSearch]) -> list[Ints]:
    paths = {m: path for part in searches for m, path in zip(part.members, part.paths, strict=True)}
    return [paths[member] for member in range(len(paths))]
