"""The rows of a text table or of one sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from mcdpp.formats.parsing.cells import as_text

_SAMPLE_ROWS = 200

Row = tuple[int, list[object]]
"""The row's number as the user sees it, and its cells up to the last that is filled."""


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    """Empty rows are left out."""
    sheet: str = ""
    separator: str = ""

    def place(self, row_number: int) -> str:
        return f"sheet '{self.sheet}', row {row_number}" if self.sheet else f"row {row_number}"


def trimmed(cells: list[object]) -> list[object]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def sample_column(rows: Sequence[Row], index: int) -> list[str]:
    """The first cells of a column, enough to tell what it holds."""
    return [as_text(cells[index]) if index < len(cells) else "" for _, cells in rows[:_SAMPLE_ROWS]]


def is_comment(cells: list[object]) -> bool:
    return isinstance(cells[0], str) and cells[0].startswith("#" if len(cells) == 1 else "# ")
