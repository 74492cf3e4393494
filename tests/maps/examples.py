"""One small map in every format, and helpers to spell out others."""

import io
import json
import zipfile

from mcdpp.formats.writers.files import to_xlsx
from tests.formats.examples import features, line, point
from tests.geo.support import HOMES, place

SITES = {"Alba": (10, 50), "Brå": (10.05, 50.04), "Zell": (10.1, 50)}
COURSES = {
    "north": [(10, 50), (10.05, 50.04)],
    "east": [(10.05, 50.04), (10.1, 50)],
    "south": [(10, 50), (10.05, 49.99), (10.1, 50)],
}
COSTS = {"north": 3, "east": 4, "south": 5}


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def shape(points):
    kind = "LineString" if points[1:] else "Point"
    return f"<{kind}><coordinates>{' '.join(f'{x},{y},0' for x, y in points)}</coordinates></{kind}>"


def placemark(name, points, more=""):
    return f"<Placemark><name>{name}</name>{more}{shape(points)}</Placemark>"


def folder(name, *content):
    return f"<Folder><name>{name}</name>{''.join(content)}</Folder>"


def kml(*content):
    return f'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(content)}</Document></kml>'


def wkt(points):
    return f"{'LINESTRING' if points[1:] else 'POINT'} ({', '.join(f'{x} {y}' for x, y in points)})"


def csv(rows):
    return "\n".join(",".join(f'"{cell}"' for cell in row) for row in rows) + "\n"


def drawing(sites, *lines, home=HOMES[0]):
    """GeoJSON from metres east and north. A line is a list of points, or that and its properties."""
    return features(
        *((point(*place(*at, home)), {"name": name}) for name, at in sites.items()),
        *(
            (line(*(place(*at, home) for at in course)), fields)
            for course, fields in (own if isinstance(own, tuple) else (own, {}) for own in lines)
        ),
    )


def _data(name):
    return f'<ExtendedData><Data name="cost"><value>{COSTS[name]}</value></Data></ExtendedData>'


KML = kml(
    folder("Towns", *(placemark(name, [at]) for name, at in SITES.items())),
    folder("Cables", *(placemark(name, course, _data(name)) for name, course in COURSES.items())),
)
WKT = [
    ["the_geom", "name", "cost"],
    *([wkt([at]), name, ""] for name, at in SITES.items()),
    *([wkt(course), name, COSTS[name]] for name, course in COURSES.items()),
]
_IDS = {at: str(number) for number, at in enumerate(SITES.values())}
OFDS_NODES = [
    ["id", "nodes/0/id", "nodes/0/name", "nodes/0/location"],
    *(["n", _IDS[at], name, wkt([at])] for name, at in SITES.items()),
]
OFDS_SPANS = [
    ["id", "spans/0/id", "spans/0/start", "spans/0/end", "spans/0/cost", "spans/0/route"],
    *(["n", name, _IDS[c[0]], _IDS[c[-1]], COSTS[name], wkt(c)] for name, c in COURSES.items()),
]
OFDS_PROVIDERS = [["id", "spans/0/id", "spans/0/networkProviders/0/name"], ["n", "north", "Fibre Ltd"]]
_OLD_NODES = [
    ["id", "nodes/0/id", "nodes/0/name", "nodes/0/location/type", "nodes/0/location/coordinates"],
    *(["n", _IDS[at], name, "Point", "{};{}".format(*at)] for name, at in SITES.items()),
]
_OLD_SPANS = [
    [*OFDS_SPANS[0][:-1], "spans/0/route/coordinates"],
    *([*row[:-1], ";".join(f"{x},{y}" for x, y in COURSES[row[1]])] for row in OFDS_SPANS[1:]),
]
GEOJSON = features(
    *(({"type": "MultiPoint", "coordinates": [at]}, {"name": name}) for name, at in SITES.items()),
    *(
        ({"type": "MultiLineString", "coordinates": [c]}, {"id": name, "cost": COSTS[name]} | _DATES)
        for _DATES in [{"start": "2019-04-01", "end": "31.12.2030"}]
        for name, c in COURSES.items()
    ),
)
ALL = {
    "net.kml": KML,
    "net.kmz": zipped({"doc.kml": KML, "files/icon.png": b"\x89PNG"}),
    "kmz.zip": zipped({"maps/net.kmz": zipped({"doc.kml": KML}), "__MACOSX/._net.kmz": "x"}),
    "wkt.csv": csv(WKT),
    "wkt.xlsx": to_xlsx({"Map": WKT}),
    "net.geojson": json.dumps(GEOJSON),
    "ofds.zip": zipped(
        {"p.csv": csv(OFDS_PROVIDERS), "nodes.csv": csv(OFDS_NODES), "spans.csv": csv(OFDS_SPANS)}
    ),
    "ofds.xlsx": to_xlsx(
        {"networks": [["id", "name"], ["n", "Net"]], "nodes": _OLD_NODES, "spans": _OLD_SPANS}
    ),
}
