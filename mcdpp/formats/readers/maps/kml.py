"""KML, as Google Earth and GIS programs write it. Folders are layers."""

import html
import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.points import read_pairs
from mcdpp.formats.parsing.values.shapes import Shape
from mcdpp.formats.readers.draft import Draft, Point
from mcdpp.formats.readers.maps.layer_choice import within
from mcdpp.formats.readers.maps.map_draft import MapDraft
from mcdpp.wording import counted

_GROUPS = ("MultiGeometry", "MultiTrack")
_TAG = re.compile(r"<[^<>]*>")
_STATEMENT = re.compile(r"([^:=]{1,40})[:=](?!//)(.*)")
_NOTHING = ("<Null>", "NULL", "null")


def read(root: Element, assumptions: Assumptions) -> Draft:
    drawn = MapDraft(assumptions)
    add_placemarks(root, drawn)
    return drawn.finished(title(root))


def title(root: Element) -> str:
    return re.sub(r"(?i)\.km[lz]$", "", as_text(root.findtext("Document/name")))


def add_placemarks(root: Element, drawn: MapDraft, layer: str = "", beside: Collection[str] = ()) -> None:
    """`beside` has the names of the files in the same archive, which are read anyway."""
    drawn.system = CoordinateSystem(Assumptions())  # KML knows only degrees.
    for number, (placemark, folder) in enumerate(_placemarks(root, layer, is_top=True), start=1):
        place = f"{layer}, placemark {number}" if layer else f"placemark {number}"
        shape = Shape()
        _add_shapes(placemark, shape, place)
        drawn.add(attributes(placemark), shape, place, folder)
    targets = (as_text(link.findtext(".//href")) for link in root.iter("NetworkLink"))
    if elsewhere := [target for target in targets if "//" in target or target.split("/")[-1] not in beside]:
        drawn.assumptions.note(
            f"Did not fetch {counted(len(elsewhere), 'NetworkLink')}: {listed(elsewhere, 3)}. "
            "If lines are there, save that content from Google Earth as a KMZ of its own."
        )


def attributes(placemark: Element) -> dict[str, str]:
    fields = _described(placemark.findtext("description") or "")
    for data in placemark.findall("ExtendedData//*"):
        if data.tag in ("Data", "SimpleData"):
            name = as_text(data.get("name") or data.findtext("displayName"))
            fields[name] = (data.findtext("value") if data.tag == "Data" else data.text) or ""
    if name := as_text(placemark.findtext("name")):
        fields = {"name": name} | {key: value for key, value in fields.items() if key != "name"}
    return {key: "" if value.strip() in _NOTHING else value.strip() for key, value in fields.items() if key}


def _placemarks(element: Element, folder: str, is_top: bool = False) -> Iterator[tuple[Element, str]]:
    if element.tag == "Placemark":
        yield element, folder
    for child in element:
        if child.tag == "Placemark":
            yield child, folder
        elif child.tag in ("Folder", "Document"):
            is_whole_file = is_top and child.tag == "Document" and len(element.findall("Document")) == 1
            name = "" if is_whole_file else as_text(child.findtext("name")) or "Unnamed folder"
            yield from _placemarks(child, within(folder, name))


def _add_shapes(element: Element, shape: Shape, place: str) -> None:
    for child in element:
        if child.tag == "Point":
            shape.points += _coordinates(child, place)[:1]
        elif child.tag in ("LineString", "LinearRing"):
            shape.lines.append(_coordinates(child, place))
        elif child.tag == "Track":
            shape.lines.append(read_pairs([(at.text or "").split() for at in child.findall("coord")], place))
        elif child.tag in _GROUPS:
            _add_shapes(child, shape, place)


def _coordinates(geometry: Element, place: str) -> tuple[Point, ...]:
    # Spaces part the points, but Google Earth also puts up with stray spaces and commas.
    words = (geometry.findtext("coordinates") or "").split()
    tuples = [word.rstrip(",").split(",") for word in words]
    if any(len(numbers) < 2 or not numbers[0] for numbers in tuples):
        text = " ".join(words).replace(", ", ",").replace(" ,", ",")
        tuples = [point.split(",") for point in text.split()]
    if len(tuples) == 1 and len(numbers := tuples[0]) > 3 and not len(numbers) % 3:  # Or with no spaces.
        tuples = [numbers[at : at + 3] for at in range(0, len(numbers), 3)]
    return read_pairs(tuples, place)


def _described(description: str) -> dict[str, str]:
    """The attributes in a description: an HTML table, or lines such as 'Owner: North'. Else it is one."""

    def plain(markup: str) -> str:
        return " ".join(html.unescape(_TAG.sub(" ", markup)).split())

    if not description.strip():
        return {}
    rows = [
        [plain("<" + cell) for cell in re.split(r"(?i)<t[dh]\b", re.split(r"(?i)</tr", row)[0])[1:]]
        for row in re.split(r"(?i)<tr\b", description)[1:]
    ]
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2:
        return dict(zip(*rows, strict=True))
    if fields := {row[0].rstrip(":"): row[1] for row in rows if len(row) == 2}:
        return fields
    lines = list(filter(None, map(plain, re.split(r"(?i)<br\b[^<>]*>|</(?:p|li|div)>|\n", description))))
    statements = [_STATEMENT.fullmatch(line) for line in lines]
    prose = " ".join(line for line, statement in zip(lines, statements, strict=True) if not statement)
    return {found[1].strip(): found[2] for found in statements if found} | (
        {"description": prose} if prose else {}
    )
