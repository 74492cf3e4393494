"""Finds the sites that a table of demands gives by longitude and latitude.

They stand in columns such as 'source_lon', on a sheet of sites, or in place of a name.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, is_blank
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.parsing.values.points import is_degrees, length_km, not_a_point
from mcdpp.formats.readers.draft import Point
from mcdpp.formats.tables.header import HEADER_ROWS
from mcdpp.formats.tables.table import Table, trimmed
from mcdpp.model import Network

_ENDS = ("source", "target")
_NUMBER = r"[-+]?\d{1,3}\.\d+"
_PAIR = re.compile(rf"\(?({_NUMBER})(?:\s*[,;/]\s*|\s+)({_NUMBER})\)?")
_WKT = re.compile(r"(?i)POINT ?\(([-+\d.]+) +([-+\d.]+)\)")
_SAME_PLACE_KM = 0.05


def with_sites_named(table: Table, network: Network, assumptions: Assumptions) -> Table:
    """The table with a name for every end, and without the coordinates, which go to `assumptions.placed`."""
    if not (found := _header_with_axes(table)):
        return table
    at, header, axes = found
    used = listed(name for names in axes.values() for name in names)
    assumptions.note(f"{used} place the sites that are no nodes of the network.")
    taken = {header.index(name) for names in axes.values() for name in names}
    rest = [name for index, name in enumerate(header) if index not in taken]
    columns = {end: assumptions.given(end) or vocabulary.find(end, rest) for end in axes}
    added = [end for end in axes if columns[end] not in header]
    rows = [*table.rows[:at], (table.rows[at][0], list[object]([*added, *rest]))]
    for number, cells in table.rows[at + 1 :]:
        row, fresh = [*cells, *[""] * (len(header) - len(cells))], []
        for end, names in axes.items():
            name = "" if end in added else as_text(row[header.index(columns[end])])
            lon, lat = (row[header.index(axis)] for axis in names)
            if not (is_blank(lon) and is_blank(lat)) and name not in network.node_by_name:
                name = _place(name, lon, lat, table.place(number), assumptions)
            if end in added:
                fresh.append(name)
            else:
                row[header.index(columns[end])] = name
        rows.append(
            (number, trimmed([*fresh, *(cell for i, cell in enumerate(row) if i not in taken)]) or [""])
        )
    return replace(table, rows=rows, merged=())


def is_sheet_of_sites(table: Table, network: Network, assumptions: Assumptions) -> bool:
    """If it is one, its sites go to `assumptions.placed`."""
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        header = [as_text(cell) for cell in cells]
        if all(columns := [vocabulary.find(role, header) for role in ("name", "lon", "lat")]):
            for number, row in table.rows[at + 1 :]:
                name, lon, lat = map(dict(zip(header, row, strict=False)).get, columns)
                is_placed = coordinate(lon) is not None and coordinate(lat) is not None
                if is_placed and as_text(name) not in network.node_by_name:
                    _place(as_text(name), lon, lat, table.place(number), assumptions)
            return True
    return False


def place_bare_points(ends: Sequence[str], network: Network, assumptions: Assumptions) -> None:
    """Maps on the web put the latitude first, so two numbers are read as lies nearer to the network."""
    for end in dict.fromkeys(ends):
        if end in network.node_by_name:
            continue
        if found := _WKT.fullmatch(end):
            _place(end, found[1], found[2], "", assumptions)
        elif found := _PAIR.fullmatch(end):
            pair = float(found[1]), float(found[2])
            readings = [point for point in (pair, pair[::-1]) if is_degrees(point)] or [pair]
            lon, lat = min(readings, key=lambda point: km_to_network(point, network))
            _place(end, lon, lat, "", assumptions)
            assumptions.note(f"{quoted(end)} was read as longitude {lon} and latitude {lat}.")


def km_to_network(point: Point, network: Network) -> float:
    spots = ((n.lon, n.lat) for n in network.nodes if n.lon is not None and n.lat is not None)
    return min((length_km((point, spot)) for spot in spots), default=0.0)


def _header_with_axes(table: Table) -> tuple[int, list[str], dict[str, list[str]]] | None:
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        header = [as_text(cell) for cell in cells]
        axes = {end: [vocabulary.find_at_end(end, axis, header) for axis in ("lon", "lat")] for end in _ENDS}
        if axes := {end: names for end, names in axes.items() if all(names)}:
            return at, header, axes
    return None


def _place(name: str, across: object, up: object, place: str, assumptions: Assumptions) -> str:
    lon, lat = coordinate(across), coordinate(up)
    if lon is None or lat is None or not is_degrees((lon, lat)):
        raise not_a_point(f"{as_text(across)}, {as_text(up)}", place)
    name = name or f"Site at {lon}, {lat}"
    if length_km((assumptions.placed.setdefault(name, (lon, lat)), (lon, lat))) > _SAME_PLACE_KM:
        raise FileError(f"the site {quoted(name)} has other coordinates further up.", place)
    return name
