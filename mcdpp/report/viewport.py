"""Fits positions into the picture of a report, and traces the countries behind them."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from mcdpp.paths import OUTLINES

Point = tuple[float, float]
Points = NDArray[np.float64]

_BLEED = 30
_FEWEST_DEGREES = 0.8
"""Any closer, the outlines are too coarse to be true."""
_FINE_BELOW_DEGREES_A_PIXEL = 0.12


@dataclass(frozen=True)
class Size:
    width: int
    lowest: int
    highest: int
    margin: int
    room_for_names: int


PAGE = Size(900, 380, 840, 50, 110)


@dataclass(frozen=True)
class Frame:
    on_map: bool
    centre: Point
    scale: float
    width: int
    height: int

    @classmethod
    def around(cls, positions: Iterable[Point], on_map: bool, size: Size = PAGE) -> "Frame":
        xs, ys = zip(*(_flat(position, on_map) for position in positions), strict=True)
        across, up = max(xs) - min(xs), max(ys) - min(ys)
        wide, high = size.width - 2 * size.room_for_names, size.highest - 2 * size.margin
        scale = 1 / (max(across / wide, up / high) or 1)
        height = max(size.lowest, round(up * scale + 2 * size.margin))
        return cls(on_map, (min(xs) + across / 2, min(ys) + up / 2), scale, size.width, height)

    def place(self, position: Point) -> Point:
        (x, y), (middle_x, middle_y) = _flat(position, self.on_map), self.centre
        return self.width / 2 + (x - middle_x) * self.scale, self.height / 2 - (y - middle_y) * self.scale

    def shows(self, points: Sequence[Point]) -> bool:
        xs, ys = [x for x, _ in points], [y for _, y in points]
        return max(xs) > 0 and min(xs) < self.width and max(ys) > 0 and min(ys) < self.height

    def countries(self) -> Iterator[str]:
        degrees = self.width / self.scale
        if not self.on_map or degrees < _FEWEST_DEGREES:
            return
        rings, corners = _rings("50m" if 1 / self.scale < _FINE_BELOW_DEGREES_A_PIXEL else "110m")
        half = np.array([self.width, self.height]) / 2
        # Maps centred on the Pacific count longitudes up to 360.
        for turn in (0, 360) if self.centre[0] + degrees / 2 > 180 else (0,):
            centre, reach = np.array(self.centre) - (turn, 0), half / self.scale
            for index in np.flatnonzero(
                ((corners[:, 1] > centre - reach) & (corners[:, 0] < centre + reach)).all(1)
            ):
                points = _cropped(half + (rings[index] - centre) * (self.scale, -self.scale), 2 * half)
                if len(points) > 2:
                    yield path_of(points.tolist()) + "Z"


def _cropped(ring: Points, size: Points) -> Points:
    """Without what lies far outside or is too fine to see, which keeps the file small."""
    ring = np.clip(ring, -_BLEED, size + _BLEED)
    cells = ring // 1.5
    ring = ring[(cells != np.roll(cells, 1, 0)).any(axis=1)]
    on_edge = (ring == -_BLEED) | (ring == size + _BLEED)
    is_idle = (on_edge & (ring == np.roll(ring, 1, 0)) & (ring == np.roll(ring, -1, 0))).any(axis=1)
    return np.asarray(np.round(ring[~is_idle] * 2) / 2)


def path_of(points: Iterable[Point]) -> str:
    return "M" + " ".join(f"{round(x, 1):g},{round(y, 1):g}" for x, y in points)


def _flat(position: Point, on_map: bool) -> Point:
    """Mercator's projection, as on the dashboard."""
    x, y = position
    return (x, math.degrees(math.asinh(math.tan(math.radians(max(-85, min(85, y))))))) if on_map else position


@cache
def _rings(detail: str) -> tuple[list[Points], Points]:
    """The projected outer ring of each polygon in a TopoJSON file, and the two corners of each.

    The file's arcs are steps on a grid.
    """
    topology = json.loads((OUTLINES / f"countries-{detail}.json").read_bytes())
    (wide, high), (left, bottom) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [
        [
            (left + x * wide, bottom + y * high)
            for x, y in zip(*map(accumulate, zip(*steps, strict=True)), strict=True)
        ]
        for steps in topology["arcs"]
    ]
    rings = []
    for country in topology["objects"]["countries"]["geometries"]:
        if country["properties"]["name"] == "Antarctica":
            continue
        for outer, *_ in [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]:
            ring = [point for index in outer for point in (arcs[~index][::-1] if index < 0 else arcs[index])]
            # A ring that crosses the antimeridian is continued eastwards, or it would streak across the map.
            crosses = any(abs(here[0] - there[0]) > 180 for here, there in pairwise(ring))
            ring = [(lon + 360 if crosses and lon < 0 else lon, lat) for lon, lat in ring]
            rings.append(np.array([_flat(position, on_map=True) for position in ring]))
    return rings, np.array([(ring.min(axis=0), ring.max(axis=0)) for ring in rings])
