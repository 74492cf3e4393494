"""Puts new nodes on the links of a network."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import count, pairwise
from statistics import median

import numpy as np

from mcdpp.geo.courses import Courses
from mcdpp.geo.feet import feet_on
from mcdpp.geo.globe import Line, Point
from mcdpp.geo.positions import link_lines
from mcdpp.model import Demand, Link, Network, Node, Vpn

Pieces = Mapping[str, tuple[str, ...]]
"""The ids of the pieces of each link that was split, from its source on."""
_SAME_NODE = 2.0
"""Metres within which a node that is there already will do."""


def unused(wish: str, taken: Container[str]) -> str:
    names = (wish if number == 1 else f"{wish} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)


def split_links(
    network: Network, places: Sequence[tuple[str, Point, str]]
) -> tuple[Network, list[str], Pieces]:
    """The network with a node at each place, the names of these nodes, and what became of the links.

    A place is a link's id, a point on that link, and a name for a new node. The pieces of a link share its
    cost, length and latency, and are called 'ID.1', 'ID.2' and so on.
    """
    lines = link_lines(network)
    index = {link.id: at for at, link in enumerate(network.links)}
    wanted = defaultdict(list)
    for at, (link_id, _, _) in enumerate(places):
        wanted[index[link_id]].append(at)
    nodes, ids, names = dict(network.node_by_name), set(index), [""] * len(places)
    pieces: dict[int, list[Link]] = {}
    for at, own in wanted.items():
        link, course = network.links[at], Courses([lines[at]])
        points, total = Courses([(places[i][1],) for i in own]), float(course.whole.end[0])
        feet = feet_on(points, np.arange(len(own)), course, np.zeros(len(own), np.intp))
        cuts = [(0.0, link.source)]
        for station, place in sorted(zip((foot.station for foot in feet), own, strict=True)):
            if total - station <= _SAME_NODE:
                names[place] = link.target
                continue
            if station - cuts[-1][0] > _SAME_NODE:
                name = unused(places[place][2], nodes)
                nodes[name] = Node(name, *course.point_at(station))
                cuts.append((station, name))
            names[place] = cuts[-1][1]
        if len(cuts) > 1:
            pieces[at] = _pieces(link, lines[at], course, [*cuts, (total, link.target)], ids)
    links = tuple(piece for at, link in enumerate(network.links) for piece in pieces.get(at, (link,)))
    return (
        replace(network, nodes=tuple(nodes.values()), links=links),
        names,
        {network.links[at].id: tuple(k.id for k in own) for at, own in pieces.items()},
    )


def carried_over(vpn: Vpn, network: Network, pieces: Pieces) -> Vpn:
    """The VPN with its rules on split links applied to their pieces, which are in `network`."""

    def mended(demand: Demand) -> Demand:
        here, pinned = demand.source, list[str]()
        for own in (pieces.get(link_id, (link_id,)) for link_id in demand.pinned):
            first, last = network.link_by_id[own[0]], network.link_by_id[own[-1]]
            pinned += own if first.source == here else own[::-1]
            here = last.target if first.source == here else first.source
        avoided = tuple(piece for link_id in demand.avoid_links for piece in pieces.get(link_id, (link_id,)))
        return replace(demand, pinned=tuple(pinned), avoid_links=avoided)

    return replace(vpn, demands=tuple(map(mended, vpn.demands)))


def usual_cost_per_km(network: Network) -> float:
    return median(
        [k.cost / km for k in network.links if not k.to_be_built and (km := network.length_of(k))] or [1.0]
    )


def _part_of(whole: float, start: float, end: float) -> float:
    """What lies between two shares of an amount, in figures that are short and still add up to it."""

    def up_to(share: float) -> float:
        return whole if share == 1 else min(whole, round(whole * share, 3 if whole >= 1 else 6))

    return float(f"{up_to(end) - up_to(start):.12g}")


def _pieces(
    link: Link, line: Line, course: Courses, cuts: list[tuple[float, str]], ids: set[str]
) -> list[Link]:
    pieces = []
    for number, ((start, source), (end, target)) in enumerate(pairwise(cuts), start=1):
        shares = start / cuts[-1][0], end / cuts[-1][0]
        ids.add(piece_id := unused(f"{link.id}.{number}", ids))
        pieces.append(
            replace(
                link,
                id=piece_id,
                source=source,
                target=target,
                cost=_part_of(link.cost, *shares),
                length=link.length and _part_of(link.length, *shares),
                latency=link.latency and _part_of(link.latency, *shares),
                geometry=link.geometry and course.part(0, line, start, end),
            )
        )
    return pieces
