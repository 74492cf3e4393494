"""The Open Fibre Data Standard: networks of nodes and spans, in JSON or flattened into tables."""

import re
from collections.abc import Sequence
from typing import Any

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.values.cells import as_text, is_blank
from mcdpp.formats.parsing.values.points import read_pairs
from mcdpp.formats.parsing.values.shapes import Shape, geojson_shape, wkt_shape
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.maps.map_draft import MapDraft
from mcdpp.formats.tables.header import HEADER_ROWS
from mcdpp.formats.tables.table import Table, is_comment

_PATH = re.compile(r"(?:networks/0/)?(nodes|spans)/0/(.+)")
_GEOMETRY = {"nodes": "location", "spans": "route"}


def matches(document: JsonObject) -> bool:
    return "networks" in document or "spans" in document


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    networks = [network for _, network in json_items(document.get("networks", [document]), "network")]
    drawn = MapDraft(assumptions, names_links=False)
    for number, network in enumerate(networks, start=1):
        # Ids are unique only within one network.
        scope, where = (f"{number}:", f"network {number}, ") if len(networks) > 1 else ("", "")
        for place, node in json_items(network.get("nodes"), f"{where}node"):
            drawn.add_node(node, _json_shape(node.pop("location", None), "Point", place), place, scope)
        for place, span in json_items(network.get("spans"), f"{where}span"):
            drawn.add_link(span, _json_shape(span.pop("route", None), "LineString", place), place, scope)
    return _finished(drawn, len(networks), as_text(networks[0].get("name")) if len(networks) == 1 else "")


def matches_tables(tables: Sequence[Table]) -> bool:
    return any(map(_header, tables))


def read_tables(tables: Sequence[Table], assumptions: Assumptions) -> Draft:
    """Each table has paths for headings, such as 'spans/0/start', after the id of the network."""
    records: dict[tuple[str, str, str], tuple[str, dict[str, Any]]] = {}
    nested, names = [], dict[str, str]()
    for table in tables:
        if not (header := _header(table)):
            headings = [as_text(cell) for cell in table.rows[0][1][:2]] if table.rows else []
            if headings == ["id", "name"]:
                names |= {as_text(row[0]): as_text(row[1]) for _, row in table.rows[1:] if row[1:]}
            continue
        at, kind, columns = header
        for number, row in table.rows[at + 1 :]:
            fields = {name: cell for name, cell in zip(columns, row, strict=False) if name and cell != ""}
            network, place = as_text(fields.pop("/network", "")), table.place(number)
            if is_comment(row) or not fields:
                continue
            key = kind, network, as_text(fields.get("id"))
            if all(name == "id" or "/0/" in name for name in fields) and any("/0/" in c for c in columns):
                nested.append((key, fields))
            else:
                records[(kind, network, place) if key in records else key] = place, fields
    for key, fields in nested:  # Such as the providers of a span, one a row.
        own = records[key][1] if key in records else {}
        for name in fields.keys() - {"id"}:
            own[name] = f"{own[name]}; {fields[name]}" if name in own else fields[name]
    networks = list(dict.fromkeys(network for _, network, _ in records))
    drawn = MapDraft(assumptions, names_links=False)
    for (kind, network, _), (place, fields) in records.items():
        shape = _cell_shape(fields, kind, place)
        add = drawn.add_node if kind == "nodes" else drawn.add_link
        ends = {"start": None, "end": None} if kind == "spans" else {}
        add(ends | fields, shape, place, f"{network}:" if networks[1:] else "")
    draft = _finished(drawn, len(networks), names.get(networks[0], "") if len(networks) == 1 else "")
    draft.separator = tables[0].separator
    return draft


def _finished(drawn: MapDraft, networks: int, name: str) -> Draft:
    if networks > 1:
        drawn.assumptions.note(
            f"The file holds {networks} networks; all were read, and none joined to another."
        )
    draft = drawn.finished(name)
    draft.capacity_unit = "g"
    return draft


def _header(table: Table) -> tuple[int, str, list[str]] | None:
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        texts = [as_text(cell) if isinstance(cell, str) and len(cell) < 200 else "" for cell in cells]
        paths = [_PATH.fullmatch(text) for text in texts]
        if kind := next((path[1] for path in paths if path), ""):
            columns = [path[2] if path else "" for path in paths]
            if network := {"id", "networks/0/id"}.intersection(texts):
                columns[texts.index(min(network))] = "/network"
            return at, kind, columns
    return None


def _json_shape(geometry: object, kind: str, place: str) -> Shape:
    return geojson_shape({"type": kind} | json_object(geometry), place)


def _cell_shape(fields: dict[str, Any], kind: str, place: str) -> Shape:
    """In WKT; or, in older files, as 'lon;lat' for a point and 'lon,lat;lon,lat' for a line."""
    name = _GEOMETRY[kind]
    fields.pop(f"{name}/type", None)
    if not is_blank(text := fields.pop(name, None)):
        return wkt_shape(str(text), place)
    if is_blank(text := fields.pop(f"{name}/coordinates", None)):
        return Shape()
    if kind == "nodes":
        return Shape(points=[*read_pairs([re.split("[;,]", str(text).strip("[] "))], place)])
    pairs = re.split(r";|\]\s*,\s*\[", str(text).strip("[] "))
    return Shape(lines=[read_pairs([pair.split(",") for pair in pairs], place)])
