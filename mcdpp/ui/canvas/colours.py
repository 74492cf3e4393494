"""Colours for routes, such that two routes that touch or cross never have the same one."""

import colorsys
from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
from numpy.typing import NDArray

from mcdpp.model import Network, Route
from mcdpp.report.picture import PALETTE
from mcdpp.workspace.layout import Layout, Position

_DASHES = ((2.0, 2.0), (0.1, 1.8), (4.0, 2.0, 0.1, 2.0))
_BLOCK = 128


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


def route_styles(routes: Sequence[Route], network: Network, layout: Layout) -> list[RouteStyle]:
    """A route keeps the colour of its number where it can, so colours hold still as a routing improves."""
    neighbours = meetings(routes, network, layout)
    chosen: dict[int, int] = {}
    uses: Counter[int] = Counter()
    for route in sorted(range(len(routes)), key=lambda route: -len(neighbours[route])):
        taken = {chosen[other] for other in neighbours[route] if other in chosen}
        preferred = [route % len(PALETTE), *sorted(range(len(PALETTE)), key=uses.__getitem__)]
        free = [colour for colour in preferred if colour not in taken]
        chosen[route] = free[0] if free else next(c for c in count(len(PALETTE)) if c not in taken)
        uses[chosen[route]] += 1
    return [_style(chosen[route]) for route in range(len(routes))]


def meetings(routes: Sequence[Route], network: Network, layout: Layout) -> list[set[int]]:
    """For each route, the others that share a node with it or cross it in the picture."""
    met: list[set[int]] = [set() for _ in routes]
    at_node = defaultdict(set)
    for number, route in enumerate(routes):
        for node in route.nodes:
            at_node[node].add(number)
    for together in at_node.values():
        for number in together:
            met[number] |= together
    if routes:
        for one, other in _crossings(*_segments(routes, network, layout)):
            met[one].add(other)
            met[other].add(one)
    return [others - {number} for number, others in enumerate(met)]


def _style(number: int) -> RouteStyle:
    """Past the palette, no colour is safe for everyone, so a dash pattern helps."""
    if number < len(PALETTE):
        return RouteStyle(PALETTE[number])
    channels = colorsys.hls_to_rgb(number * 0.381966 % 1, 0.45, 0.6)
    return RouteStyle(
        "#" + "".join(f"{round(255 * c):02X}" for c in channels), _DASHES[number % len(_DASHES)]
    )


def _segments(
    routes: Sequence[Route], network: Network, layout: Layout
) -> tuple[NDArray[np.complex128], NDArray[np.complex128], NDArray[np.int_]]:
    """The start, end and route of each straight piece as drawn, with points as complex numbers."""
    pieces: list[tuple[Position, Position]] = []
    owners = []
    for number, route in enumerate(routes):
        for link in map(network.link_by_id.__getitem__, route.links):
            through = link.geometry if layout.on_map else ()
            points = [layout.positions[link.source], *through, layout.positions[link.target]]
            pieces += pairwise(points)
            owners += [number] * (len(points) - 1)
    x, y = np.array(pieces, dtype=float).T
    if layout.on_map:
        y = np.degrees(np.arcsinh(np.tan(np.radians(y.clip(-85, 85)))))
    starts, ends = x + 1j * y
    return starts, ends, np.array(owners)


def _crossings(
    starts: NDArray[np.complex128], ends: NDArray[np.complex128], owners: NDArray[np.int_]
) -> set[tuple[int, int]]:
    """A sweep from left to right, a block of pieces at a time."""
    order = np.argsort(np.minimum(starts.real, ends.real))
    starts, ends, owners = starts[order], ends[order], owners[order]
    left, right = np.minimum(starts.real, ends.real), np.maximum(starts.real, ends.real)
    low, high = np.minimum(starts.imag, ends.imag), np.maximum(starts.imag, ends.imag)

    def straddles(a: NDArray[np.int_], b: NDArray[np.int_]) -> NDArray[np.bool_]:
        turned = np.conj(ends[a] - starts[a])
        return (turned * (starts[b] - starts[a])).imag * (turned * (ends[b] - starts[a])).imag <= 0

    found: set[tuple[int, int]] = set()
    for first in range(0, len(starts), _BLOCK):
        block = slice(first, first + _BLOCK)
        reach = slice(first, int(np.searchsorted(left, right[block].max(), side="right")))
        near = (left[reach] <= right[block, None]) & (right[reach] >= left[block, None])
        near &= (low[reach] <= high[block, None]) & (high[reach] >= low[block, None])
        a, b = (indices + first for indices in np.nonzero(near & (owners[reach] != owners[block, None])))
        cross = straddles(a, b) & straddles(b, a)
        found.update(zip(owners[a[cross]].tolist(), owners[b[cross]].tolist(), strict=True))
    return found
