"""Writes routes as KML and KMZ: a folder, a colour and a description for each line, on its real course."""

import colorsys
import html
import io
import math
import re
import zipfile
from collections.abc import Mapping, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mcdpp.formats.parsing.values.cells import join_list
from mcdpp.formats.readers.draft import Point
from mcdpp.formats.writers.route_courses import route_course
from mcdpp.geo.antimeridian import wrapped
from mcdpp.model import Network, Route
from mcdpp.wording import amount, distance

KML_MIME = "application/vnd.google-earth.kml+xml"
KMZ_MIME = "application/vnd.google-earth.kmz"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GOLDEN_TURN = 0.381966


def routes_kml(
    routes: Sequence[Route],
    network: Network,
    title: str = "",
    summary: str | Mapping[str, str] = "",
    *,
    costs: bool = True,
    facts: Sequence[Mapping[str, str]] = (),
    overlay: str = "",
) -> bytes:
    """Without `costs` it is fit for a customer: it states no cost, and none of the carrier's risk groups.

    `facts` has more to say of each line. `overlay` names a picture in the KMZ, for a corner of the screen.
    """
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    about = {"": summary} if isinstance(summary, str) else summary
    document = _named(root, "Document", title or network.name or "Routes", about)
    _style(document, "site", "ffffffff", 1)
    _style(document, "to-be-built", "ffffffff", 2)
    for number in range(1, len(routes) + 1):
        red, green, blue = (
            round(255 * v) for v in colorsys.hsv_to_rgb((number - 1) * _GOLDEN_TURN % 1, 0.9, 1)
        )
        _style(document, f"line-{number}", f"ff{blue:02x}{green:02x}{red:02x}", 5)
    sites: dict[str, Point] = {}
    for number, route in enumerate(routes, start=1):
        if course := route_course(route, network):
            sites |= {route.source: course[0], route.target: course[-1]}
        _add_line(document, number, route, course, network, costs, facts[number - 1] if facts else {})
    folder = _named(document, "Folder", "Sites", {})
    for name, point in sites.items():
        _add_shape(_placemark(folder, name, {"Site": name}, "site"), "Point", [point])
    if overlay:
        _add_overlay(document, overlay)
    indent(root)
    body = _NOT_IN_XML.sub(" ", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()


def as_kmz(kml: bytes, pictures: Mapping[str, bytes] | None = None) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in {"doc.kml": kml, **(pictures or {})}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _add_line(
    document: Element,
    number: int,
    route: Route,
    course: list[Point],
    network: Network,
    costs: bool,
    more: Mapping[str, str],
) -> None:
    links = [network.link_by_id[link_id] for link_id in route.links]
    name, km = (
        f"{route.name or f'Line {number}'}: {route.source} – {route.target}",
        network.length_along(route.links),
    )
    unbuilt = [link for link in links if link.to_be_built]
    facts = {
        "Line": name,
        "Length": "" if km is None else distance(1000 * km),
        "Cost": amount(route.cost) if costs else "",
        "Through": ", ".join(route.nodes[1:-1]),
        "Risk groups": ", ".join(dict.fromkeys(g for link in links for g in link.risk_groups))
        if costs
        else "",
        "Still to be built": distance(1000 * math.fsum(k.length or 0 for k in unbuilt)) if unbuilt else "",
        "Course not known, drawn straight": ", ".join(k.id for k in links if course and not k.geometry),
        "Not on the map": "" if course else "Some of its nodes have no longitude and latitude.",
        **more,
    }
    folder = _named(document, "Folder", name, facts)
    placemark = _placemark(folder, name, facts, f"line-{number}")
    data = {"line": route.name, "source": route.source, "target": route.target}
    data |= {"nodes": join_list(route.nodes), "links": join_list(route.links)}
    _add_data(placemark, data | ({"cost": repr(route.cost)} if costs else {}))
    if course:
        _add_shape(placemark, "LineString", course)
    for link in unbuilt:
        if line := route_course(
            Route(link.source, link.target, (link.source, link.target), (link.id,), 0), network
        ):
            mark = _placemark(
                folder, f"To be built: {link.id}", {"Still to be built": link.id}, "to-be-built"
            )
            _add_data(mark, {"to_be_built": "yes"})
            _add_shape(mark, "LineString", line)


def _add_overlay(document: Element, file: str) -> None:
    overlay = _named(document, "ScreenOverlay", "Logo", {})
    SubElement(SubElement(overlay, "Icon"), "href").text = file
    SubElement(overlay, "overlayXY", x="0", y="1", xunits="fraction", yunits="fraction")
    SubElement(overlay, "screenXY", x="0.02", y="0.98", xunits="fraction", yunits="fraction")
    SubElement(overlay, "size", x="0", y="60", xunits="pixels", yunits="pixels")  # 0 keeps the proportions.


def _named(parent: Element, tag: str, name: str, facts: Mapping[str, str]) -> Element:
    element = SubElement(parent, tag)
    SubElement(element, "name").text = name
    # Viewers read a description as HTML, and expand $[...] in it.
    rows = [
        (f"<b>{label}</b> " if label else "") + html.escape(text).replace("$", "&#36;")
        for label, text in facts.items()
        if text
    ]
    if rows:
        SubElement(element, "description").text = "<br>".join(rows)
    return element


def _placemark(folder: Element, name: str, facts: Mapping[str, str], style: str) -> Element:
    placemark = _named(folder, "Placemark", name, facts)
    SubElement(placemark, "styleUrl").text = f"#{style}"
    return placemark


def _style(document: Element, name: str, colour: str, width: int) -> None:
    style = SubElement(document, "Style", id=name)
    line = SubElement(style, "LineStyle")
    SubElement(line, "color").text, SubElement(line, "width").text = colour, str(width)
    # The default balloon would show the name as HTML.
    SubElement(SubElement(style, "BalloonStyle"), "text").text = "$[description]"


def _add_data(placemark: Element, data: Mapping[str, str]) -> None:
    extended = SubElement(placemark, "ExtendedData")
    for name, value in data.items():
        if value:
            SubElement(SubElement(extended, "Data", name=name), "value").text = value


def _add_shape(placemark: Element, kind: str, points: Sequence[Point]) -> None:
    shape, distinct = SubElement(placemark, kind), [point for point, _ in groupby(map(wrapped, points))]
    if kind == "LineString":
        SubElement(shape, "tessellate").text = "1"
        distinct *= 1 if distinct[1:] else 2
    SubElement(shape, "coordinates").text = " ".join(f"{lon},{lat}" for lon, lat in distinct)
