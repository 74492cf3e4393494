"""Which routes touch each link, node and risk group, and so what they share."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.json_form import as_dict
from mcdpp.model import KIND_NAMES, Kind, Network, Promise, Route, Thing
from mcdpp.wording import counted, joined


@dataclass(frozen=True, slots=True)
class Shared:
    """A link, node or risk group that more than one route touches."""

    kind: Kind
    name: str
    demands: tuple[int, ...]
    extra_uses: int
    """Its routes less one; at a site, the routes that pass through."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def find_shared(network: Network, routes: Sequence[Route], promise: Promise) -> tuple[Shared, ...]:
    """All that `routes` share against the rules of this mode: links, then nodes, then risk groups."""
    kinds, sites = promise.kinds, sites_of(routes)
    shared = []
    for (kind, name), demands in demands_on(network, routes).items():
        extra_uses = len(demands) - 1
        if kind == "node" and name in sites:
            extra_uses = sum(name in routes[number - 1].nodes[1:-1] for number in demands)
        if kind in kinds and extra_uses:
            shared.append(Shared(kind, name, demands, extra_uses))
    return tuple(sorted(shared, key=lambda item: kinds.index(item.kind)))


def demands_on(network: Network, routes: Sequence[Route | None]) -> dict[Thing, tuple[int, ...]]:
    found: dict[Thing, dict[int, None]] = defaultdict(dict)
    for number, route in enumerate(routes, start=1):
        if route is None:
            continue
        for name in route.nodes:
            found["node", name][number] = None
        for link in map(network.require_link, route.links):
            found["link", link.id][number] = None
            for group in link.risk_groups:
                found["group", group][number] = None
    return {thing: tuple(numbers) for thing, numbers in found.items()}


def sites_of(routes: Sequence[Route]) -> set[str]:
    return {end for route in routes for end in (route.source, route.target)}


def tally(kinds: Sequence[Kind]) -> str:
    """'2 links and 1 node'."""
    return joined([counted(n, noun) for kind, noun in KIND_NAMES.items() if (n := kinds.count(kind))])
