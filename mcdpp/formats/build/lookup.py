"""Finds the nodes, links and paths of a network that a file names."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from mcdpp.formats.parsing.faults import listed, quoted
from mcdpp.formats.parsing.values.cells import as_text, gist
from mcdpp.model import InputError, Link, Network, Route


class Names:
    """A network that was drawn or built in code may hold names that no reader has tidied."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.guessed: list[str] = []
        """The links that were picked among parallel ones."""

    @cached_property
    def _nodes(self) -> dict[str, str]:
        names = self.network.node_by_name
        return {as_text(name): name for name in names} | {name: name for name in names}

    @cached_property
    def _links(self) -> dict[str, str]:
        ids = self.network.link_by_id
        return {as_text(link_id): link_id for link_id in ids} | {link_id: link_id for link_id in ids}

    @cached_property
    def _between(self) -> dict[frozenset[str], list[Link]]:
        between = defaultdict(list)
        for link in self.network.links:
            between[frozenset((link.source, link.target))].append(link)
        return between

    @cached_property
    def _risk_groups(self) -> dict[str, str]:
        groups = self.network.risk_groups
        return {gist(as_text(group)): group for group in groups} | {group: group for group in groups}

    def is_risk_group(self, text: str) -> bool:
        return text in self._risk_groups or gist(text) in self._risk_groups

    def risk_group(self, text: str) -> str:
        known = self._risk_groups
        return self.network.require_risk_group(known.get(text) or known.get(gist(text), text))

    def is_node(self, text: str) -> bool:
        return text in self._nodes

    def is_link(self, text: str) -> bool:
        return text in self._links

    def node(self, text: str) -> str:
        return self.network.require_node(self._nodes.get(text, text)).name

    def link(self, text: str) -> Link:
        return self.network.require_link(self._links.get(text, text))

    def route_by_links(self, texts: Sequence[str], source: str = "") -> Route:
        """The route from `source`, if that is either of its ends."""
        links = list(map(self.link, texts))
        first = links[0]
        starts_at_target = len(links) > 1 and first.source in (links[1].source, links[1].target)
        nodes = [first.target if starts_at_target else first.source]
        for link in links:
            if nodes[-1] not in (link.source, link.target):
                raise InputError(
                    f"the route breaks off at {quoted(nodes[-1])}: {quoted(link.id)} does not go on."
                )
            nodes.append(link.target if link.source == nodes[-1] else link.source)
        route = _route(nodes, links)
        return route.reversed() if route.target == source else route

    def route_by_nodes(self, texts: Sequence[str]) -> Route:
        nodes = list(map(self.node, texts))
        return _route(nodes, [self._link_between(*pair) for pair in pairwise(nodes)])

    def _link_between(self, here: str, there: str) -> Link:
        """Always the same of parallel links: a false alarm is better than a false promise."""
        links = self._between.get(frozenset((here, there)))
        ends = f"{quoted(here)} and {quoted(there)}"
        if not links:
            raise InputError(f"no link joins {ends}.")
        if len({frozenset(link.risk_groups) for link in links}) > 1:
            raise InputError(
                f"{listed(link.id for link in links)} all join {ends}, in different risk groups. "
                "Name the route's links instead of its nodes."
            )
        link = min(links, key=lambda link: (not link.in_service, link.cost))
        if len(links) > 1:
            self.guessed.append(link.id)
        return link


def _route(nodes: Sequence[str], links: Sequence[Link]) -> Route:
    if nodes[0] == nodes[-1]:
        raise InputError(f"the route starts and ends at {quoted(nodes[0])}; it needs two different sites.")
    cost = math.fsum(link.cost for link in links)
    return Route(nodes[0], nodes[-1], tuple(nodes), tuple(link.id for link in links), cost)
