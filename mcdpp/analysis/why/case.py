"""The problem that is being explained."""

from collections.abc import Collection, Iterable, Mapping, Sequence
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
    def has_capacities(self) -> bool:
        """Whether bandwidth can bind."""
        is_stated = any(demand.bandwidth for demand in self.vpn.demands)
        return is_stated and any(link.capacity is not None for link in self.links)

    def diversity_groups_among(self, numbers: Sequence[int]) -> tuple[str, ...]:
        """Those that keep some of these demands apart."""
        chosen, groups = set(numbers), self.vpn.diversity_groups
        return tuple(name for name, members in groups.items() if len(chosen.intersection(members)) > 1)

    def hops_from(self, start: str, closed_links: Collection[str] = ()) -> dict[str, int]:
        hops, queue = {start: 0}, [start]
        for node in queue:
            for neighbour, link in self.around[node]:
                if neighbour not in hops and link.id not in closed_links:
                    hops[neighbour] = hops[node] + 1
                    queue.append(neighbour)
        return hops

    def separated(
        self,
        demands: Mapping[int, Demand],
        nodes: Iterable[str] = (),
        links: Iterable[str] = (),
        risk_groups: Iterable[str] = (),
    ) -> tuple[int, ...]:
        """Those of `demands` that have no path without these. A demand may still end at a closed node."""
        closed_nodes, closed_links, around = set(nodes), set(links), self.around
        for name in risk_groups:
            closed_links.update(self.network.risk_groups[name])
            closed_nodes.update(self.network.risk_group_nodes.get(name, ()))
        part = {node: node for node in closed_nodes}
        for start in around:
            if start not in part:
                part[start], queue = start, [start]
                for node in queue:
                    for neighbour, link in around[node]:
                        if neighbour not in part and link.id not in closed_links:
                            part[neighbour] = start
                            queue.append(neighbour)

        def neighbours(node: str) -> list[str]:
            return [neighbour for neighbour, link in around[node] if link.id not in closed_links]

        def is_joined(demand: Demand) -> bool:
            first, last = neighbours(demand.source), neighbours(demand.target)
            reached = {part[node] for node in first if node not in closed_nodes}
            return demand.target in first or any(part[node] in reached for node in last)

        return tuple(number for number, demand in demands.items() if not is_joined(demand))
