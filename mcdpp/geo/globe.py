"""Points on the WGS 84 ellipsoid. A point is (longitude, latitude) in degrees, and distances are metres."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod

Point = tuple[float, float]
Line = tuple[Point, ...]
Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

WGS84 = Geod(ellps="WGS84")
RADIUS = 6_371_008.8


def as_array(lines: Sequence[Sequence[Point]]) -> Floats:
    """The points of all lines, one a row."""
    return np.fromiter(chain.from_iterable(chain.from_iterable(lines)), float).reshape(-1, 2)


def in_space(points: Floats) -> Floats:
    """Metres from the Earth's centre. In space there is no antimeridian and no pole."""
    lon, lat = np.radians(points.T)
    normal = WGS84.a / np.sqrt(1 - WGS84.es * np.sin(lat) ** 2)
    across = normal * np.cos(lat)
    return np.column_stack(
        (across * np.cos(lon), across * np.sin(lon), normal * (1 - WGS84.es) * np.sin(lat))
    )


def on_ground(places: Floats) -> Floats:
    """The inverse of `in_space`."""
    x, y, z = places.T
    lon, lat = np.arctan2(y, x), np.arctan2(z, (1 - WGS84.es) * np.hypot(x, y))
    return np.column_stack((np.degrees(lon), np.degrees(lat)))


def chord(metres: float) -> float:
    """The straight distance through the Earth between points that are `metres` apart on it."""
    return 2 * RADIUS * math.sin(min(metres / (2 * RADIUS), math.pi / 2))


def metres_between(here: Point, there: Point) -> float:
    return float(WGS84.inv(*here, *there)[2])


def facing(places: Floats) -> Floats:
    """Three axes at right angles, as columns. The last points at the middle of `places`."""
    up = places.sum(axis=0)
    axes, _ = np.linalg.qr(np.column_stack((up, np.eye(3))))
    return np.column_stack((axes[:, 1:], axes[:, 0] * math.copysign(1, axes[:, 0] @ up)))


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))
