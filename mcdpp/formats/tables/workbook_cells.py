"""Excel workbooks, xlsx and xls."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from operator import itemgetter
from typing import cast

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, require_at_most, require_size
from mcdpp.formats.tables.sheet_marks import SheetMarks, column_number, read_marks
from mcdpp.formats.tables.table import Table, trimmed

ZIP_MAGIC = b"PK\x03\x04"
XLS_MAGIC = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>/]{0,200}>""")
_DAMAGED = "the workbook is damaged, cut off or protected by a password."


def read_workbook(data: bytes) -> list[Table]:
    """The sheets that hold anything, visible ones first."""
    marks = read_marks(_unpacked(data)) if data.startswith(ZIP_MAGIC) else {}
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        tables, cells = [], 0
        for metadata in sheets:
            sheet = workbook.get_sheet_by_name(metadata.name)
            cells += sheet.height * sheet.width
            require_at_most(cells, MAX_CELLS, "cells")
            require_at_most(sheet.width, MAX_COLUMNS, "columns")
            table = _table(
                sheet,
                marks.get(sheet.name, SheetMarks(is_read=False)),
                metadata.visible != SheetVisibleEnum.Visible,
            )
            if table.rows:
                tables.append(table)
    except (FileError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the Rust library arrives as no ordinary exception.
        raise FileError(_DAMAGED) from error
    if not tables:
        raise FileError("the workbook is empty.")
    return tables


def _table(sheet: CalamineSheet, marks: SheetMarks, is_hidden: bool) -> Table:
    top, left = sheet.start or (0, 0)
    grid: dict[int, list[object]] = dict(enumerate(cast(list[list[object]], sheet.to_python()), top + 1))

    def put(number: int, index: int, value: object) -> None:
        cells = grid.setdefault(number, [])
        cells += [""] * (index + 1 - len(cells))
        cells[index] = value

    if (margin := left - min((index for _, index in marks.texts), default=left)) > 0:
        grid, left = {number: [""] * margin + cells for number, cells in grid.items()}, left - margin
    for (number, index), text in marks.texts.items():
        put(number, index - left, text)
    filled = (
        {number for number, cells in grid.items() if any(cell != "" for cell in cells)}
        if sheet.merged_cell_ranges
        else set()
    )
    merged, last = set(), max(filled, default=0)
    for (first_row, column), (last_row, _) in sheet.merged_cell_ranges or ():
        above, index = grid.get(first_row + 1, []), column - left
        if 0 <= index < len(above) and above[index] != "":
            for number in range(first_row + 2, min(last_row + 1, last) + 1):
                if (number, index) in merged:
                    raise FileError(_DAMAGED)
                merged.add((number, index))
                if number in filled:
                    put(number, index, above[index])
    rows = [(number, row) for number in sorted(grid) if (row := _cells(grid[number]))]
    require_at_most(len(rows), MAX_ROWS, "rows")
    return Table(
        rows,
        sheet.name,
        "",
        is_hidden,
        marks.hidden_rows,
        merged,
        marks.may_hold_errors,
        marks.is_read,
        marks.comments,
    )


def _cells(raw: Sequence[object]) -> list[object]:
    return trimmed([cell.strip() if type(cell) is str else cell for cell in raw])


def _unpacked(data: bytes) -> dict[str, bytes]:
    """The files of the archive, by their names in lower case, once they have proved harmless."""
    contents = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            require_size(sum(member.file_size for member in members), " once unpacked")
            names = [member.filename.lower() for member in members]
            if "xl/workbook.xml" not in names:
                raise FileError("it is an archive or a document, not an Excel workbook (xlsx or xls).")
            for member in members:
                with archive.open(member) as stream:
                    content = contents[member.filename.lower()] = stream.read(member.file_size + 1)
                    _check_extent(content)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise error if isinstance(error, FileError) else FileError(_DAMAGED) from None
    return contents


def _check_extent(xml: bytes) -> None:
    """The library allots memory for the whole rectangle around the filled cells, so measure it first."""
    cells = _FILLED_CELL.findall(xml)
    if cells:
        columns, rows = set(map(itemgetter(0), cells)), set(map(itemgetter(1), cells))
        width = max(column_number(column.decode().upper()) for column in columns)
        height = max(map(int, rows))
        require_at_most(width * height, MAX_CELLS, "cells between the first and the last filled one")
