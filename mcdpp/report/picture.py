"""The geometry of a map on paper. The template turns it into SVG, and escapes the names."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from mcdpp.analysis import Shared
from mcdpp.model import Network, Route
from mcdpp.report.label_placing import Label, Room, along
from mcdpp.report.lanes import courses_in, lane_width, side_by_side
from mcdpp.report.viewport import PAGE, Frame, Point, Size, path_of
from mcdpp.workspace.layout import Layout, full_layout

PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"),
    *("#9070F0", "#A03070", "#B0C070", "#805030", "#F03060", "#7040C0"),
)
"""Six colours of Okabe and Ito, then six that stay far from them in each kind of colour blindness."""

_NEAR = 30
_CROWDED_FROM_SITES = 25
_MOST_NAMED_NODES = 45
_HUB_LINES = 4
"""A site with more is named even in a crowd."""
_MOST_NUMBERED_LINES = 60
_WHOLE_UP_TO_NODES = 40
"""A larger network is cropped to the routes."""


@dataclass(frozen=True)
class Stroke:
    path: str
    colour: str
    badge: Label | None

    @property
    def ink(self) -> str:
        return ink_on(self.colour)


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    font_size: float
    line_width: float
    site_radius: float
    countries: list[str]
    network: str
    strokes: list[Stroke]
    shared_links: str
    shared_nodes: list[Point]
    sites: list[Point]
    passed_nodes: list[Point]
    site_names: list[Label]
    node_names: list[Label]
    to_be_built: str
    pinches: list[Point]

    @property
    def colours(self) -> list[str]:
        return [stroke.colour for stroke in self.strokes]

    @property
    def is_numbered(self) -> bool:
        return all(stroke.badge for stroke in self.strokes)


def draw(
    network: Network,
    numbered: Mapping[int, Route],
    shared: Sequence[Shared] = (),
    *,
    colours: Sequence[str] | None = None,
    size: Size = PAGE,
    layout: Layout | None = None,
    whole: bool = True,
    pinches: Sequence[Point] = (),
) -> Picture:
    """With `whole`, the rest of the network is drawn too."""
    routes, layout = list(numbered.values()), layout or full_layout(network)
    on_routes = dict.fromkeys(node for route in routes for node in route.nodes)
    used = [network.link_by_id[link_id] for link_id in dict.fromkeys(k for r in routes for k in r.links)]
    framed = network.node_by_name if whole and len(network.nodes) <= _WHOLE_UP_TO_NODES else on_routes
    bends = [point for link in used for point in link.geometry] if layout.on_map else []
    frame = Frame.around([*map(layout.positions.__getitem__, framed), *bends], layout.on_map, size)
    spot = {name: frame.place(layout.positions[name]) for name in on_routes}
    courses = courses_in(
        network if whole else Network(tuple(map(network.require_node, on_routes)), tuple(used)), layout, frame
    )
    ends = Counter(end for route in routes for end in (route.source, route.target))
    sites = sorted(ends, key=lambda name: (-ends[name], name))
    is_crowded = len(sites) >= _CROWDED_FROM_SITES
    is_packed = len(routes) > _MOST_NUMBERED_LINES
    font_size, widest = (10.5, 2.4) if is_crowded else (13.5, 3.6)
    line_width = lane_width(routes, widest)
    lines = side_by_side(network, routes, courses, line_width)

    room = Room(frame.width, frame.height)
    for line in lines:
        room.cross(line)
    for name in sites:
        room.take((spot[name], 5, 5))
    site_names = [
        room.name(name, spot[name], font_size, 9, not is_crowded or ends[name] > _HUB_LINES, is_packed)
        for name in sites
    ]
    named = [
        name
        for name in on_routes
        if name not in ends and len(on_routes) <= _MOST_NAMED_NODES * size.width / PAGE.width
    ]
    for name in named:
        room.take((spot[name], 3, 3))
    has_badges = not is_packed
    strokes = [
        Stroke(path_of(line), colour, room.badge(str(number), line, font_size) if has_badges else None)
        for number, line, colour in zip(numbered, lines, colours or _colours(lines), strict=True)
    ]
    node_names = [room.name(name, spot[name], font_size - 2, 7, needed=False) for name in named]

    things = {(item.kind, item.name) for item in shared}
    at_risk = [k for k in used if things & {("link", k.id), *(("group", group) for group in k.risk_groups)}]
    passed = {name for route in routes for name in route.nodes[1:-1]}
    return Picture(
        frame.width,
        frame.height,
        font_size,
        line_width,
        site_radius=(1.3 if is_crowded else 1.7) * widest,
        countries=list(frame.countries()),
        network="".join(path_of(course) for course in courses.values() if whole and frame.shows(course)),
        strokes=strokes,
        shared_links="".join(path_of(courses[link.id]) for link in at_risk),
        shared_nodes=[
            spot[node.name]
            for node in map(network.require_node, sorted(passed))
            if things & {("node", node.name), *(("group", group) for group in node.risk_groups)}
        ],
        sites=[spot[name] for name in sites],
        passed_nodes=[spot[name] for name in named],
        site_names=list(filter(None, site_names)),
        node_names=list(filter(None, node_names)),
        to_be_built="".join(path_of(courses[link.id]) for link in used if link.to_be_built),
        pinches=list(map(frame.place, pinches)) if layout.on_map else [],
    )


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return "#111827" if 0.299 * red + 0.587 * green + 0.114 * blue > 145 else "#FFFFFF"


def _colours(lines: Sequence[Sequence[Point]]) -> list[str]:
    """Lines that come near each other differ, as far as the palette goes, and so do close numbers."""
    in_cell: dict[Point, set[str]] = defaultdict(set)
    uses: Counter[str] = Counter()
    colours: list[str] = []
    for line in lines:
        cells = {(x // _NEAR, y // _NEAR) for x, y in along(line, _NEAR / 2)}
        around = {(x + across, y + up) for x, y in cells for across, up in product((-1, 0, 1), repeat=2)}
        met = Counter(colour for cell in around for colour in in_cell[cell])
        colours.append(min(PALETTE, key=lambda colour: (colour in colours[-3:], met[colour], uses[colour])))
        uses[colours[-1]] += 1
        for cell in cells:
            in_cell[cell].add(colours[-1])
    return colours
