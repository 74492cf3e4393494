"""Measures how near diverse lines come on the ground, and checks that against a separation."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from mcdpp.model import Network, Promise, Route
from mcdpp.model.closeness import NEAR_METRES, Approach, Closeness
from mcdpp.wording import distance

Sets = Sequence[Collection[int]]
"""The numbers of the lines that are diverse from each other."""


def separation_faults(network: Network, routes: Sequence[Route], sets: Sets, promise: Promise) -> list[str]:
    if not promise.separation:
        return []
    nearest: dict[tuple[int, int], Approach] = {}
    for approach in contacts(network, routes, sets, promise):
        nearest.setdefault(approach.demands, approach)
    return [
        f"Routes {one}, {other} {approach.finding}, but must stay {distance(promise.separation)} apart."
        for (one, other), approach in nearest.items()
    ]


def contacts(network: Network, routes: Sequence[Route], sets: Sets, promise: Promise) -> Iterator[Approach]:
    """The places where the separation is broken; for each two lines the nearest first."""
    if not _is_drawn(network, routes):
        return
    from mcdpp.check.ground import Ground

    ground, limit = Ground(network, routes, promise.site_radius), _lenient(promise.separation or 0)
    for pair in _pairs(sets):
        if ground.at_least(*pair) < limit:
            yield from ground.approaches(*pair, limit)


def measure(network: Network, routes: Sequence[Route], sets: Sets, promise: Promise) -> Closeness | None:
    """None if no lines are diverse; or if nothing is drawn, and no separation was asked for."""
    is_drawn = _is_drawn(network, routes)
    if not routes or not (is_drawn or promise.separation) or not (pairs := _pairs(sets)):
        return None
    limit, closest, too_near = promise.separation or NEAR_METRES, None, []
    if is_drawn:
        from mcdpp.check.ground import Ground

        ground = Ground(network, routes, promise.site_radius)
        for least, one, other in sorted((ground.at_least(*pair), *pair) for pair in pairs):
            within = max(limit, closest.metres) if closest else math.inf
            if least >= within:
                break
            if found := next(ground.approaches(one, other, within), None):
                if found.metres < _lenient(limit):
                    too_near.append(
                        found := replace(found, together_km=ground.together_km(one, other, limit))
                    )
                closest = closest if closest and closest.metres <= found.metres else found
    too_near.sort(key=lambda approach: (-approach.together_km, approach.demands))
    unchecked = tuple(_unchecked_percent(network, route) for route in routes)
    return Closeness(limit, promise.site_radius, closest, tuple(too_near), unchecked)


def _lenient(metres: float) -> float:
    """Two ways of measuring differ by millimetres. Lines that touch are too near by any measure."""
    return max(metres - 0.03 - 1e-6 * metres, metres / 2 if metres >= 0.05 else 0)


def _pairs(sets: Iterable[Collection[int]]) -> list[tuple[int, int]]:
    return sorted({pair for numbers in sets for pair in combinations(sorted(numbers), 2)})


def _is_drawn(network: Network, routes: Sequence[Route]) -> bool:
    links = network.link_by_id
    return network.has_courses and any(links[link_id].geometry for route in routes for link_id in route.links)


def _unchecked_percent(network: Network, route: Route) -> float:
    links = [network.link_by_id[link_id] for link_id in route.links]
    if all(link.geometry for link in links):
        return 0.0
    lengths = [network.length_of(link) for link in links]
    weights = [1.0 if None in lengths or not any(lengths) else length or 0.0 for length in lengths]
    unknown = math.fsum(weight for weight, link in zip(weights, links, strict=True) if not link.geometry)
    # Rounded up, so that 0 means none of it.
    return max(math.ceil(1000 * unknown / math.fsum(weights) - 1e-9), 1) / 10
