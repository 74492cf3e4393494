"""The separate parts of a network."""

from collections import defaultdict
from dataclasses import dataclass

from mcdpp.geo.partition import Partition
from mcdpp.model import Network


@dataclass(frozen=True)
class Part:
    nodes: tuple[str, ...]
    links: tuple[str, ...]
    """Empty for a node that no link reaches."""
    km: float


def find_parts(network: Network) -> tuple[Part, ...]:
    """The longest first. Links count whether in service or not."""
    joined: Partition[str] = Partition()
    for link in network.links:
        joined.join(link.source, link.target)
    nodes, links = defaultdict(list), defaultdict(list)
    for node in network.nodes:
        nodes[joined.root(node.name)].append(node.name)
    for link in network.links:
        links[joined.root(link.source)].append(link)
    parts = [
        Part(
            tuple(names),
            tuple(k.id for k in links[root]),
            sum(network.length_of(k) or 0 for k in links[root]),
        )
        for root, names in nodes.items()
    ]
    return tuple(sorted(parts, key=lambda part: (-part.km, -len(part.nodes))))
