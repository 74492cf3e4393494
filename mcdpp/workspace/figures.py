"""Figures that the pages show about a VPN and its routes."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from mcdpp.model import Link, Network, Route, Vpn
from mcdpp.workspace.layout import Layout, tidy


@dataclass(frozen=True, slots=True)
class Overload:
    """A site with more demands than links. Each route needs a link of its own there, so none can exist."""

    site: str
    demands: int
    links: int


@dataclass(frozen=True, slots=True)
class Premium:
    """A cost beside what it would be if routes were free to share."""

    cost: float
    cheapest: float

    @property
    def extra(self) -> float:
        return 0.0 if math.isclose(self.cost, self.cheapest, rel_tol=1e-12) else self.cost - self.cheapest

    @property
    def percent(self) -> float | None:
        return 100 * self.extra / self.cheapest if self.cheapest else None


def overloads(network: Network, vpn: Vpn) -> list[Overload]:
    links = Counter(end for link in network.links for end in (link.source, link.target))
    demands = Counter(end for demand in vpn.demands for end in (demand.source, demand.target))
    return [Overload(site, number, links[site]) for site, number in demands.items() if number > links[site]]


def premiums(routes: Sequence[Route], cheapest: Sequence[Route]) -> list[Premium]:
    return [Premium(route.cost, alone.cost) for route, alone in zip(routes, cheapest, strict=True)]


def total_premium(parts: Sequence[Premium]) -> Premium:
    return Premium(math.fsum(part.cost for part in parts), math.fsum(part.cheapest for part in parts))


def shared_links(routes: Sequence[Route]) -> tuple[str, ...]:
    uses = Counter(link for route in routes for link in route.links)
    return tuple(link for link, number in uses.items() if number > 1)


def link_length(link: Link, given: Layout) -> float | None:
    """The stated length, or else the distance between the ends if both have a position."""
    if link.length is None and link.source in given.positions and link.target in given.positions:
        return tidy(given.distance(link.source, link.target))
    return link.length


def route_length(route: Route, network: Network, given: Layout) -> float | None:
    lengths = [link_length(network.link_by_id[link_id], given) for link_id in route.links]
    return None if None in lengths else math.fsum(filter(None, lengths))
