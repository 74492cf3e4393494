"""The course of each link in a picture, and a lane on it for each line, so that none hides another."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from mcdpp.model import Link, Network, Route
from mcdpp.report.viewport import Frame, Point
from mcdpp.workspace.layout import Layout

_MOST_FULL_LANES = 7
_THINNEST_LINE = 0.1


def courses_in(network: Network, layout: Layout, frame: Frame) -> dict[str, list[Point]]:
    """Each usable link's points from source to target. Parallel links bow apart."""
    bundles: dict[frozenset[str], list[Link]] = defaultdict(list)
    for link in filter(network.is_usable, network.links):
        bundles[frozenset((link.source, link.target))].append(link)
    courses = {}
    for bundle in bundles.values():
        for rank, link in enumerate(bundle):
            bends = link.geometry if layout.on_map else ()
            positions = (layout.positions[link.source], *bends, layout.positions[link.target])
            course = _thinned(list(map(frame.place, positions)))
            bow = 14 * (rank - (len(bundle) - 1) / 2) * (1 if link.source < link.target else -1)
            courses[link.id] = _bowed(course[0], course[-1], bow) if bow and not bends else course
    return courses


def lane_width(routes: Sequence[Route], widest: float) -> float:
    """Lines get thinner where many run together."""
    busiest = max(Counter(link_id for route in routes for link_id in route.links).values())
    return round(max(_THINNEST_LINE, widest * min(1, _MOST_FULL_LANES / busiest)), 2)


def side_by_side(
    network: Network, routes: Sequence[Route], courses: dict[str, list[Point]], width: float
) -> list[list[Point]]:
    """Each route's points. Lanes count from the left of a link's first line, so that they seldom cross."""
    load = Counter(link_id for route in routes for link_id in route.links)
    drawn: Counter[str] = Counter()
    first_start: dict[str, str] = {}
    lines: list[list[Point]] = []
    for route in routes:
        lines.append([])
        for start, link_id in zip(route.nodes, route.links, strict=False):
            course = courses[link_id][:: 1 if network.link_by_id[link_id].source == start else -1]
            side = 1 if first_start.setdefault(link_id, start) == start else -1
            lines[-1] += _shifted(course, side * width * (drawn[link_id] - (load[link_id] - 1) / 2))
            drawn[link_id] += 1
    return lines


def _thinned(course: list[Point]) -> list[Point]:
    """Without the bends that are too small to see."""
    kept = course[:1]
    for point in course[1:-1]:
        if min(math.dist(point, kept[-1]), math.dist(point, course[-1])) > 2:
            kept.append(point)
    return [*kept, course[-1]]


def _shifted(course: Sequence[Point], distance: float) -> list[Point]:
    before, after = [course[0], *course[:-1]], [*course[1:], course[-1]]
    shifts = (_sideways(a, b, distance) for a, b in zip(before, after, strict=True))
    return [(x + dx, y + dy) for (x, y), (dx, dy) in zip(course, shifts, strict=True)]


def _bowed(start: Point, end: Point, depth: float) -> list[Point]:
    dx, dy = _sideways(start, end, 4 * depth)
    (x, y), across, up = start, end[0] - start[0], end[1] - start[1]
    shares = (step / 12 for step in range(13))
    return [(x + t * (across + (1 - t) * dx), y + t * (up + (1 - t) * dy)) for t in shares]


def _sideways(start: Point, end: Point, distance: float) -> Point:
    factor = distance / (math.dist(start, end) or 1)
    return (start[1] - end[1]) * factor, (end[0] - start[0]) * factor
