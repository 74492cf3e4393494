"""Reads routes: our own exports, a table with a column of nodes or links, or one list of nodes a row."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mcdpp.formats.build.lookup import Names
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, leaving_out, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.limits import require_at_most, require_size
from mcdpp.formats.parsing.raw.decoding import decode
from mcdpp.formats.parsing.raw.documents import json_object, parse_json
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.parsing.values.cells import as_text, split_list
from mcdpp.formats.readers.detect import read_content
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.link_list import note_unused_tables
from mcdpp.formats.readers.maps.route_maps import kml_routes
from mcdpp.formats.tables.header import HEADER_ROWS
from mcdpp.formats.tables.table import Table, is_comment
from mcdpp.model import InputError, Network, Route
from mcdpp.model.vpn import MAX_DEMANDS

_JSON_OBJECT = re.compile(rb"(?:\xef\xbb\xbf)?\s*\{")
_ARROW = re.compile(r"-*>|[→,]| [-–] ")
_NUMBERED_HEADING = re.compile(r"(?i)(node|hop|via|site) ?\d*")
_ROLES = ("source", "target", "route_nodes", "route_links", "demand_name")
_NO_ROUTES = "it holds no routes. Give one route a row, as the names of its nodes."


class _Entry(NamedTuple):
    place: str
    source: object = None
    target: object = None
    nodes: object = None
    links: object = None
    name: object = None


def read_routes(path: StrPath, network: Network) -> tuple[Route, ...]:
    """Read routes through `network`, at its costs. They may share. Raises `InputError` if one is no path."""
    return read_routes_file(SourceFile.load(path), network, Assumptions())


def read_routes_file(file: SourceFile, network: Network, assumptions: Assumptions) -> tuple[Route, ...]:
    names = Names(network)
    assumptions.sites = network.node_by_name
    with assumptions.collecting(), assumptions.reading(file.name):
        entries = list(_entries(file, names, assumptions))
        if not entries:
            raise FileError(_NO_ROUTES)
        require_at_most(len(entries), MAX_DEMANDS, "routes")
        routes, corrections = [], Corrections(assumptions)
        for entry in entries:
            try:
                if not corrections.drops(entry.place):
                    routes.append(replace(_route(entry, names), name=as_text(entry.name)))
            except InputError as error:
                assumptions.fault(FileError(str(error), entry.place, mends=[leaving_out(entry.place)]))
    if names.guessed:
        assumptions.note(
            "Nodes do not tell parallel links apart; the cheapest was taken: "
            f"{listed(dict.fromkeys(names.guessed))}. A column 'links' settles it."
        )
    return tuple(routes)


def _entries(file: SourceFile, names: Names, assumptions: Assumptions) -> Iterator[_Entry]:
    if on_map := kml_routes(file.data, assumptions):
        for number, own in enumerate(on_map, start=1):
            yield _Entry(f"line {number}", *map(own.get, _Entry._fields[1:]))
        return
    if _JSON_OBJECT.match(file.data):
        require_size(len(file.data))
        document = parse_json(decode(file.data, assumptions))
        routes = document.get("routes") if isinstance(document, dict) else None
        if isinstance(features := json_object(document).get("features"), list):
            routes = [json_object(feature).get("properties") for feature in features]
        for number, route in enumerate(routes if isinstance(routes, list) else (), start=1):
            fields = route if isinstance(route, dict) else {"nodes": route}
            yield _Entry(f"route {number}", *map(fields.get, _Entry._fields[1:]))
        return
    tables = read_content(file, assumptions)
    if isinstance(tables, Draft):
        raise FileError(_NO_ROUTES)
    for table in tables:
        for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
            header = [as_text(cell) for cell in cells]
            columns = [vocabulary.find(role, header) for role in _ROLES]
            if any(name and not names.is_node(name) for name in columns[2:4]):
                if vocabulary.words(columns[-1]) == ("demand",):  # Our exports number the rows in it.
                    columns[-1] = ""
                _note_unused([name for name in header if name and name not in columns], assumptions)
                note_unused_tables([other for other in tables if other is not table], assumptions, "demand")
                for number, row in table.rows[at + 1 :]:
                    named = {name: cell for name, cell in zip(header, row, strict=False) if name}
                    # Below a lone heading, the separators of a list were taken for those of the table.
                    if len(header) == 1 and len(row) > 1:
                        named = {header[0]: _cells(table, row)}
                    yield _Entry(table.place(number), *map(named.get, columns))
                return
    for table in tables[:1]:
        yield from _bare_lists(table, names)


def _note_unused(names: list[str], assumptions: Assumptions) -> None:
    if names:
        assumptions.note(f"Not used: {listed(names, 100)}. Costs and risks come from the network.")


def _bare_lists(table: Table, names: Names) -> Iterator[_Entry]:
    rows = (row for row in table.rows if names.is_node(as_text(row[1][0])) or not _is_remark(row[1]))
    for at, (number, cells) in enumerate(rows):
        texts = list(filter(None, map(as_text, cells)))
        is_heading = [vocabulary.is_known(text) or _NUMBERED_HEADING.fullmatch(text) for text in texts]
        if at or not all(is_heading) or any(map(names.is_node, texts)):
            yield _Entry(table.place(number), nodes=_cells(table, cells))


def _is_remark(cells: list[object]) -> bool:
    return cells[0] == "#" or is_comment(cells)


def _cells(table: Table, cells: list[object]) -> list[object]:
    """Where arrows part the names, spaces do not."""
    line = " ".join(map(as_text, cells))
    return [line] if table.separator == " " and _ARROW.search(line) else cells


def _route(entry: _Entry, names: Names) -> Route:
    nodes = [
        part
        for item in split_list(entry.nodes)
        for part in ([item] if names.is_node(item) else filter(None, map(str.strip, _ARROW.split(item))))
    ]
    ends = [names.node(end) for end in map(as_text, (entry.source, entry.target)) if end]
    if links := split_list(entry.links):
        route = names.route_by_links(links, names.node(nodes[0]) if nodes else "")
        if nodes and tuple(map(names.node, nodes)) != route.nodes:
            raise InputError(
                f"its links lead through {listed(route.nodes)}, not through the nodes that it lists."
            )
    elif nodes:
        route = names.route_by_nodes(nodes)
    else:
        raise InputError("the route has no nodes and no links.")
    for end in ends:
        if end not in (route.source, route.target):
            raise InputError(f"the route does not end at its site {quoted(end)}.")
    return route.reversed() if as_text(entry.source) and ends[0] == route.target else route
