"""The rows of a text table, of one of its sections, or of one sheet."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from mcdpp.formats.parsing.values.cells import as_text

UNCALCULATED = "#FORMULA "
"""Stands before the formula in a cell that has no result."""
ERROR_START = "#(?:[A-Z][A-Z/]|\xa1|\xc2)"
"""A quick test, in text or UTF-8, for whether there may be any of the errors below."""
_ERRORS = (
    *("#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"),
    *("#BEZUG!", "#NV", "#WERT!", "#ZAHL!", "#NOM?", "#VALEUR!", "#¡REF!", "#N/D", "#¡VALOR!", "#FIELD!"),
)
_SAMPLE_ROWS = 200

Row = tuple[int, list[object]]
"""The row's number as the user sees it, and its cells up to the last that is filled."""


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    """Empty rows are left out."""
    sheet: str = ""
    """Or the title of a section."""
    separator: str = ""
    """Empty in a workbook."""
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    """Or struck out."""
    merged: Collection[tuple[int, int]] = ()
    """The row number and column index of each cell that is merged with the one above."""
    may_hold_errors: bool = True
    shows_errors: bool = True
    """In the old xls format, errors read as empty cells, and hidden rows like any other."""
    comments: Sequence[str] = ()
    """Those attached to cells."""

    @property
    def title(self) -> str:
        return f"{'section' if self.separator else 'sheet'} '{self.sheet}'"

    def place(self, row_number: int) -> str:
        return (
            f"sheet '{self.sheet}', row {row_number}"
            if self.sheet and not self.separator
            else f"row {row_number}"
        )


def trimmed(cells: list[object]) -> list[object]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def sample_column(rows: Sequence[Row], index: int) -> list[str]:
    """The first cells of a column, enough to tell what it holds."""
    return [as_text(cells[index]) if index < len(cells) else "" for _, cells in rows[:_SAMPLE_ROWS]]


def is_comment(cells: list[object]) -> bool:
    marks = ("#", "%", "//") if len(cells) == 1 else ("# ", "% ", "// ")
    return isinstance(cells[0], str) and cells[0].startswith(marks)


def is_broken(cell: object) -> bool:
    """Whether a spreadsheet failed to work the cell out. Its CSV exports show that too."""
    return isinstance(cell, str) and cell[:1] == "#" and (cell in _ERRORS or cell.startswith(UNCALCULATED))
