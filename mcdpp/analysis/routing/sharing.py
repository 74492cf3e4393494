"""Which routes touch each link, node and risk group, and so what they share."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from mcdpp.analysis.json_form import as_dict
from mcdpp.model import KIND_NAMES, Kind, Network, Promise, Route, Thing, Vpn
from mcdpp.wording import counted, joined, named

_MOST_NAMED = 3


@dataclass(frozen=True, slots=True)
class Shared:
    """A link, node or risk group that more routes of one set touch than the promise allows."""

    kind: Kind
    name: str
    demands: tuple[int, ...]
    extra_uses: int
    """The routes that are too many. At a site, those that end there count first, and are never too many."""
    diversity_group: str = field(default="", repr=False)
    """The group whose lines share it; empty if it is the cap on all lines that is broken."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def find_shared(network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise) -> tuple[Shared, ...]:
    """All that `routes` share against `promise`: links, then nodes, then risk groups."""
    kinds, shared = promise.kinds, []
    touched = [things_touched(network, route) for route in routes]
    for lines in promise.line_sets(vpn):
        users: dict[Thing, list[int]] = defaultdict(list)
        ending: Counter[Thing] = Counter()
        for number in lines.demands if routes else ():
            route = routes[number - 1]
            ending.update((("node", route.source), ("node", route.target)))
            for thing in touched[number - 1]:
                users[thing].append(number)
        for thing, numbers in users.items():
            if thing[0] in kinds and (extra_uses := len(numbers) - max(lines.at_most, ending[thing])) > 0:
                shared.append(Shared(*thing, tuple(numbers), extra_uses, lines.diversity_group))
    return tuple(sorted(shared, key=lambda item: kinds.index(item.kind)))


def things_touched(network: Network, route: Route) -> list[Thing]:
    """Its nodes, its links, and the risk groups of these but for those of its two ends."""
    things: list[Thing] = [("node", name) for name in route.nodes]
    for link in map(network.require_link, route.links):
        things.append(("link", link.id))
        things += (("group", group) for group in link.risk_groups)
    for node in map(network.require_node, route.nodes[1:-1]):
        things += (("group", group) for group in node.risk_groups)
    return list(dict.fromkeys(things))


def demands_on(network: Network, routes: Sequence[Route | None]) -> dict[Thing, tuple[int, ...]]:
    found: dict[Thing, list[int]] = defaultdict(list)
    for number, route in enumerate(routes, start=1):
        for thing in things_touched(network, route) if route else ():
            found[thing].append(number)
    return {thing: tuple(numbers) for thing, numbers in found.items()}


def is_part_of(network: Network, thing: Thing) -> bool:
    kind, name = thing
    if kind == "group":
        return name in network.risk_groups
    return name in (network.link_by_id if kind == "link" else network.node_by_name)


def tightest_cap(network: Network, routes: Sequence[Route], promise: Promise) -> int:
    """The least `at_most` that `routes` keep, for the kinds of failure that `promise` covers."""
    passed, kinds = {name for route in routes for name in route.nodes[1:-1]}, promise.kinds
    loads = (
        len(numbers)
        for (kind, name), numbers in demands_on(network, routes).items()
        if kind in kinds and (kind != "node" or name in passed)
    )
    return max(loads, default=1)


def sites_of(routes: Sequence[Route]) -> set[str]:
    return {end for route in routes for end in (route.source, route.target)}


def sharing_text(shared: Sequence[Shared], promise: Promise) -> str:
    """'2 links within diversity group 'Kiel''. What breaks several sets counts once."""
    things = tally([kind for kind, _ in {(item.kind, item.name) for item in shared}])
    names = list(dict.fromkeys(item.diversity_group for item in shared))
    limits = []
    if groups := list(filter(None, names)):
        few = len(groups) <= _MOST_NAMED
        limits.append(
            f"within {named('diversity group', groups) if few else counted(len(groups), 'diversity group')}"
        )
    if "" in names and promise.at_most:
        limits.append(f"beyond the cap of {counted(promise.at_most, 'line')}")
    return f"{things} {' or '.join(limits)}".strip()


def tally(kinds: Sequence[Kind]) -> str:
    """'2 links and 1 node'."""
    return joined([counted(n, noun) for kind, noun in KIND_NAMES.items() if (n := kinds.count(kind))])
