"""Takes lead-ins out of a network again, and mends the links that were split for them."""

import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from mcdpp.model import Link, Network, Node

JOINT = re.compile(r".+ joint( \(\d+\))?")
"""The name of a node that was put on a link for a lead-in."""


def lead_ins_by_site(network: Network) -> dict[str, list[Link]]:
    """The sites that are off the network: nothing but straight lead-ins starts or ends there."""
    found = defaultdict(list)
    for link in network.links:
        if link.to_be_built and len(link.geometry) == 2 and " lead-in " in link.id:
            found[link.source].append(link)
    own = {link.id for links in found.values() for link in links}
    joined = {end for k in network.links if k.id not in own for end in (k.source, k.target)} if own else ()
    return {site: links for site, links in found.items() if site not in joined}


def without_idle_joints(
    network: Network, spared_nodes: Container[str], spared_links: Container[str]
) -> Network:
    """A joint that no lead-in reaches goes, unless the two sides of it have come to differ."""
    joints = [n for n in network.nodes if JOINT.fullmatch(n.name) and n.name not in spared_nodes]
    links, at_joint = dict(enumerate(network.links)), {node.name: set[int]() for node in joints}
    for at, link in links.items():
        for end in at_joint.keys() & (link.source, link.target):
            at_joint[end].add(at)
    gone = set()
    for node in reversed(joints):  # The latest first, so that each piece gets back the id that it had.
        sides = sorted(at_joint[node.name], key=lambda at: links[at].source == node.name)
        if len(sides) != 2 or not _is_idle(node, links[sides[0]], links[sides[1]], spared_links):
            continue
        before, after = links[sides[0]], links.pop(sides[1])
        stem = before.id.rpartition(".")[0]
        is_whole = stem and not any(
            k is not before and (k.id == stem or k.id.startswith(f"{stem}.")) for k in links.values()
        )
        links[sides[0]] = _merged(before, after, stem if is_whole else before.id)
        if after.target in at_joint:
            at_joint[after.target] ^= set(sides)
        gone.add(node.name)
    nodes = tuple(node for node in network.nodes if node.name not in gone)
    return replace(network, nodes=nodes, links=tuple(links.values())) if gone else network


def _is_idle(node: Node, before: Link, after: Link, spared: Container[str]) -> bool:
    alike = ("risk_groups", "in_service", "capacity", "to_be_built")
    return (
        node == Node(node.name, node.lon, node.lat)
        and before.target == node.name == after.source
        and before.source != after.target
        and all(link.geometry and link.id not in spared for link in (before, after))
        and all(getattr(before, field) == getattr(after, field) for field in alike)
    )


def _merged(before: Link, after: Link, link_id: str) -> Link:
    def total(one: float | None, other: float | None) -> float | None:
        return None if one is None or other is None else round(one + other, 9)

    return replace(
        before,
        id=link_id,
        target=after.target,
        cost=round(before.cost + after.cost, 9),
        length=total(before.length, after.length),
        latency=total(before.latency, after.latency),
        geometry=(*before.geometry, *after.geometry[1:]),
    )
