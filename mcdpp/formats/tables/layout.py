"""Finds the two columns of ends in a list of links or demands, and its rows of data."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.numbers import looks_numeric, mostly_numeric
from mcdpp.formats.tables.header import first_row
from mcdpp.formats.tables.table import Row, Table, is_comment, sample_column
from mcdpp.wording import counted

_PREVIEW_ROWS = 5
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe|gesamt\w*)\b")
_UNIT = re.compile(r"(?i)|-|[(\[].*[)\]]|km|eur|usd|€|\$")

Record = tuple[str, dict[str, object]]
"""A row's place in the file, and its cells by column."""


@dataclass(frozen=True)
class Layout:
    columns: list[str]
    source: str
    target: str
    records: list[Record]
    has_header: bool
    separator: str


def column_names(header: Sequence[object], width: int) -> list[str]:
    names: dict[str, None] = {}
    for number in range(1, width + 1):
        name = (as_text(header[number - 1]) if number <= len(header) else "") or f"column {number}"
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)


def read_layout(table: Table, assumptions: Assumptions, sites: Collection[str] = ()) -> Layout:
    """`sites`, the names that ends can have, helps to tell the columns of a VPN."""
    if not table.rows:
        raise FileError("it holds no rows.")
    at, has_header = first_row(table, assumptions, sites)
    body = table.rows[at + has_header :]
    header = table.rows[at][1] if has_header else []
    columns = column_names(header, max(len(cells) for _, cells in table.rows[at:]))
    if at:
        assumptions.note(
            f"Skipped {counted(at, 'title row')}; the table starts in {table.place(table.rows[at][0])}."
        )
    sample = {name: sample_column(body, index) for index, name in enumerate(columns)}
    assumptions.preview = {name: values[:_PREVIEW_ROWS] for name, values in sample.items()}
    if len(columns) < 2:
        raise FileError(
            f"found only one column, starting with {quoted(table.rows[0][1][0])}. This is no known format, "
            "and a table needs a column for each end."
        )
    source, target = _choose_ends(sample, has_header, sites, assumptions)
    rows = _data_rows(table, header, body, (columns.index(source), columns.index(target)), assumptions)
    records = [(table.place(number), dict(zip(columns, cells, strict=False))) for number, cells in rows]
    if not records:
        raise FileError("there is a header, but no row below it.", table.place(table.rows[at][0]))
    return Layout(columns, source, target, records, has_header, table.separator)


def _data_rows(
    table: Table, header: list[object], body: list[Row], ends: tuple[int, int], assumptions: Assumptions
) -> Iterator[Row]:
    lists_nodes = vocabulary.find("unlinked", map(as_text, header))
    for index, (number, cells) in enumerate(body):
        lacks_end = max(ends) >= len(cells) or cells[ends[0]] == "" or cells[ends[1]] == ""
        if lists_nodes and cells[0] == "":  # A node without links, whatever its name looks like.
            yield number, cells
        elif cells == header:
            assumptions.note("Skipped the rows that repeat the header.")
        elif is_comment(cells) and (
            lacks_end or (len(cells) < len(header) and not any(map(looks_numeric, cells)))
        ):
            assumptions.note("Skipped the comments that start with #.")
        elif index == 0 and all(_UNIT.fullmatch(as_text(cell)) for cell in cells):
            assumptions.note(f"Skipped the units in {table.place(number)}.")
        elif lacks_end and index >= len(body) - 3 and any(_TOTAL.match(as_text(cell)) for cell in cells):
            assumptions.note(f"Skipped the totals in {table.place(number)}.")
        elif table.separator == "," and 0 < len(header) < len(cells) and _is_shifted(cells, len(header)):
            problem = f"{len(cells)} cells stand under {len(header)} headings; quote values with a comma."
            raise FileError(problem, table.place(number))
        else:
            yield number, cells


def _is_shifted(cells: list[object], width: int) -> bool:
    """An unquoted 12,5 makes two cells and pushes a number past the header. A remark there does no harm."""
    return any(as_text(cell)[:1].isdigit() for cell in cells[width:]) or any(
        as_text(left).isdigit() and as_text(right)[:1].isdigit() for left, right in pairwise(cells[2:])
    )


def _choose_ends(
    sample: dict[str, list[str]], has_header: bool, sites: Collection[str], assumptions: Assumptions
) -> tuple[str, str]:
    named = vocabulary.find("source", sample), vocabulary.find("target", sample)
    guess = named if has_header and all(named) else _guess_ends(sample, has_header, sites)
    source = assumptions.choose("source", "One end", list(sample), guess[0])
    target = assumptions.choose("target", "Other end", list(sample), guess[1])
    if not source or not target or source == target:
        raise FileError(
            f"cannot tell which two columns hold the ends. The columns are {listed(sample, 20)}.",
            remedy=f"Name them with {assumptions.flag('source')} and {assumptions.flag('target')}.",
        )
    if not has_header or (source, target) != named:
        lead = "The ends" if has_header else "The table has no header; the ends"
        assumptions.note(f"{lead} are in {quoted(source)} and {quoted(target)}.")
    return source, target


def _guess_ends(sample: dict[str, list[str]], has_header: bool, sites: Collection[str]) -> tuple[str, str]:
    names = list(sample)
    if sites:
        fitting = [name for name in names if 2 * sum(v in sites for v in sample[name]) >= len(sample[name])]
        if len(fitting) == 2:
            return fitting[0], fitting[1]
    if has_header:
        return "", ""
    texts = [name for name in names if any(sample[name]) and not mostly_numeric(sample[name])]
    if len(texts) == 2:
        return texts[0], texts[1]
    if len(names) == 2 or (len(names) == 3 and names[2] not in texts):
        return names[0], names[1]
    # The two ends draw on the same names, which ids and remarks do not.
    holders = Counter(value for name in texts for value in set(sample[name]) if value)
    sharing = [name for name in texts if any(holders[value] > 1 for value in sample[name])]
    return (sharing[0], sharing[1]) if len(sharing) == 2 else ("", "")
