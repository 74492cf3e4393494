"""Colours for lines, which tell those apart that meet, and hold still as the routing changes."""

import colorsys
from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count

from mcdpp.model import Network, Route, Vpn
from mcdpp.report.picture import PALETTE
from mcdpp.ui.canvas.meetings import meetings
from mcdpp.workspace.history.changes import earlier_indices
from mcdpp.workspace.layout import Layout

_DASHES = ((2.0, 2.0), (0.1, 1.8), (4.0, 2.0, 0.1, 2.0))


@dataclass(frozen=True, slots=True)
class RouteStyle:
    colour: str
    dash: tuple[float, ...] = ()
    """Lengths of strokes and gaps, in line widths."""

    @property
    def swatch(self) -> str:
        """A short stroke in this style, as an image for a table."""
        dashes = " ".join(str(4 * length) for length in self.dash) or "none"
        svg = (
            '<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">'
            f'<path d="M3 12h18" stroke="{self.colour}" stroke-width="6" stroke-linecap="round"'
            f' stroke-dasharray="{dashes}"/></svg>'
        )
        return f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"


_PLAIN = tuple(map(RouteStyle, PALETTE))


@dataclass(frozen=True, slots=True)
class Earlier:
    """The style that a line had, and whether it has moved since."""

    style: RouteStyle
    has_moved: bool


def inherited(
    routes: Sequence[Route], before: Sequence[Route], styles: Sequence[RouteStyle]
) -> dict[int, Earlier]:
    """By the index of each route that has a predecessor."""
    found = {}
    if [route.links for route in routes] == [route.links for route in before]:
        return {index: Earlier(style, False) for index, style in enumerate(styles)}
    for index, old in enumerate(earlier_indices(routes, before)):
        if old is not None:
            found[index] = Earlier(styles[old], set(before[old].links) != set(routes[index].links))
    return found


def route_styles(
    routes: Sequence[Route], network: Network, layout: Layout, earlier: Mapping[int, Earlier] | None = None
) -> list[RouteStyle]:
    """For lines that are all diverse. Where two come to meet in one colour, the one that moved gives way."""
    neighbours, earlier = meetings(routes, network, layout), earlier or {}
    chosen: dict[int, RouteStyle] = {}
    uses: Counter[RouteStyle] = Counter()

    def turn(route: int) -> tuple[int, int]:
        return earlier[route].has_moved if route in earlier else 2, -len(neighbours[route])

    for route in sorted(range(len(routes)), key=turn):
        taken = {chosen[other] for other in neighbours[route] if other in chosen}
        own = earlier[route].style if route in earlier else _PLAIN[route % len(_PLAIN)]
        choices = chain([own], sorted(_PLAIN, key=uses.__getitem__), map(_dashed, count(len(_PLAIN))))
        chosen[route] = next(style for style in choices if style not in taken)
        uses[chosen[route]] += 1
    return [chosen[route] for route in range(len(routes))]


def shared_styles(routes: Sequence[Route], vpn: Vpn, earlier: Mapping[int, Earlier]) -> list[RouteStyle]:
    """For lines that may share, of which hundreds can meet. A diverse pair has one colour."""
    memberships = Counter(number for numbers in vpn.diversity_groups.values() for number in numbers)
    pairs = [g for g in vpn.diversity_groups.values() if [memberships[number] for number in g] == [1, 1]]
    partner = {a - 1: b - 1 for pair in pairs if len(routes) > 2 for a, b in (pair, pair[::-1])}
    chosen: dict[int, RouteStyle] = {}
    uses: Counter[RouteStyle] = Counter()
    are_few = len(routes) - len(partner) // 2 <= len(_PLAIN)
    at_node: dict[str, Counter[RouteStyle]] = defaultdict(Counter)
    for route in sorted(range(len(routes)), key=lambda route: route not in earlier):
        if route not in chosen:
            together = route, partner.get(route, route)
            nodes = [at_node[name] for index in together for name in routes[index].nodes]
            style = earlier[route].style if route in earlier else None
            # Where there are colours enough for all, none is used twice.
            if style is None or style not in _PLAIN or (are_few and uses[style]):
                style = min(
                    _PLAIN, key=lambda s: (are_few and uses[s], sum(met[s] for met in nodes), uses[s])
                )
            chosen |= dict.fromkeys(together, style)
            for tally in (uses, *nodes):
                tally[style] += 1
    return [chosen[route] for route in range(len(routes))]


def _dashed(number: int) -> RouteStyle:
    """Past the palette, no colour is safe for everyone, so a dash pattern helps."""
    channels = colorsys.hls_to_rgb(number * 0.381966 % 1, 0.45, 0.6)
    return RouteStyle(
        "#" + "".join(f"{round(255 * c):02X}" for c in channels), _DASHES[number % len(_DASHES)]
    )
