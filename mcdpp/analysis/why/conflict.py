"""Shrinks a VPN without a routing to a few demands, rules and full links that leave none either."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mcdpp.analysis.finding.trials import ANY_ROUTING, Budget, may_raise_cap
from mcdpp.analysis.why.case import Case
from mcdpp.model import Demand, Network, Promise, Result, Vpn
from mcdpp.model.demand import RULES

T = TypeVar("T")

_SHARE_PER_SOLVE = 0.25
"""Of the time left, so that one hard subset does not use it up."""


def try_routing(case: Case, budget: Budget) -> Result | None:
    return budget.part(_SHARE_PER_SOLVE).solve(case.network, case.vpn, case.promise, ANY_ROUTING)


def can_route(case: Case, budget: Budget) -> bool | None:
    """None if that was not settled in time."""
    result = try_routing(case, budget)
    return None if result is None or result.status == "unknown" else result.status != "infeasible"


def only(case: Case, numbers: Sequence[int]) -> Case:
    return replace(case, vpn=case.vpn.part(numbers))


def needed_demands(case: Case, numbers: Sequence[int], budget: Budget) -> tuple[tuple[int, ...], bool]:
    """Of demands without a routing, some that have none either, and whether each is proved to be needed."""
    return _shrink(numbers, lambda rest: can_route(only(case, rest), budget), budget)


def needed_rules(case: Case, budget: Budget) -> Demand:
    """The lone demand of `case`, which has no route, without the rules that play no part in that."""
    (demand,) = case.vpn.demands
    stated = [rule for rule in (*RULES, "bandwidth") if getattr(demand, rule) not in (None, ())]

    def keeping(rules: Collection[str]) -> Demand:
        return Demand(demand.source, demand.target, **{rule: getattr(demand, rule) for rule in rules})

    def is_routable(rules: Collection[str]) -> bool | None:
        return can_route(Case(case.network, Vpn((keeping(rules),)), Promise()), budget)

    return keeping(_shrink(stated, is_routable, budget)[0])


def full_links(case: Case, budget: Budget) -> tuple[str, ...]:
    """Links whose capacities alone leave no routing; none unless there is one without any capacities."""

    def is_routable(limited: Collection[str]) -> bool | None:
        return can_route(replace(case, network=_limiting_only(case.network, set(limited))), budget)

    if not case.has_capacities or not is_routable(()):
        return ()
    total = sum(demand.bandwidth or 0 for demand in case.vpn.demands)
    tight = [link.id for link in case.links if link.capacity is not None and link.capacity < total]
    return _shrink(tight, is_routable, budget)[0]


def ways_out(case: Case, budget: Budget) -> list[str]:
    """The conditions without any one of which the demands of `case` are proved to have a routing."""
    promise, count = case.promise, len(case.vpn.demands)
    no_rules: dict[str, Any] = {rule: None if rule.startswith("max_") else () for rule in RULES}
    free = replace(case.vpn, demands=tuple(replace(demand, **no_rules) for demand in case.vpn.demands))
    looser = {
        "without their rules": replace(case, vpn=free),
        "if they could share risk groups": replace(case, promise=replace(promise, srlg=False)),
        "without the separation": replace(case, promise=replace(promise, separation=None)),
        "if they could share nodes": replace(case, promise=replace(promise, disjoint="edge")),
    }
    if promise.at_most and promise.at_most < count and may_raise_cap(case.vpn, promise):
        higher = promise.at_most + 1
        looser[f"with a cap of {higher}"] = replace(case, promise=replace(promise, at_most=higher))
    return [words for words, other in looser.items() if other != case and can_route(other, budget)]


def _shrink(
    items: Sequence[T], is_routable: Callable[[list[T]], bool | None], budget: Budget
) -> tuple[tuple[T, ...], bool]:
    """Of items that together leave no routing, some that do so too, and whether each is proved needed.

    Ever smaller runs are left out. An item that was needed once stays needed, since less is never harder.
    """
    kept, size = list(items), len(items)
    needed: set[T] = set()
    while size > 1:
        size = (size + 1) // 2
        for run in [set(kept[start : start + size]) for start in range(0, len(kept), size)]:
            if budget.spent:
                break
            rest = [item for item in kept if item not in run]
            if needed.isdisjoint(run):
                routable = not rest or is_routable(rest)
                if routable is False:
                    kept = rest
                elif routable and len(run) == 1:
                    needed.update(run)
    return tuple(kept), len(kept) == 1 or needed.issuperset(kept)


def _limiting_only(network: Network, link_ids: Collection[str]) -> Network:
    links = (
        k if k.capacity is None or k.id in link_ids else replace(k, capacity=None) for k in network.links
    )
    return replace(network, links=tuple(links))
