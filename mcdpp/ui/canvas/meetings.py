"""Which routes touch or cross in the picture."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mcdpp.model import Network, Route
from mcdpp.workspace.layout import Layout, Position

_BLOCK = 128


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
