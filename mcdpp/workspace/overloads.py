"""Sites with too few links for the promise, which can be told without a solve."""

from collections import Counter
from dataclasses import dataclass

from mcdpp.model import Network, Promise, Vpn


@dataclass(frozen=True, slots=True)
class Overload:
    """More lines of one set end at the site than its links in service may carry, so no routing exists."""

    site: str
    demands: int
    links: int
    at_most: int = 1
    """Of these lines on one link."""
    diversity_group: str = ""


def overloads(network: Network, vpn: Vpn, promise: Promise) -> list[Overload]:
    """One for each such site."""
    usable = filter(network.is_usable, network.links)
    links = Counter(end for link in usable for end in (link.source, link.target))
    found: dict[str, Overload] = {}
    for lines in promise.line_sets(vpn):
        demands = (vpn.demands[number - 1] for number in lines.demands)
        for site, number in Counter(end for d in demands for end in (d.source, d.target)).items():
            if number > lines.at_most * links[site]:
                overload = Overload(site, number, links[site], lines.at_most, lines.diversity_group)
                found.setdefault(site, overload)
    return list(found.values())
