"""Pairs routes from a file with the demands of a VPN, whatever their order and direction."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.model import InputError, Route, Vpn


def match_routes(vpn: Vpn, routes: Sequence[Route]) -> list[Route | None]:
    """Each demand's route, turned its way, or None. Repeats of a pair take their routes in order."""
    waiting = defaultdict(list)
    for index, demand in enumerate(vpn.demands):
        waiting[frozenset((demand.source, demand.target))].append(index)
    matched: list[Route | None] = [None] * len(vpn.demands)
    for number, route in enumerate(routes, start=1):
        indices = waiting[frozenset((route.source, route.target))]
        if not indices:
            raise InputError(
                f"Route {number} joins '{route.source}' and '{route.target}', but the VPN has no demand left "
                "between them. The VPN must list every line, the existing ones too."
            )
        index = indices.pop(0)
        matched[index] = route if route.source == vpn.demands[index].source else route.reversed()
    return matched


def match_all_routes(vpn: Vpn, routes: Sequence[Route]) -> tuple[Route, ...]:
    matched = match_routes(vpn, routes)
    for number, (demand, route) in enumerate(zip(vpn.demands, matched, strict=True), start=1):
        if route is None:
            raise InputError(
                f"There is no route for demand {number}, '{demand.source}' to '{demand.target}'."
            )
    return tuple(filter(None, matched))


def pin_routes(vpn: Vpn, routes: Sequence[Route]) -> Vpn:
    """`vpn` with each of `routes` pinned on a demand between its ends. The other demands stay as they are."""
    pairs = zip(vpn.demands, match_routes(vpn, routes), strict=True)
    demands = (replace(demand, pinned=route.links) if route else demand for demand, route in pairs)
    return replace(vpn, demands=tuple(demands))


def unpinned(vpn: Vpn) -> Vpn:
    return replace(vpn, demands=tuple(replace(demand, pinned=()) for demand in vpn.demands))
