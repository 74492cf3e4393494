"""Sites with too few links, which can be told without a solve."""

from collections import Counter
from dataclasses import dataclass

from mcdpp.model import Network, Vpn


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
