"""The points and lines of a GeoJSON geometry or of well-known text (WKT), as the file counts them."""

import re
from dataclasses import dataclass, field

from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.raw.documents import json_object
from mcdpp.formats.parsing.values.points import read_pairs
from mcdpp.formats.readers.draft import Point

WKT_START = re.compile(
    r"(?i)\s*(?:SRID=(\d{1,9});\s*)?"
    r"((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]{0,2}\s*(?:\(|EMPTY\b)"
)
_WKT_TOKEN = re.compile(r"(?i)(POINT|LINESTRING|POLYGON)|\(([^()A-DF-Z]*)\)")


@dataclass(slots=True)
class Shape:
    """Areas are left out."""

    points: list[Point] = field(default_factory=list)
    lines: list[tuple[Point, ...]] = field(default_factory=list)


def geojson_shape(value: object, place: str) -> Shape:
    geometry, shape = json_object(value), Shape()
    kind, coordinates = geometry.get("type"), geometry.get("coordinates") or []
    if kind == "GeometryCollection" and isinstance(members := geometry.get("geometries"), list):
        for member in (geojson_shape(member, place) for member in members):
            shape.points += member.points
            shape.lines += member.lines
    elif kind in ("Point", "MultiPoint") and coordinates:
        shape.points += read_pairs([coordinates] if kind == "Point" else coordinates, place)
    elif kind in ("LineString", "MultiLineString"):
        is_many = kind == "MultiLineString" and isinstance(coordinates, list)
        shape.lines += (read_pairs(line, place) for line in (coordinates if is_many else [coordinates]))
    return shape


def wkt_shape(text: str, place: str) -> Shape:
    if not WKT_START.match(text) or text.count("(") != text.count(")"):
        hint = " Excel cuts cells off at 32,767 characters." if 32_000 < len(text) < 33_000 else ""
        raise FileError(f"{quoted(text)} is no whole point or line in WKT.{hint}", place)
    shape, kind, read = Shape(), "", 0
    for word, numbers in _WKT_TOKEN.findall(text):
        kind = word.upper() or kind
        read += not word
        if not word and kind != "POLYGON":
            pairs = read_pairs([pair.split() for pair in numbers.split(",")], place)
            shape.points += pairs if kind == "POINT" else ()
            shape.lines += [pairs] if kind == "LINESTRING" else ()
    if read < len(re.findall(r"\([^()]*\)", text)) and "EMPTY" not in text.upper():
        raise FileError(f"{quoted(text)} has coordinates that are not numbers.", place)
    return shape
