"""Tables with a column of well-known text (WKT), as a GIS or a database exports them."""

from collections.abc import Sequence

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.values.cells import as_text, is_blank
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.points import read_line
from mcdpp.formats.parsing.values.shapes import WKT_START, Shape, wkt_shape
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.maps.layer_choice import within
from mcdpp.formats.readers.maps.map_draft import MapDraft
from mcdpp.formats.readers.maps.named_ends import end_fields
from mcdpp.formats.tables.header import HEADER_ROWS
from mcdpp.formats.tables.table import Table, is_comment
from mcdpp.formats.tables.table_layout import column_names


def matches(tables: Sequence[Table], assumptions: Assumptions) -> bool:
    """A list of links that merely gives each a plain course is no map, and is read as any other list."""
    found = [(table, *start) for table in tables if (start := _first_shape(table))]
    if not found or assumptions.given("source") or assumptions.given("target"):
        return False
    return bool(assumptions.given("crs")) or not any(_is_list_of_links(*entry) for entry in found)


def read(tables: Sequence[Table], assumptions: Assumptions) -> Draft:
    drawn = MapDraft(assumptions)
    for table in tables:
        if not add_rows(table, drawn, table.sheet if tables[1:] else ""):
            assumptions.note(f"The sheet '{table.sheet}' has no shapes, and was not read.")
    draft = drawn.finished()
    draft.separator = tables[0].separator
    return draft


def add_rows(table: Table, drawn: MapDraft, layer: str) -> bool:
    """Whether the table has shapes."""
    if not (start := _first_shape(table)):
        return False
    at, column = start
    header = _header_at(table, at, column)
    columns, rows = _columns(table, header), table.rows[0 if header is None else header + 1 :]
    systems: dict[str, CoordinateSystem] = {}
    for number, cells in rows:
        properties, place = dict(zip(columns, cells, strict=False)), table.place(number)
        text = properties.pop(columns[column], None)
        if is_comment(cells) and len(cells) == 1:
            continue
        srid = ((opening := WKT_START.match(str(text))) and opening[1]) or ""
        drawn.system = systems.setdefault(srid, CoordinateSystem(drawn.assumptions, srid))
        own = next((properties.pop(name) for name in ("layer", "Layer", "folder") if name in properties), "")
        shape = Shape() if is_blank(text) else wkt_shape(str(text), place)
        drawn.add(properties, shape, place, within(layer, as_text(own)))
    return True


def _first_shape(table: Table) -> tuple[int, int] | None:
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and WKT_START.match(cell) and any(map(str.isdigit, cell)):
                return at, column
    return None


def _header_at(table: Table, at: int, column: int) -> int | None:
    """The last row above the first shape that has a heading over it."""
    above = reversed(list(enumerate(cells[column : column + 1] for _, cells in table.rows[:at])))
    return next((row for row, cell in above if cell and cell[0] and not WKT_START.match(str(cell[0]))), None)


def _columns(table: Table, header: int | None) -> list[str]:
    width = max(len(cells) for _, cells in table.rows)
    return column_names([] if header is None else table.rows[header][1], width)


def _is_list_of_links(table: Table, at: int, column: int) -> bool:
    columns = _columns(table, _header_at(table, at, column))
    ends = end_fields(dict.fromkeys(columns, "") | dict(zip(columns, table.rows[at][1], strict=False)))
    if not all(ends) or columns[column].lower() not in ("geometry", "wkt"):
        return False
    shaped = [cells for _, cells in table.rows[at:] if cells[column:] and cells[column]]
    try:
        read_line(shaped[0][column], "")
    except FileError:
        return False
    return all(
        str(cells[column])[:10].upper() == "LINESTRING"
        and all(any(cells[columns.index(e) :][:1]) for e in ends)
        for cells in shaped
    )
