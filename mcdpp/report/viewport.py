"""Fits positions into the picture of a report, and traces the countries behind them."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, groupby, pairwise

from mcdpp.paths import OUTLINES

Point = tuple[float, float]

WIDTH = 900
_LOWEST, _HIGHEST = 380, 840
_MARGIN = 50
_ROOM_FOR_NAMES = 110
_BLEED = 200
_FEWEST_DEGREES = 0.8
"""Any closer, the outlines are too coarse to be true."""
_FINE_BELOW_DEGREES = 110


@dataclass(frozen=True)
class Frame:
    on_map: bool
    centre: Point
    scale: float
    height: int

    @classmethod
    def around(cls, positions: Iterable[Point], on_map: bool) -> "Frame":
        xs, ys = zip(*(_flat(position, on_map) for position in positions), strict=True)
        across, up = max(xs) - min(xs), max(ys) - min(ys)
        scale = 1 / (max(across / (WIDTH - 2 * _ROOM_FOR_NAMES), up / (_HIGHEST - 2 * _MARGIN)) or 1)
        height = max(_LOWEST, round(up * scale + 2 * _MARGIN))
        return cls(on_map, (min(xs) + across / 2, min(ys) + up / 2), scale, height)

    def place(self, position: Point) -> Point:
        x, y = _flat(position, self.on_map)
        return WIDTH / 2 + (x - self.centre[0]) * self.scale, self.height / 2 - (
            y - self.centre[1]
        ) * self.scale

    def shows(self, points: Sequence[Point]) -> bool:
        xs, ys = [x for x, _ in points], [y for _, y in points]
        return max(xs) > 0 and min(xs) < WIDTH and max(ys) > 0 and min(ys) < self.height

    def countries(self) -> Iterator[str]:
        degrees = WIDTH / self.scale
        if not self.on_map or degrees < _FEWEST_DEGREES:
            return
        # Maps centred on the Pacific count longitudes up to 360.
        turns = (0, 360) if self.centre[0] + degrees / 2 > 180 else (0,)
        for ring in _rings("50m" if degrees < _FINE_BELOW_DEGREES else "110m"):
            for turn in turns:
                points = [self.place((lon + turn, lat)) for lon, lat in ring]
                if self.shows(points):
                    yield path_of([point for point, _ in groupby(map(self._clipped, points))]) + "Z"

    def _clipped(self, point: Point) -> Point:
        """What lies far outside falls on a few points, which keeps the file small."""
        x, y = point
        if -_BLEED < x < WIDTH + _BLEED and -_BLEED < y < self.height + _BLEED:
            return round(x * 2) / 2, round(y * 2) / 2
        x, y = min(max(x, -_BLEED), WIDTH + _BLEED), min(max(y, -_BLEED), self.height + _BLEED)
        return round(x, -2), round(y, -2)


def path_of(points: Iterable[Point]) -> str:
    return "M" + " ".join(f"{round(x, 1):g},{round(y, 1):g}" for x, y in points)


def _flat(position: Point, on_map: bool) -> Point:
    """Mercator's projection, as on the dashboard."""
    x, y = position
    return (x, math.degrees(math.asinh(math.tan(math.radians(max(-85, min(85, y))))))) if on_map else position


@cache
def _rings(detail: str) -> list[list[Point]]:
    """The outer ring of each polygon in a TopoJSON file, whose arcs are steps on a grid."""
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
            rings.append([(lon + 360 if crosses and lon < 0 else lon, lat) for lon, lat in ring])
    return rings
