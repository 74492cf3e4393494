"""Figures that the pages show about a network, a VPN and its routes."""

import math
from collections import Counter
from dataclasses import dataclass

from mcdpp.model import Network, Route, Vpn


@dataclass(frozen=True, slots=True)
class Overload:
    """A site with more demands than links in service. Each route needs one of its own, so none can exist."""

    site: str
    demands: int
    links: int


def overloads(network: Network, vpn: Vpn) -> list[Overload]:
    usable = filter(network.is_usable, network.links)
    links = Counter(end for link in usable for end in (link.source, link.target))
    demands = Counter(end for demand in vpn.demands for end in (demand.source, demand.target))
    return [Overload(site, number, links[site]) for site, number in demands.items() if number > links[site]]


def route_length(route: Route, network: Network) -> float | None:
    lengths = [network.length_of(network.link_by_id[link_id]) for link_id in route.links]
    return None if None in lengths else math.fsum(filter(None, lengths))


def risk_groups(network: Network) -> dict[str, list[str]]:
    """The ids of each group's links, in order of first mention."""
    groups: dict[str, list[str]] = {}
    for link in network.links:
        for group in link.risk_groups:
            groups.setdefault(group, []).append(link.id)
    return groups
