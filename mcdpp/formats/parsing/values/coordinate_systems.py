"""Turns the coordinates of a map into longitude and latitude."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.values.points import is_degrees, not_a_point
from mcdpp.formats.readers.draft import Point

if TYPE_CHECKING:
    from pyproj import Transformer

DEGREES = "EPSG:4326"
_CODE = re.compile(r"(?i)(?:.*\b(EPSG|ESRI)\b.*?[:/#]\s*)?(\d{4,6})")
_USUAL = {
    DEGREES: "Longitude and latitude (WGS 84)",
    "EPSG:3857": "Web Mercator",
    "EPSG:3035": "Europe, equal area",
    "EPSG:27700": "British National Grid",
    "EPSG:2154": "France, Lambert-93",
    "EPSG:28992": "Netherlands, RD New",
    "EPSG:2056": "Switzerland, LV95",
    **{f"EPSG:{25800 + zone}": f"ETRS89, UTM {zone}N" for zone in range(28, 38)},
    **{f"EPSG:{32600 + zone}": f"UTM {zone}N" for zone in range(1, 61)},
    **{f"EPSG:{32700 + zone}": f"UTM {zone}S" for zone in range(1, 61)},
}


class CoordinateSystem:
    """The one that the user gives, else the one that the file states, else degrees."""

    def __init__(self, assumptions: Assumptions, stated: str = "") -> None:
        self._assumptions = assumptions
        self._name = assumptions.given("crs") or stated.strip()
        self._has_met_a_grid = False

    def degrees(self, points: tuple[Point, ...], place: str) -> tuple[Point, ...]:
        if not points:
            return ()
        xs, ys = zip(*points, strict=True)
        fits = is_degrees((max(map(abs, xs)), max(map(abs, ys))))
        self._has_met_a_grid |= not fits
        if transformer := self._transformer(fits):
            xs, ys = transformer.transform(xs, ys)
            points = tuple([(round(x, 8), round(y, 8)) for x, y in zip(xs, ys, strict=True)])
            fits = all(map(is_degrees, points))
        if not fits:
            raise self._off_the_globe(next(point for point in points if not is_degrees(point)), place)
        return points

    def _transformer(self, look_like_degrees: bool) -> "Transformer | None":
        given = self._assumptions.given("crs")
        if given and "crs" not in self._assumptions.choices:
            self._ask()
        if not self._name or not (found := _system(self._name)):
            return None
        transformer, title, is_projected = found
        if is_projected and look_like_degrees and not self._has_met_a_grid:
            self._assumptions.note(f"Coordinates that are plainly degrees were not read as {quoted(title)}.")
            return None
        self._assumptions.note(f"The coordinates were converted from {quoted(title)}.")
        return transformer

    def _ask(self) -> None:
        given = self._assumptions.given("crs")
        self._assumptions.choose("crs", "Coordinate system", ({given: given} if given else {}) | _USUAL, "")

    def _off_the_globe(self, point: Point, place: str) -> FileError:
        self._ask()
        if self._name and _system(self._name):
            problem = f"a point lies outside the coordinate system {quoted(self._name)}."
        else:
            problem = f"{not_a_point(point, place).problem} In which coordinate system is the map?"
        return FileError(
            problem, place, f"State it with {self._assumptions.flag('crs')}, such as EPSG:25832."
        )


@lru_cache(maxsize=32)
def _system(name: str) -> "tuple[Transformer, str, bool] | None":
    """None for plain longitude and latitude. Only codes and WKT are taken: PROJ strings can name files."""
    code = _CODE.fullmatch(name) if len(name) < 200 else None
    if (code and code[2] in ("4326", "4979")) or re.search(r"(?i)(CRS:?84h?|^WGS ?84)$", name):
        return None
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_authority((code[1] or "EPSG").upper(), code[2]) if code else CRS.from_wkt(name)
        return Transformer.from_crs(system, DEGREES, always_xy=True), system.name, system.is_projected
    except (ProjError, UnicodeError):
        raise FileError(
            f"the coordinate system {quoted(name)} is not known.",
            remedy="Give its EPSG code with --crs, such as EPSG:25832.",
        ) from None
