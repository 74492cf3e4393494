"""Finds where a table starts below its titles, and whether it starts with a header."""

from collections.abc import Collection, Sequence
from itertools import zip_longest

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, Mend, listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import looks_numeric, mostly_numeric
from mcdpp.formats.tables.table import Row, Table, is_comment, sample_column
from mcdpp.model.errors import suggest

HEADER_ROWS = 30


def first_row(table: Table, assumptions: Assumptions, sites: Collection[str]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header. `sites` is empty for links."""
    named_at = find_header(table, sites)
    at = _first_wide_row(table, sites) if named_at is None else named_at
    number, cells = table.rows[at]
    texts = [as_text(cell) for cell in cells]
    if _is_plain_header(texts) and not assumptions.given("header"):
        return at, True
    chosen_column = assumptions.given("source").casefold()
    mentioned = {chosen_column, *map(str.casefold, assumptions.columns.given)}
    if named_at is not None or any(t.casefold() in mentioned for t in texts if t and not t.isdigit()):
        likely = "yes"
    elif sites:
        likely = _heads_demands(texts, sites) if len(texts) > 1 and at + 1 < len(table.rows) else "no"
    else:
        likely = "yes" if _heads_links(cells, table.rows[at + 1 :]) else "no"
    answer = assumptions.choose("header", "The first row is", {"yes": "A header", "no": "Data"}, likely)
    if not answer:
        first = {f"column {i + 1}": sample_column(table.rows[at : at + 5], i) for i in range(len(cells))}
        assumptions.columns.show(first, first.__getitem__)
        raise FileError(
            f"{listed(texts, 20)} are neither nodes of the network nor known headings. Is this row a header?",
            table.place(number),
            f"If so, add {assumptions.flag('header')} yes, or name the columns with "
            f"{assumptions.flag('source')} and {assumptions.flag('target')}.",
            (Mend("It is a header", "header", "yes"), Mend("It is a demand", "header", "no")),
        )
    if answer == "yes":
        assumptions.note(f"The header is {listed(texts, 4)}, in {table.place(number)}.")
    return at, answer == "yes"


def find_header(table: Table, sites: Collection[str] = ()) -> int | None:
    """The index of the row that names both ends."""
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        texts = [as_text(cell) for cell in cells]
        ends = vocabulary.find_ends(texts)
        if not all(ends) or (is_comment(cells) and len(cells) > 2 and " " in texts[0][2:]):
            continue
        if _is_plain_header(texts):
            return at
        # 'A' and 'B', or 'Node 1' and 'Node 2', may as well be two nodes.
        if any(map(looks_numeric, cells)):
            continue
        above, below = table.rows[:at], table.rows[at + 1 :]
        follows_data = max(map(len, ends)) == 1 and any(len(row) == len(cells) for _, row in above)
        are_nodes = any(end in sites for end in ends) or _recurs(set(ends), above + below, cells)
        if not (follows_data or are_nodes):
            return at
    return None


def joined_header(upper: list[object], lower: list[object], sites: Collection[str]) -> list[object] | None:
    """One header for two rows, as where 'A-end' is merged over 'Site' and 'Port'; None if `lower` is data."""
    pairs = [(as_text(top), as_text(below)) for top, below in zip_longest(upper, lower, fillvalue="")]
    below_ends = [below for top, below in pairs if top and top in vocabulary.find_ends([t for t, _ in pairs])]
    is_heading = [vocabulary.fits("name", text) and text not in sites for text in below_ends]
    if is_heading != [True, True] or any(map(looks_numeric, lower)):
        return None
    header: list[object] = []
    over = ""
    for top, below in pairs:
        over = top or (over if below else "")
        header.append(over if below == over else f"{over} {below}".strip())
    return header


def _is_plain_header(texts: list[str]) -> bool:
    ends = vocabulary.find("source", texts).lower(), vocabulary.find("target", texts).lower()
    priced = any(vocabulary.find(role, texts) for role in ("cost", "length"))
    return all(ends) and (priced or ends in (("source", "target"), ("from", "to")))


def _recurs(names: set[str], rows: Sequence[Row], header: list[object]) -> bool:
    """Whether the names occur as data. A header that is repeated whole, as on a new page, does not count."""
    return any(cell in names for _, cells in rows if cells != header for cell in cells)


def _first_wide_row(table: Table, sites: Collection[str]) -> int:
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        filled = [text for text in map(as_text, cells) if text]
        if any(text in sites for text in filled) or (len(filled) > 1 and not is_comment(cells)):
            return at
    return 0


def _heads_links(cells: list[object], below: Sequence[Row]) -> bool:
    texts = [as_text(cell) for cell in cells]
    if any(map(looks_numeric, cells)) or _recurs(set(texts) - {""}, below, cells):
        return False
    return _has_known_heading(texts) or any(
        mostly_numeric(sample_column(below, i)) for i in range(len(cells))
    )


def _heads_demands(texts: list[str], sites: Collection[str]) -> str:
    """'yes', 'no', or '' to ask: a demand between two unknown sites must not vanish as a header."""
    if any(text in sites for text in texts):
        return "no"
    if _has_known_heading(texts):
        return "yes"
    return "no" if any(suggest(text[:200], sites) for text in texts[:3]) else ""


def _has_known_heading(texts: list[str]) -> bool:
    return any(len(text) > 1 and not text[-1].isdigit() and vocabulary.is_known(text) for text in texts)
