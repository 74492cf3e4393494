"""Distances and positions on the globe. A point is (longitude, latitude) in degrees."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise

from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import Point
from mcdpp.model.geometry import EARTH_RADIUS_KM, great_circle_km

Vector = tuple[float, float, float]
_FEW_POINTS = 30


def to_vector(point: Point) -> Vector:
    lon, lat = math.radians(point[0]), math.radians(point[1])
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def to_point(vector: Vector) -> Point:
    x, y, z = vector
    return math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))


def length_km(line: Sequence[Point]) -> float:
    """The length of a line whose stretches follow great circles."""
    if len(line) <= _FEW_POINTS:
        return math.fsum(great_circle_km(here, there) for here, there in pairwise(line))
    import numpy as np

    lon, lat = np.radians(list(zip(*line, strict=True)))
    across = np.cos(lat[:-1]) * np.cos(lat[1:]) * np.sin(np.diff(lon) / 2) ** 2
    haversines = np.clip(np.sin(np.diff(lat) / 2) ** 2 + across, 0, 1)
    return 2 * EARTH_RADIUS_KM * float(np.arcsin(np.sqrt(haversines)).sum())


def is_degrees(point: Point) -> bool:
    # Maps centred on the Pacific count longitudes up to 360.
    return abs(point[0]) <= 360 and abs(point[1]) <= 90


def read_pairs(values: object, place: str) -> tuple[Point, ...]:
    """The first two numbers of each item of a list, in whatever system they count."""
    if not isinstance(values, list | tuple):
        raise FileError(f"the coordinates {quoted(values)} are not a list.", place)
    with suppress(TypeError, ValueError, LookupError, OverflowError):
        pairs = tuple([(float(item[0]), float(item[1])) for item in values if type(item) is not str])
        if len(pairs) == len(values) and math.isfinite(sum(map(sum, pairs))):
            return pairs
    return tuple(_read_pair(item, place) for item in values)


def _read_pair(value: object, place: str) -> Point:
    if isinstance(value, list | tuple) and len(value) >= 2:
        x, y = coordinate(value[0]), coordinate(value[1])
        if x is not None and y is not None:
            return x, y
    raise not_a_point(value, place)


def not_a_point(value: object, place: str) -> FileError:
    return FileError(f"{quoted(value)} is not a longitude and a latitude in degrees (WGS 84).", place)


def read_line(value: object, place: str) -> tuple[Point, ...]:
    """The points of a list of pairs or of a WKT LINESTRING; none for anything else."""
    if isinstance(value, str) and (match := re.fullmatch(r"(?is)\s*LINESTRING[ ZM]*\((.*)\)\s*", value)):
        value = [pair.split() for pair in match[1].split(",")]
    line = read_pairs(value, place) if isinstance(value, list | tuple) else ()
    for point in line:
        if not is_degrees(point):
            raise not_a_point(point, place)
    return line


def to_wkt(line: Iterable[Point]) -> str:
    return f"LINESTRING ({', '.join(f'{lon} {lat}' for lon, lat in line)})"
