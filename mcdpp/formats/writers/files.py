"""Rows to CSV and Excel, in which a user's text is never a formula; and documents to JSON."""

import csv
import io
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, ParamSpec

from mcdpp.formats.parsing.faults import listed, quoted
from mcdpp.formats.parsing.values.cells import guard_formula
from mcdpp.model import InputError

Cell = str | float | None
Rows = Sequence[Sequence[Cell]]
"""A table whose first row is its header."""
P = ParamSpec("P")

XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WIDEST_COLUMN = 60
_PICTURE_HEIGHT = 80
_LONGEST_EXCEL_TEXT = 32_767


@dataclass(frozen=True)
class Export(Generic[P]):
    label: str
    extension: str
    """Without the dot."""
    mime: str
    write: Callable[P, bytes]


def pick_export(exports: Mapping[str, Export[P]], kind: str) -> Export[P]:
    if kind not in exports:
        raise InputError(f"{quoted(kind)} is no format to write; there are {listed(exports)}.")
    return exports[kind]


def tidy(number: float | None) -> float | None:
    """12.0 as 12."""
    return int(number) if number is not None and number == int(number) else number


def to_csv(rows: Rows) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows(
        [guard_formula(c) if isinstance(c, str) else tidy(c) for c in row] for row in rows
    )
    text = stream.getvalue()
    # Excel needs the byte-order mark to read UTF-8; scripts do better without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def to_xlsx(sheets: Mapping[str, Rows], picture: tuple[bytes, tuple[int, int]] | None = None) -> bytes:
    """`picture` is a PNG with its width and height. It goes below the table of the first sheet."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for row_index, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, str):
                        if len(cell) > _LONGEST_EXCEL_TEXT:
                            raise InputError(f"{quoted(cell)} is too long for a cell in Excel. Use CSV.")
                        sheet.write_string(row_index, column, cell, None if row_index else bold)
                    elif cell is not None:
                        sheet.write_number(row_index, column, cell)
            for column, cells in enumerate(zip(*rows, strict=False)):
                sheet.set_column(column, column, min(_WIDEST_COLUMN, 2 + max(len(str(c)) for c in cells)))
        if picture:
            (content, (_, height)), below = picture, len(next(iter(sheets.values()))) + 1
            scale = min(1, _PICTURE_HEIGHT / height)
            options = {"image_data": io.BytesIO(content), "x_scale": scale, "y_scale": scale}
            workbook.worksheets()[0].insert_image(below, 0, "logo.png", options)
    return stream.getvalue()


def to_json(document: Mapping[str, object]) -> bytes:
    """One line per item of a list: short, and easy to read and compare."""

    def dump(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def member(key: str, value: object) -> str:
        if isinstance(value, list) and value:
            return f"{dump(key)}: [\n" + ",\n".join(f"  {dump(item)}" for item in value) + "\n]"
        return f"{dump(key)}: {dump(value)}"

    return ("{\n" + ",\n".join(member(*entry) for entry in document.items()) + "\n}\n").encode()
