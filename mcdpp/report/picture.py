"""The geometry of a report's map. The template turns it into SVG, and escapes the names."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from mcdpp.analysis import Shared
from mcdpp.analysis.sharing import sites_of
from mcdpp.model import Link, Network, Route
from mcdpp.report.labels import Label, Room, along
from mcdpp.report.viewport import WIDTH, Frame, Point, path_of
from mcdpp.workspace.layout import Layout, full_layout

PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"),
    *("#9070F0", "#A03070", "#B0C070", "#805030", "#F03060", "#7040C0"),
)
"""Six colours of Okabe and Ito, then six that stay far from them in each kind of colour blindness."""

_NEAR = 30
_CROWDED_FROM_SITES = 25
_MOST_NAMED_NODES = 45
_WHOLE_UP_TO_NODES = 40
"""A larger network is cropped to the routes."""


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    font_size: float
    line_width: float
    countries: list[str]
    network: str
    routes: list[str]
    colours: list[str]
    shared_links: str
    shared_nodes: list[Point]
    sites: list[Point]
    passed_nodes: list[Point]
    site_names: list[Label]
    node_names: list[Label]
    badges: list[Label]


def draw(network: Network, routes: Sequence[Route], shared: Sequence[Shared]) -> Picture:
    layout = full_layout(network)
    on_routes = dict.fromkeys(node for route in routes for node in route.nodes)
    used = [network.link_by_id[link_id] for route in routes for link_id in route.links]
    framed = network.node_by_name if len(network.nodes) <= _WHOLE_UP_TO_NODES else on_routes
    bends = [point for link in used for point in link.geometry] if layout.on_map else []
    frame = Frame.around([*map(layout.positions.__getitem__, framed), *bends], layout.on_map)
    spot = {name: frame.place(position) for name, position in layout.positions.items()}
    courses = _courses(network, layout, frame)
    sites = sorted(sites_of(routes))
    passed = [name for name in on_routes if name not in sites]
    font_size, line_width = (10.5, 2.4) if len(sites) >= _CROWDED_FROM_SITES else (13.5, 3.6)
    lines = _side_by_side(network, routes, courses, line_width)

    room = Room(frame.height)
    for line in lines:
        room.cross(line)
    for name in sites:
        room.take((spot[name], 5, 5))
    site_names = [room.name(name, spot[name], font_size, 9, needed=True) for name in sites]
    named = passed if len(on_routes) <= _MOST_NAMED_NODES else []
    for name in named:
        room.take((spot[name], 3, 3))
    badges = [room.badge(str(number), line, font_size) for number, line in enumerate(lines, start=1)]
    node_names = [room.name(name, spot[name], font_size - 2, 7, needed=False) for name in named]

    things = {(item.kind, item.name) for item in shared}
    at_risk = [k for k in used if things & {("link", k.id), *(("group", group) for group in k.risk_groups)}]
    return Picture(
        WIDTH,
        frame.height,
        font_size,
        line_width,
        countries=list(frame.countries()),
        network="".join(path_of(course) for course in courses.values() if frame.shows(course)),
        routes=list(map(path_of, lines)),
        colours=_colours(lines),
        shared_links="".join(path_of(courses[link.id]) for link in at_risk),
        shared_nodes=[spot[item.name] for item in shared if item.kind == "node"],
        sites=[spot[name] for name in sites],
        passed_nodes=[spot[name] for name in named],
        site_names=list(filter(None, site_names)),
        node_names=list(filter(None, node_names)),
        badges=badges,
    )


def _colours(lines: Sequence[Sequence[Point]]) -> list[str]:
    """Lines that come near each other differ, as far as the palette goes."""
    in_cell: dict[Point, set[str]] = defaultdict(set)
    uses: Counter[str] = Counter()
    colours = []
    for line in lines:
        cells = {(x // _NEAR, y // _NEAR) for x, y in along(line, _NEAR / 2)}
        around = {(x + across, y + up) for x, y in cells for across, up in product((-1, 0, 1), repeat=2)}
        met = Counter(colour for cell in around for colour in in_cell[cell])
        colours.append(min(PALETTE, key=lambda colour: (met[colour], uses[colour])))
        uses[colours[-1]] += 1
        for cell in cells:
            in_cell[cell].add(colours[-1])
    return colours


def _courses(network: Network, layout: Layout, frame: Frame) -> dict[str, list[Point]]:
    """Each usable link's points from source to target. Parallel links bow apart."""
    bundles: dict[frozenset[str], list[Link]] = defaultdict(list)
    for link in filter(network.is_usable, network.links):
        bundles[frozenset((link.source, link.target))].append(link)
    courses = {}
    for bundle in bundles.values():
        for rank, link in enumerate(bundle):
            bends = link.geometry if layout.on_map else ()
            positions = (layout.positions[link.source], *bends, layout.positions[link.target])
            course = list(map(frame.place, positions))
            bow = 14 * (rank - (len(bundle) - 1) / 2) * (1 if link.source < link.target else -1)
            courses[link.id] = _bowed(course[0], course[-1], bow) if bow and not bends else course
    return courses


def _side_by_side(
    network: Network, routes: Sequence[Route], courses: dict[str, list[Point]], line_width: float
) -> list[list[Point]]:
    """Each route's points. On a shared link each has a lane, so that none is hidden."""
    load = Counter(link_id for route in routes for link_id in route.links)
    drawn: Counter[str] = Counter()
    lines: list[list[Point]] = []
    for route in routes:
        lines.append([])
        for start, link_id in zip(route.nodes, route.links, strict=False):
            course = courses[link_id]
            dx, dy = _sideways(course[0], course[-1], line_width * (drawn[link_id] - (load[link_id] - 1) / 2))
            drawn[link_id] += 1
            forwards = network.link_by_id[link_id].source == start
            lines[-1] += [(x + dx, y + dy) for x, y in (course if forwards else course[::-1])]
    return lines


def _bowed(start: Point, end: Point, depth: float) -> list[Point]:
    dx, dy = _sideways(start, end, 4 * depth)
    (x, y), across, up = start, end[0] - start[0], end[1] - start[1]
    shares = (step / 12 for step in range(13))
    return [(x + t * (across + (1 - t) * dx), y + t * (up + (1 - t) * dy)) for t in shares]


def _sideways(start: Point, end: Point, distance: float) -> Point:
    factor = distance / (math.dist(start, end) or 1)
    return (start[1] - end[1]) * factor, (end[0] - start[0]) * factor
