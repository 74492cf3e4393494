"""Pairs routes from a file with the demands of a VPN, whatever their order and direction.

A route that bears a demand's name is that demand's. Where a pair of sites repeats, the others go in order,
unless another way of sharing them out breaks fewer rules.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.analysis.in_use.reassigning import reassigned, turned
from mcdpp.model import InputError, Network, Promise, Route, Vpn


def match_routes(
    vpn: Vpn, routes: Sequence[Route], network: Network | None = None, promise: Promise = Promise()
) -> list[Route | None]:
    """Each demand's route, turned its way, or None. Without `network`, what needs its data is not weighed."""
    candidates = _candidates(vpn, routes)
    places = reassigned(vpn, routes, candidates, _in_order(vpn, routes, candidates), network, promise)
    matched: list[Route | None] = [None] * len(vpn.demands)
    for route, index in zip(routes, places, strict=True):
        demand = vpn.demands[index]
        matched[index] = replace(turned(route, demand), name=demand.name or route.name)
    return matched


def match_all_routes(
    vpn: Vpn, routes: Sequence[Route], network: Network | None = None, promise: Promise = Promise()
) -> tuple[Route, ...]:
    matched = match_routes(vpn, routes, network, promise)
    for number, (demand, route) in enumerate(zip(vpn.demands, matched, strict=True), start=1):
        if route is None:
            raise InputError(
                f"There is no route for demand {vpn.label(number)}, '{demand.source}' to '{demand.target}'."
            )
    return tuple(filter(None, matched))


def pin_routes(
    vpn: Vpn, routes: Sequence[Route], network: Network | None = None, promise: Promise = Promise()
) -> Vpn:
    """`vpn` with each of `routes` pinned on a demand between its ends. The other demands stay as they are."""
    pairs = zip(vpn.demands, match_routes(vpn, routes, network, promise), strict=True)
    demands = (replace(demand, pinned=route.links) if route else demand for demand, route in pairs)
    return replace(vpn, demands=tuple(demands))


def unpinned(vpn: Vpn) -> Vpn:
    demands = (replace(demand, pinned=()) if demand.pinned else demand for demand in vpn.demands)
    return replace(vpn, demands=tuple(demands))


def _candidates(vpn: Vpn, routes: Sequence[Route]) -> list[list[int]]:
    """For each route, the indices of the demands that it may belong to."""
    between: dict[frozenset[str], list[int]] = defaultdict(list)
    for index, demand in enumerate(vpn.demands):
        between[frozenset((demand.source, demand.target))].append(index)
    names = {demand.name for demand in vpn.demands if demand.name}
    candidates = []
    for number, route in enumerate(routes, start=1):
        indices = between[frozenset((route.source, route.target))]
        if route.name in names and not (indices := [i for i in indices if vpn.demands[i].name == route.name]):
            raise InputError(
                f"Route {number} is named '{route.name}' and joins '{route.source}' and '{route.target}', "
                "but the demand of that name has other ends."
            )
        candidates.append(indices)
    return candidates


def _in_order(vpn: Vpn, routes: Sequence[Route], candidates: Sequence[Sequence[int]]) -> list[int]:
    """Each route takes the first demand that is left; those with the least choice go first."""
    places: dict[int, int] = {}
    taken: set[int] = set()
    for at in sorted(range(len(routes)), key=lambda at: len(candidates[at])):
        route, index = routes[at], next((index for index in candidates[at] if index not in taken), None)
        if index is None:
            is_named = route.name and any(demand.name == route.name for demand in vpn.demands)
            raise InputError(
                f"Route {at + 1} joins '{route.source}' and '{route.target}', but the VPN has no demand left "
                + (f"with the name '{route.name}'. " if is_named else "between them. ")
                + "The VPN must list every line, the existing ones too."
            )
        places[at] = index
        taken.add(index)
    return [places[at] for at in range(len(routes))]
