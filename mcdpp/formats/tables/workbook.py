"""Excel workbooks, xlsx and xls."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from operator import itemgetter

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, require_at_most, require_size
from mcdpp.formats.tables.table import Table, trimmed

ZIP_MAGIC = b"PK\x03\x04"
XLS_MAGIC = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>/]{0,200}>""")
_DAMAGED = "the workbook is damaged, cut off or protected by a password."


def read_workbook(data: bytes) -> list[Table]:
    """The sheets that hold anything, visible ones first."""
    if data.startswith(ZIP_MAGIC):
        _check_archive(data)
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
            first_row = sheet.start[0] + 1 if sheet.start else 1
            rows = [(at, row) for at, raw in enumerate(sheet.to_python(), first_row) if (row := _cells(raw))]
            require_at_most(len(rows), MAX_ROWS, "rows")
            if rows:
                tables.append(Table(rows, sheet.name))
    except (FileError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the Rust library arrives as no ordinary exception.
        raise FileError(_DAMAGED) from error
    if not tables:
        raise FileError("the workbook is empty.")
    return tables


def _cells(raw: Sequence[object]) -> list[object]:
    return trimmed([cell.strip() if isinstance(cell, str) else cell for cell in raw])


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            require_size(sum(member.file_size for member in members), " once unpacked")
            names = [member.filename.lower() for member in members]
            if "xl/workbook.xml" not in names:
                raise FileError("it is an archive or a document, not an Excel workbook (xlsx or xls).")
            for member in members:
                with archive.open(member) as stream:
                    _check_extent(stream.read(member.file_size + 1))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise error if isinstance(error, FileError) else FileError(_DAMAGED) from None


def _check_extent(xml: bytes) -> None:
    """The library allots memory for the whole rectangle around the filled cells, so measure it first."""
    cells = _FILLED_CELL.findall(xml)
    if cells:
        columns, rows = set(map(itemgetter(0), cells)), set(map(itemgetter(1), cells))
        width = 0
        for letter in max((column.upper() for column in columns), key=lambda name: (len(name), name)):
            width = 26 * width + letter - ord("A") + 1
        height = max(map(int, rows))
        require_at_most(width * height, MAX_CELLS, "cells between the first and the last filled one")
