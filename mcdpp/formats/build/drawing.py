"""Makes links between nodes out of drawn lines that name no ends."""

import math
from collections import defaultdict
from itertools import count, product

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.numbers import coordinate
from mcdpp.formats.parsing.points import Vector, to_vector
from mcdpp.formats.readers.draft import Draft, DraftNode, Point
from mcdpp.model.geometry import EARTH_RADIUS_KM
from mcdpp.wording import counted

_SNAP_METRES = ("1", "10", "100", "1000", "5000")


def join_drawn_lines(draft: Draft, assumptions: Assumptions) -> None:
    """A drawn line that names no ends joins the nodes where it starts and stops."""
    loose = [link for link in draft.links if link.geometry and not (link.source and link.target)]
    if not loose:
        return
    answers = {metres: f"{metres} m" for metres in _SNAP_METRES}
    metres = assumptions.choose("snap", "Line ends join within", answers, "100")
    grid = _Grid(int(metres) / 1000 / EARTH_RADIUS_KM)
    for node in draft.nodes:
        lon, lat = coordinate(node.fields.get("lon")), coordinate(node.fields.get("lat"))
        if lon is not None and lat is not None:
            grid.add((lon, lat), node.key)
    taken = {node.key for node in draft.nodes}
    fresh_keys = (key for number in count(1) if (key := f"Junction {number}") not in taken)

    def node_at(point: Point, place: str) -> str:
        key = grid.nearest(point)
        if key is None:
            key = next(fresh_keys)
            grid.add(point, key)
            draft.nodes.append(DraftNode(key, place, key, {"lon": point[0], "lat": point[1]}))
        return key

    declared = len(draft.nodes)
    for link in loose:
        link.source = link.source or node_at(link.geometry[0], link.place)
        link.target = link.target or node_at(link.geometry[-1], link.place)
    assumptions.note(
        f"The ends of {counted(len(loose), 'line')} are not named and were joined to the nearest node within "
        f"{metres} m; {counted(len(draft.nodes) - declared, 'junction')} had to be added. "
        "Lines that merely cross do not connect."
    )


class _Grid:
    """Finds the nearest point within a radius in constant time."""

    _MOST_PER_CELL = 64

    def __init__(self, radius: float) -> None:
        self._radius = radius
        self._exact: dict[Point, str] = {}
        self._cells: dict[tuple[int, ...], list[tuple[Vector, str]]] = defaultdict(list)

    def add(self, point: Point, key: str) -> None:
        self._exact.setdefault(point, key)
        vector = to_vector(point)
        cell = self._cells[tuple(self._index(axis) for axis in vector)]
        if len(cell) < self._MOST_PER_CELL:
            cell.append((vector, key))

    def nearest(self, point: Point) -> str | None:
        if point in self._exact:
            return self._exact[point]
        vector = to_vector(point)
        spans = ({self._index(axis - self._radius), self._index(axis + self._radius)} for axis in vector)
        near = (entry for cell in product(*spans) for entry in self._cells.get(cell, ()))
        distance, key = min(((math.dist(vector, other), key) for other, key in near), default=(math.inf, ""))
        return key if distance <= self._radius else None

    def _index(self, axis: float) -> int:
        return math.floor(axis / (2 * self._radius))
