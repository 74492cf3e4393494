"""What a digger, a flood or an anchor takes down around a point."""

import math
from dataclasses import dataclass
from numbers import Real

from mcdpp.model import InputError, Network

_WIDEST = 5_000_000


@dataclass(frozen=True)
class Cut:
    links: tuple[str, ...]
    nodes: tuple[str, ...]


def require_point(point: object, subject: str) -> None:
    lon, lat = point if isinstance(point, tuple | list) and len(point) == 2 else (None, None)
    if not (
        isinstance(lon, Real) and isinstance(lat, Real) and abs(float(lon)) <= 360 and abs(float(lat)) <= 90
    ):
        raise InputError(f"{subject} needs a longitude and a latitude in degrees, not {point!r}.")


def require_radius(radius: object) -> None:
    if not (isinstance(radius, Real) and math.isfinite(radius) and 0 < float(radius) <= _WIDEST):
        raise InputError(f"The radius of a cut is metres above 0 and up to {_WIDEST:,}, not {radius!r}.")


def cut_at(network: Network, lon: float, lat: float, radius: float) -> Cut:
    """All within `radius` metres. A link that is not drawn is taken to run straight, as maps show it."""
    from mcdpp.geo.courses import Courses
    from mcdpp.geo.feet import feet_within
    from mcdpp.geo.globe import chord
    from mcdpp.geo.positions import link_lines, node_points

    require_point((lon, lat), "A cut")
    require_radius(radius)
    points, lines = node_points(network), link_lines(network)
    if not points:
        raise InputError("A cut needs a map, but no node of the network has a longitude and latitude.")
    things = Courses([*lines.values(), *((point,) for point in points.values())])
    hit = {foot.line for foot in feet_within(Courses([((lon, lat),)]), things, chord(radius))}
    return Cut(
        tuple(network.links[index].id for at, index in enumerate(lines) if at in hit),
        tuple(name for at, name in enumerate(points, start=len(lines)) if at in hit),
    )
