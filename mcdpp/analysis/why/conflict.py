"""Shrinks a VPN without a routing to a few demands that have none either."""

from collections.abc import Sequence
from dataclasses import replace

from mcdpp.analysis.trials import Budget
from mcdpp.analysis.why.case import Case
from mcdpp.model import Demand, Vpn

_ANY_ROUTING = 1e9
"""A gap, in percent, that the first routing meets."""
_SHARE_PER_SOLVE = 0.25
"""Of the time left, so that one hard subset does not use it up."""


def can_route(case: Case, demands: Sequence[Demand], budget: Budget) -> bool | None:
    """Whether these demands alone have a routing; None if that was not settled in time."""
    from mcdpp import solver

    if budget.spent:
        return None
    result = solver.search(
        case.network,
        Vpn(tuple(demands)),
        case.promise,
        gap_percent=_ANY_ROUTING,
        time_limit=_SHARE_PER_SOLVE * budget.seconds,
        stop=budget.stop,
    )
    return None if result.status == "unknown" else result.status != "infeasible"


def shrink(case: Case, budget: Budget) -> tuple[tuple[int, ...], bool]:
    """Demands that are proved to have no routing, and whether each is proved to be needed for that.

    Ever smaller runs of demands are left out. A demand that was needed once stays needed, since part of
    a VPN with a routing has one too.
    """
    kept = list(case.demands)
    needed: set[int] = set()
    size = len(kept)
    while size > 1:
        size = (size + 1) // 2
        for run in [kept[start : start + size] for start in range(0, len(kept), size)]:
            if budget.spent:
                break
            rest = sorted(set(kept).difference(run))
            if needed.isdisjoint(run):
                routable = not rest or can_route(case, [case.demands[number] for number in rest], budget)
                if routable is False:
                    kept = rest
                elif routable and len(run) == 1:
                    needed.update(run)
    return tuple(kept), len(kept) == 1 or needed.issuperset(kept)


def remedies(case: Case, numbers: Sequence[int], budget: Budget) -> list[str]:
    """The conditions without any one of which these demands are proved to have a routing."""
    demands = [case.demands[number] for number in numbers]
    free = [Demand(demand.source, demand.target) for demand in demands]
    relaxed = {
        "without their rules": (case, free),
        "if they could share risk groups": (
            replace(case, promise=replace(case.promise, srlg=False)),
            demands,
        ),
        "if they could share nodes": (replace(case, promise=replace(case.promise, disjoint="edge")), demands),
    }
    return [
        words for words, looser in relaxed.items() if looser != (case, demands) and can_route(*looser, budget)
    ]
