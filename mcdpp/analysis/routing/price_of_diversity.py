"""The price of diversity: what routes cost beyond the shortest paths, which are free to share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.in_use.matching import unpinned
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.costs import difference
from mcdpp.check import route_faults
from mcdpp.model import InputError, Network, Route, Vpn
from mcdpp.model.lines import require_routes_of


@dataclass(frozen=True, slots=True)
class Premium:
    """A cost beside what it would be if routes were free to share."""

    cost: float
    cheapest: float

    @property
    def extra(self) -> float:
        return difference(self.cost, self.cheapest)

    @property
    def percent(self) -> float | None:
        return 100 * self.extra / self.cheapest if self.cheapest else None

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "extra", "percent")


@dataclass(frozen=True, slots=True)
class DiversityPrice:
    per_demand: tuple[Premium, ...]
    cheapest_routes: tuple[Route, ...]

    @property
    def total(self) -> Premium:
        parts = self.per_demand
        return Premium(math.fsum(part.cost for part in parts), math.fsum(part.cheapest for part in parts))

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "total")


def price_of_diversity(network: Network, vpn: Vpn, routes: Sequence[Route]) -> DiversityPrice:
    """Set each route beside its shortest path, which keeps its demand's rules, a pin aside."""
    require_routes_of(vpn, routes)
    if faults := route_faults(network, vpn, routes):
        raise InputError(faults[0])
    cheapest = tuple(filter(None, shortest_paths(network, vpn)))
    parts = (Premium(route.cost, alone.cost) for route, alone in zip(routes, cheapest, strict=True))
    return DiversityPrice(tuple(parts), cheapest)


def shortest_paths(network: Network, vpn: Vpn) -> tuple[Route | None, ...]:
    """What a routing is compared with. With its pins, a live VPN would be compared with itself."""
    from mcdpp import solver

    return solver.cheapest_routes(network, unpinned(vpn))


def shortest_or_given(network: Network, vpn: Vpn, routes: Sequence[Route]) -> tuple[Route, ...]:
    """A route in use today may be the only one, and break a rule."""
    require_routes_of(vpn, routes)
    return tuple(alone or route for alone, route in zip(shortest_paths(network, vpn), routes, strict=True))
