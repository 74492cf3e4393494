"""Finds the header of a list of links or demands, the two columns of ends, and the rows of data."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mcdpp.formats import vocabulary
from mcdpp.formats.assumptions import Assumptions
from mcdpp.formats.faults import FileError, counted, listed, quoted
from mcdpp.formats.numbers import looks_numeric
from mcdpp.formats.tables.table import Row, Table
from mcdpp.formats.text import as_text
from mcdpp.model.errors import suggest

HEADER_ROWS = 30
_SAMPLE_ROWS = 200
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


def find_header(table: Table, sites: Collection[str] = ()) -> int | None:
    """The index of the row that names both ends."""
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        texts = [as_text(cell) for cell in cells]
        ends = vocabulary.find("source", texts), vocabulary.find("target", texts)
        if not all(ends):
            continue
        if _is_plain_header(texts):
            return at
        # 'A' and 'B', or 'Node 1' and 'Node 2', may as well be two nodes.
        above, below = table.rows[:at], table.rows[at + 1 :]
        follows_data = max(map(len, ends)) == 1 and any(len(row) == len(cells) for _, row in above)
        are_nodes = any(end in sites for end in ends) or _recurs(set(ends), above + below, cells)
        if not (follows_data or are_nodes or any(map(looks_numeric, cells))):
            return at
    return None


def _is_plain_header(texts: list[str]) -> bool:
    ends = vocabulary.find("source", texts).lower(), vocabulary.find("target", texts).lower()
    priced = any(vocabulary.find(role, texts) for role in ("cost", "length"))
    return all(ends) and (priced or ends in (("source", "target"), ("from", "to")))


def _recurs(names: set[str], rows: Sequence[Row], header: list[object]) -> bool:
    """Whether the names occur as data. A header that is repeated whole, as on a new page, does not count."""
    return any(cell in names for _, cells in rows if cells != header for cell in cells)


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
    at, has_header = _first_row(table, assumptions, sites)
    body = table.rows[at + has_header :]
    header = table.rows[at][1] if has_header else []
    columns = column_names(header, max(len(cells) for _, cells in table.rows[at:]))
    if at:
        assumptions.note(
            f"Skipped {counted(at, 'title row')}; the table starts in {table.place(table.rows[at][0])}."
        )
    sample = {name: _column(body[:_SAMPLE_ROWS], index) for index, name in enumerate(columns)}
    assumptions.preview = {name: values[:_PREVIEW_ROWS] for name, values in sample.items()}
    if len(columns) < 2:
        raise FileError(
            f"found only one column, starting with {quoted(table.rows[0][1][0])}. This is no known format, "
            "and a table needs a column for each end."
        )
    source, target = _choose_ends(sample, has_header, sites, assumptions)
    records = [
        (table.place(number), dict(zip(columns, cells, strict=False)))
        for number, cells in _data_rows(
            table, header, body, (columns.index(source), columns.index(target)), assumptions
        )
    ]
    if not records:
        raise FileError("there is a header, but no row below it.", table.place(table.rows[at][0]))
    return Layout(columns, source, target, records, has_header)


def _data_rows(
    table: Table, header: list[object], body: list[Row], ends: tuple[int, int], assumptions: Assumptions
) -> Iterator[Row]:
    for index, (number, cells) in enumerate(body):
        lacks_end = max(ends) >= len(cells) or cells[ends[0]] == "" or cells[ends[1]] == ""
        if cells == header:
            assumptions.note("Skipped the rows that repeat the header.")
        elif _is_comment(cells) and (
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


def _column(rows: Sequence[Row], index: int) -> list[str]:
    return [as_text(cells[index]) if index < len(cells) else "" for _, cells in rows]


def _first_row(table: Table, assumptions: Assumptions, sites: Collection[str]) -> tuple[int, bool]:
    """Where the table starts below any titles, and whether that row is a header."""
    at = find_header(table, sites)
    if at is None:
        rows = table.rows[:HEADER_ROWS]
        filled = [0 if _is_comment(cells) else sum(cell != "" for cell in cells) for _, cells in rows]
        at = next((index for index, count in enumerate(filled) if count > 1), 0)
        is_header = _looks_like_header(table.rows[at][1], table.rows[at + 1 :], sites)
    elif _is_plain_header([as_text(cell) for cell in table.rows[at][1]]) and not assumptions.given("header"):
        return at, True
    else:
        is_header = True
    answers = {"yes": "A header", "no": "Data"}
    is_header = (
        assumptions.choose("header", "The first row is", answers, "yes" if is_header else "no") == "yes"
    )
    if is_header:
        assumptions.note(
            f"The header is {listed(table.rows[at][1], 4)}, in {table.place(table.rows[at][0])}."
        )
    return at, is_header


def _looks_like_header(cells: list[object], below: Sequence[Row], sites: Collection[str]) -> bool:
    texts = [as_text(cell) for cell in cells]
    if sites:
        return bool(below) and not any(text in sites or suggest(text[:200], sites) for text in texts[:10])
    if any(map(looks_numeric, cells)) or _recurs(set(texts) - {""}, below, cells):
        return False
    above_numbers = any(_is_numeric(_column(below[:_SAMPLE_ROWS], index)) for index in range(len(cells)))
    return above_numbers or any(
        len(text) > 1 and not text[-1].isdigit() and vocabulary.is_known(text) for text in texts
    )


def _is_numeric(values: list[str]) -> bool:
    return sum(map(looks_numeric, values)) > len(values) / 2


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
    texts = [name for name in names if any(sample[name]) and not _is_numeric(sample[name])]
    if len(texts) == 2:
        return texts[0], texts[1]
    if len(names) == 2 or (len(names) == 3 and names[2] not in texts):
        return names[0], names[1]
    # The two ends draw on the same names, which ids and remarks do not.
    holders = Counter(value for name in texts for value in set(sample[name]) if value)
    sharing = [name for name in texts if any(holders[value] > 1 for value in sample[name])]
    return (sharing[0], sharing[1]) if len(sharing) == 2 else ("", "")


def _is_comment(cells: list[object]) -> bool:
    return isinstance(cells[0], str) and cells[0].startswith("#" if len(cells) == 1 else "# ")
