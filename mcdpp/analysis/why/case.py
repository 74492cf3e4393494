"""The problem that is being explained, and the time that is left for it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from mcdpp.model import Demand, Link, Network, Promise, Vpn


@dataclass(frozen=True)
class Case:
    network: Network
    vpn: Vpn
    promise: Promise

    @cached_property
    def demands(self) -> dict[int, Demand]:
        return dict(enumerate(self.vpn.demands, start=1))

    @cached_property
    def links(self) -> list[Link]:
        """Those that can be used."""
        return list(filter(self.network.is_usable, self.network.links))

    @cached_property
    def around(self) -> dict[str, list[tuple[str, Link]]]:
        """Each node's neighbours, with the usable link to each."""
        around: dict[str, list[tuple[str, Link]]] = {name: [] for name in self.network.node_by_name}
        for link in self.links:
            around[link.source].append((link.target, link))
            around[link.target].append((link.source, link))
        return around

    @cached_property
    def walls(self) -> frozenset[str]:
        """The nodes that no route may pass."""
        return frozenset(self.vpn.sites if self.promise.disjoint == "node" else ())

    def hops_from(self, start: str) -> dict[str, int]:
        hops, queue = {start: 0}, [start]
        for node in queue:
            for neighbour, _ in self.around[node]:
                if neighbour not in hops:
                    hops[neighbour] = hops[node] + 1
                    queue.append(neighbour)
        return hops

    def separated(
        self, nodes: Collection[str] = (), links: Collection[str] = (), groups: Iterable[str] = ()
    ) -> tuple[int, ...]:
        """The demands that have no path without these. A demand may still end at one of `nodes`."""
        nodes, links, closed_groups = set(nodes), set(links), set(groups)

        def neighbours(node: str) -> list[str]:
            return [
                neighbour
                for neighbour, link in self.around[node]
                if link.id not in links and closed_groups.isdisjoint(link.risk_groups)
            ]

        part = {node: node for node in nodes}
        for start in self.around:
            if start not in part:
                part[start], queue = start, [start]
                for node in queue:
                    for neighbour in neighbours(node):
                        if neighbour not in part:
                            part[neighbour] = start
                            queue.append(neighbour)

        def is_joined(demand: Demand) -> bool:
            first, last = neighbours(demand.source), neighbours(demand.target)
            reached = {part[node] for node in first if node not in nodes}
            return demand.target in first or any(part[node] in reached for node in last)

        return tuple(number for number, demand in self.demands.items() if not is_joined(demand))
