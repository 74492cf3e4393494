"""Places where a drawing stops short of a line that it probably joins on the ground."""

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely

from mcdpp.geo.courses import Courses
from mcdpp.geo.drawing.joints import DETOUR
from mcdpp.geo.feet import Foot, feet_on, feet_within
from mcdpp.geo.globe import Floats, Point, facing, norm
from mcdpp.geo.partition import Partition
from mcdpp.geo.positions import link_lines, node_points
from mcdpp.geo.separate_parts import find_parts
from mcdpp.geo.splitting import split_links, unused, usual_cost_per_km
from mcdpp.model import Link, Network

_NEAR = 1_000.0
"""Metres within which every dead end is looked at."""
_LINKS_LOOKED_AT = 8
_MOST_NODES_SEARCHED = 100
_PARTS_LOOKED_AT = 25
"""The longest parts get a gap however wide it is."""


@dataclass(frozen=True)
class Gap:
    node: str
    """Where it starts. This names the gap."""
    link: str
    start: Point
    end: Point
    metres: float
    kind: Literal["part", "ring", "site"]
    """Closing it joins two parts, closes a ring, or brings in a node that no link reaches."""
    joins_km: float
    """The length of the smaller of the two parts."""


def find_gaps(network: Network) -> tuple[Gap, ...]:
    """The most useful first. Those between parts are the narrowest that join them, and no more."""
    points, lines = node_points(network), link_lines(network)
    if not lines:
        return ()
    parts = find_parts(network)
    part_of = {name: at for at, part in enumerate(parts) for name in part.nodes}
    names, links = list(points), [network.links[at] for at in lines]
    nodes, courses = Courses([(point,) for point in points.values()]), Courses(list(lines.values()))
    ways: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for link, metres in zip(links, (courses.whole.end - courses.whole.start).tolist(), strict=True):
        ways[link.source].append((metres, link.target))
        ways[link.target].append((metres, link.source))
    loose = [at for at, name in enumerate(names) if len({other for _, other in ways[name]}) < 2]
    near = feet_within(Courses([(points[names[at]],) for at in loose]), courses, _NEAR, _LINKS_LOOKED_AT)
    feet = [foot._replace(point=loose[foot.point]) for foot in near]
    if len(parts) > 1:
        sides = [part_of[name] for name in names], [part_of[link.source] for link in links]
        feet += _between_parts(nodes, courses, *sides)
    gaps: dict[str, Gap] = {}
    joined: Partition[int] = Partition()
    for foot in sorted(feet):
        name, link = names[foot.point], links[foot.line]
        if name in gaps or name in (link.source, link.target):
            continue
        here, there = part_of[name], part_of[link.source]
        onward = foot.station - courses.whole.start[foot.line], courses.whole.end[foot.line] - foot.station
        goals = dict(zip((link.source, link.target), onward, strict=True))
        if here == there:
            if _is_within(ways, name, goals, DETOUR * max(foot.metres, _NEAR / 10)):
                continue
        elif not joined.join(here, there):
            continue
        gaps[name] = Gap(
            name,
            link.id,
            points[name],
            courses.point_at(foot.station),
            round(foot.metres, 1),
            "ring" if here == there else "part" if parts[here].links else "site",
            0.0 if here == there else round(min(parts[here].km, parts[there].km), 3),
        )
        for end, metres in goals.items():  # So that the dead end on the other side sees no gap any more.
            ways[name].append((foot.metres + metres, end))
            ways[end].append((foot.metres + metres, name))
    return tuple(sorted(gaps.values(), key=lambda gap: (-gap.joins_km, gap.kind, gap.metres)))


def close_gaps(network: Network, gaps: Sequence[Gap]) -> Network:
    """Each gap becomes a link at the usual cost of a km. It is not drawn, since nobody knows its course."""
    rate = usual_cost_per_km(network)
    network, ends, _ = split_links(network, [(gap.link, gap.end, f"Joint at {gap.node}") for gap in gaps])
    links = dict(network.link_by_id)
    for gap, end in zip(gaps, ends, strict=True):
        link_id, km = unused(f"Gap at {gap.node}", links), round(gap.metres / 1000, 3)
        links[link_id] = Link(link_id, gap.node, end, round(km * rate, 3), km, cost_is_estimate=True)
    return replace(network, links=tuple(links.values()))


def _between_parts(nodes: Courses, lines: Courses, of_node: list[int], of_line: list[int]) -> list[Foot]:
    """Candidates are picked on a stereographic map, and then measured."""
    axes = facing(nodes.places)

    def flat(places: Floats) -> Floats:
        turned = places / norm(places)[:, None] @ axes
        return np.asarray(turned[:, :2] / np.maximum(1 + turned[:, 2:], 1e-9))

    dots = shapely.points(flat(nodes.places))
    sizes = lines.last - lines.first + 1
    strokes = shapely.linestrings(flat(lines.places), indices=np.repeat(np.arange(len(sizes)), sizes))
    node_part, line_part = np.array(of_node), np.array(of_line)
    alone = np.flatnonzero(~np.isin(node_part, line_part))
    point, line = shapely.STRtree(strokes).query_nearest(dots[alone], all_matches=False)
    pairs = [(alone[point], line)]
    for part in np.unique(line_part)[1:_PARTS_LOOKED_AT]:
        # Towards the longer parts, so that all end up joined to the longest.
        own, longer = np.flatnonzero(node_part == part), np.flatnonzero(line_part < part)
        point, line = shapely.STRtree(strokes[longer]).query_nearest(dots[own], all_matches=False)
        pairs.append((own[point], longer[line]))
        longer, own = np.flatnonzero(node_part < part), np.flatnonzero(line_part == part)
        line, point = shapely.STRtree(dots[longer]).query_nearest(strokes[own], all_matches=False)
        pairs.append((longer[point], own[line]))
    point, line = map(np.concatenate, zip(*pairs, strict=True))
    return feet_on(nodes, point, lines, line)


def _is_within(
    ways: dict[str, list[tuple[float, str]]], start: str, goals: dict[str, float], reach: float
) -> bool:
    queue, seen = [(0.0, start)], set[str]()
    while queue:
        metres, here = heapq.heappop(queue)
        if metres + goals.get(here, math.inf) <= reach:
            return True
        if len(seen) > _MOST_NODES_SEARCHED:
            return True  # In a mesh this dense, one more ring is of no use.
        if here not in seen:
            seen.add(here)
            for step, there in ways[here]:
                if metres + step <= reach:
                    heapq.heappush(queue, (metres + step, there))
    return False
