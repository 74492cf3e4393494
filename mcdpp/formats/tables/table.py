"""The rows of a text table or of one sheet."""

from dataclasses import dataclass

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
