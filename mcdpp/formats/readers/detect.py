"""Finds a file's format from its content, and hands it to that format's reader."""

import re
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.limits import require_size
from mcdpp.formats.parsing.raw.archives import is_document, unpack
from mcdpp.formats.parsing.raw.decoding import decode, is_binary
from mcdpp.formats.parsing.raw.documents import json_object, parse_json, parse_xml
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.readers import gml, gnpy, graphml, link_list, net2plan, node_link, sndlib
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.maps import archive, geojson, gis, kml, ofds, wkt_table
from mcdpp.formats.readers.maps.kml_text import is_kml, parse_kml
from mcdpp.formats.tables.delimited import read_delimited
from mcdpp.formats.tables.table import Table
from mcdpp.formats.tables.workbook_cells import XLS_MAGIC, ZIP_MAGIC, read_workbook

# In each table, the first format that matches reads the file.
_JSON_FORMATS = (
    (geojson.matches, geojson.read),
    (ofds.matches, ofds.read),
    (gnpy.matches, gnpy.read),
    (node_link.matches, node_link.read),
)
_XML_FORMATS = (
    (graphml.matches, graphml.read),
    (sndlib.matches_xml, sndlib.read_xml),
    (net2plan.matches, net2plan.read),
)
_TEXT_FORMATS = (
    (sndlib.matches_native, sndlib.read_native),
    (gml.matches, gml.read),
)

_SUPPORTED = (
    "Use CSV, Excel, KML, KMZ, a shapefile, GeoPackage, GeoJSON, OFDS, GML, GraphML, node-link JSON, SNDlib, "
    "GNPy or Net2Plan."
)
_FOREIGN_BYTES = (
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00\x00", "a picture"),
    (rb"%PDF-", "a PDF document"),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ", "a packed archive, which has to be unpacked first"),
)
_FOREIGN_TEXT = (
    (r"<!doctype html|<html|<head[ >]|<body[ >]", "a web page, perhaps saved in place of a download"),
    (r"<svg[ >]", "a picture"),
)
_JSON_START = re.compile(r"""\s*(?:\{\s*(?:["'}/]|\Z)|\[\s*(?:[\[\]{"]|\Z))""")
_XML_START = re.compile(r"\s*<(?:[?!]|(?:graphml|network|html|head|body|svg)\b)", re.IGNORECASE)
_EDGE_LISTS = (".txt", ".dat", ".edgelist", ".edges")
_HEAD_CHARS = 65_536


def read_draft(file: SourceFile, assumptions: Assumptions) -> Draft:
    content = read_content(file, assumptions)
    if isinstance(content, Draft):
        return content
    if ofds.matches_tables(content):
        return ofds.read_tables(content, assumptions)
    return (wkt_table.read if wkt_table.matches(content, assumptions) else link_list.read)(
        content, assumptions
    )


def read_content(file: SourceFile, assumptions: Assumptions) -> Draft | list[Table]:
    """A draft, or tables, since only the caller knows whether their rows are links or demands."""
    require_size(len(file.data))
    if file.data.startswith(ZIP_MAGIC) and not is_document(file.data):
        return archive.read(unpack(file.data), assumptions)
    for magic, extension in ((gis.SHAPEFILE_MAGIC, ".shp"), (gis.SQLITE_MAGIC, ".gpkg")):
        if file.data.startswith(magic):
            return archive.read({(file.stem or "map") + extension: file.data}, assumptions)
    if file.data.startswith((ZIP_MAGIC, XLS_MAGIC)):
        return read_workbook(file.data)
    for magic, kind in _FOREIGN_BYTES:
        if re.match(magic, file.data, re.DOTALL):
            raise FileError(f"it is {kind}. {_SUPPORTED}")
    if is_binary(file.data):
        raise FileError(f"it holds binary data, not text. {_SUPPORTED}")
    text = _without_wrapping(decode(file.data, assumptions))
    head = text[:_HEAD_CHARS]
    if not text.strip():
        raise FileError("the file is empty.")
    if _JSON_START.match(head):
        return _read_json(parse_json(text), assumptions)
    if is_kml(head):
        return kml.read(parse_kml(text), assumptions)
    if _XML_START.match(head) or (head.lstrip().startswith("<") and file.extension not in (".csv", ".tsv")):
        for pattern, kind in _FOREIGN_TEXT:
            if re.search(pattern, head[:1000], re.IGNORECASE) and "<graphml" not in head:
                raise FileError(f"it is {kind}. {_SUPPORTED}")
        return _read_xml(parse_xml(text.lstrip()), assumptions)
    for matches, read in _TEXT_FORMATS:
        if matches(head):
            return read(text, assumptions)
    return [read_delimited(text, allow_spaces=file.extension in _EDGE_LISTS)]


def _without_wrapping(text: str) -> str:
    """Blank out a Markdown code fence and leading // comments, keeping the line numbers."""
    if re.match(r"\s*```", text):
        text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    if comments := re.match(r"(?://[^\n]*\n)+(?=\s*[\[{])", text):
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    return text


def _read_json(value: object, assumptions: Assumptions) -> Draft:
    document = {"links": value} if isinstance(value, list) else json_object(value)
    if isinstance(value, list) and value and json_object(value[0]).get("type") == "Feature":
        document = {"type": "FeatureCollection", "features": value}
    for matches, read in _JSON_FORMATS:
        if matches(document):
            return read(document, assumptions)
    found = f"the keys {listed(document)}" if document else "no keys"
    raise FileError(f"this JSON is no known format: it has {found}, but no 'nodes' with 'edges' or 'links'.")


def _read_xml(root: Element, assumptions: Assumptions) -> Draft:
    for matches, read in _XML_FORMATS:
        if matches(root):
            return read(root, assumptions)
    raise FileError(f"this XML, with the root {quoted(root.tag)}, is no known format. {_SUPPORTED}")
