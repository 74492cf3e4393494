"""Splits a line where it crosses the 180th meridian, which flat maps would draw around the whole world."""

import math
from collections.abc import Sequence

Point = tuple[float, float]


def wrapped(point: Point) -> Point:
    return point if abs(point[0]) <= 180 else (round((point[0] + 180) % 360 - 180, 10), point[1])


def split_at_antimeridian(line: Sequence[Point]) -> list[list[Point]]:
    parts: list[list[Point]] = [[]]
    for lon, lat in map(wrapped, line):
        if parts[-1] and abs(lon - (before := parts[-1][-1])[0]) > 180:
            edge = math.copysign(180, before[0])
            if abs(lon) == 180:
                lon = edge
            elif before[0] == edge:
                parts.append([(-edge, before[1])])
            else:
                crossing = _latitude_at_180(before, (lon, lat))
                parts[-1].append((edge, crossing))
                parts.append([(-edge, crossing)])
        parts[-1].append((lon, lat))
    return [part for part in parts if len(set(part)) > 1] or parts[:1]


def _latitude_at_180(here: Point, there: Point) -> float:
    """On the great circle through both."""
    lon_a, lat_a, lon_b, lat_b = map(math.radians, (*here, *there))
    rise = math.tan(lat_a) * math.sin(lon_b) - math.tan(lat_b) * math.sin(lon_a)
    return round(math.degrees(math.atan(rise / math.sin(lon_a - lon_b))), 7)
