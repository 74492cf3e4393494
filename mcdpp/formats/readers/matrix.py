"""A cost matrix: a row and a column for each node, and where they meet, the cost of the link between them."""

import re

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.limits import MAX_LINKS, require_at_most
from mcdpp.formats.parsing.values.cells import as_text, is_placeholder
from mcdpp.formats.parsing.values.numbers import coordinate, looks_numeric
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode
from mcdpp.formats.tables.table import Row, Table, is_comment

_NO_LINK = ("x", "inf", "infinity", "∞", "-1")
_MOST_TITLE_ROWS = 10
_LARGEST = 1_100


def read_matrix(table: Table, assumptions: Assumptions) -> Draft | None:
    """None if the table is no matrix."""
    if len(table.rows) > _LARGEST or any(map(assumptions.given, ("source", "target"))):
        return None
    rows = [row for row in table.rows if not is_comment(row[1])]
    # A symmetric matrix without labels looks as if its first row and column were those, but has a corner.
    has_corner = bool(rows) and rows[0][1][0] != ""
    found = (_bare(rows) or _labelled(rows)) if has_corner else (_labelled(rows) or _bare(rows))
    if found is None:
        return None
    labels, body = found
    draft = Draft(
        [DraftNode(label, "the matrix") for label in labels], directed=True, separator=table.separator
    )
    for number, (source, *cells) in body:
        if len(cells) > len(labels):
            raise FileError(
                f"the matrix has {len(labels)} columns, but this row has more.", table.place(number)
            )
        for target, cell in zip(labels, cells, strict=False):
            if target != as_text(source) and not _is_gap(cell):
                place = f"{table.place(number)}, column '{target}'"
                draft.links.append(DraftLink(as_text(source), target, place, fields={"cost": cell}))
        require_at_most(len(draft.links), MAX_LINKS, "links")
    assumptions.note("The table is a matrix of costs. A 0, a dash or an empty cell means no link.")
    _drop_prohibitive(draft, assumptions)
    return draft


def _drop_prohibitive(draft: Draft, assumptions: Assumptions) -> None:
    """A row of nines that dwarfs every other cost stands for infinity."""
    costs = [coordinate(link.fields["cost"]) or 0 for link in draft.links]
    *others, highest = sorted({0, *costs})
    if re.fullmatch("9{3,}", as_text(highest)) and highest > 10 * others[-1] > 0:
        draft.links = [link for link, cost in zip(draft.links, costs, strict=True) if cost != highest]
        assumptions.note(f"So does {as_text(highest)}, which is far above every other cost.")


def _is_gap(cell: object) -> bool:
    return is_placeholder(cell) or as_text(cell).lower() in _NO_LINK or coordinate(cell) == 0


def _labelled(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    for at, (_, header) in enumerate(rows[:_MOST_TITLE_ROWS]):
        texts, body = [as_text(cell) for cell in header], rows[at + 1 :]
        margin = next((index for index, cell in enumerate(body[0][1]) if cell != ""), 0) if body else 0
        body = [(number, cells[margin:] or [""]) for number, cells in body]
        firsts = [as_text(cells[0]) for _, cells in body]
        for labels in (texts[margin + 1 :], texts):  # With a corner cell, or without.
            is_square = len(firsts) == len(labels) == len({*labels}) > 1 and {*firsts} == {*labels}
            if is_square and "" not in labels and _holds_costs(labels, body):
                return labels, body
    return None


def _holds_costs(labels: list[str], body: list[Row]) -> bool:
    """A short list of links may have a matrix's shape by chance, but not its empty diagonal."""
    column = {label: at for at, label in enumerate(labels, start=1)}
    diagonal = (cells[at] for _, cells in body if (at := column[as_text(cells[0])]) < len(cells))
    cells = [cell for _, row in body[:20] for cell in row[1:] if not _is_gap(cell)]
    return all(map(_is_gap, diagonal)) and 2 * sum(map(looks_numeric, cells)) > len(cells)


def _bare(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    """Figures alone: below the nodes' names, or below their count or nothing, and then numbered from 1."""
    top = [as_text(cell) for cell in rows[0][1]] if rows else []
    is_named = (
        len({*top}) == len(top) == len(rows) - 1
        and not any(len(text) > 1 and vocabulary.is_known(text) for text in top)
        and not all(map(looks_numeric, top))
    )
    rows = rows[1:] if is_named or len(top) == 1 else rows
    size = len(rows)
    if size < 3 or any(len(cells) != size or not _is_gap(cells[at]) for at, (_, cells) in enumerate(rows)):
        return None
    if not all(looks_numeric(cell) or _is_gap(cell) for _, cells in rows for cell in cells):
        return None
    if size == 3 and not is_named and any(rows[i][1][j] != rows[j][1][i] for i in range(3) for j in range(i)):
        return None  # It may as well be three links.
    labels = top if is_named else [str(number) for number in range(1, size + 1)]
    return labels, [(number, [label, *cells]) for label, (number, cells) in zip(labels, rows, strict=True)]
