"""Turns a list of links or demands into records: its columns, and its rows of data."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, Mend, cell_key, leaving_out, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import PREVIEW_ROWS
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.formats.parsing.headings.suspects import telling_remark
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.tables.body import count_rows, data_rows, is_unit_row, splits_a_number
from mcdpp.formats.tables.end_columns import choose_ends
from mcdpp.formats.tables.header import first_row, joined_header
from mcdpp.formats.tables.table import Row, Table, is_broken, is_comment, sample_column
from mcdpp.wording import counted

Record = tuple[str, dict[str, object]]
"""A row's place in the file, and its cells by column."""
_LISTS_OF_DEMANDS = (
    "via",
    "avoid_nodes",
    "avoid_links",
    "avoid_srlg",
    "pinned",
    "diversity_group",
    "diverse_from",
)


@dataclass(frozen=True)
class Layout:
    columns: list[str]
    source: str
    target: str
    records: list[Record]
    has_header: bool
    separator: str
    hidden: Collection[str] = field(default_factory=set)
    """The places of the rows that are hidden or struck out."""
    continued: Collection[str] = field(default_factory=set)
    """The places of the rows whose two ends are merged with those above."""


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
    assumptions.columns.is_table = True
    at, has_header = first_row(table, assumptions, sites)
    at += 0 if has_header or sites else count_rows(table.rows[at:])
    body = table.rows[at + has_header :]
    header = table.rows[at][1] if has_header else []
    if body and (both := joined_header(header, body[0][1], sites)):
        assumptions.note(f"The header goes on in {table.place(body[0][0])}.")
        header, body = both, body[1:]
    if at:
        start = table.place(table.rows[at][0])
        assumptions.note(f"Skipped {counted(at, 'title row')}; the table starts in {start}.")
    shown = [row for row in body[:300] if not is_comment(row[1])] or body
    width = max(len(cells) for _, cells in table.rows[at:])
    if width > len(header):  # The commas of a comment make no columns.
        width = max([len(header), *(len(cells) for _, cells in body if not is_comment(cells))]) or width
    columns = column_names(header, width)
    sample = {name: sample_column(shown, index) for index, name in enumerate(columns)}
    assumptions.columns.show(columns, lambda name: sample[name][:PREVIEW_ROWS])
    if len(columns) < 2:
        raise FileError(
            f"found only one column, starting with {quoted(table.rows[0][1][0])}. This is no known format, "
            "and a table needs a column for each end."
        )
    source, target = choose_ends(sample, has_header, table.separator == " ", sites, assumptions)
    ends = columns.index(source), columns.index(target)
    may_have_units = has_header and body and not vocabulary.find("unlinked", columns)
    units = body.pop(0) if may_have_units and is_unit_row(body[0][1], ends) else None
    rows = list(data_rows(table, header, body, ends, assumptions))
    if not rows:
        raise FileError("there is a header, but no row below it.", table.place(table.rows[at][0]))
    if header and (len(columns) > len(header) or "" in header):
        rows = _with_overflow(table, header, columns, rows, assumptions)
        for index in (index for index, heading in enumerate(header) if heading == ""):
            is_margin = all(cells[index] == "" for _, cells in rows if index < len(cells))
            if is_margin and not assumptions.columns.said(columns[index]):
                assumptions.columns.use(columns[index], IGNORE)
    lead = table.place(0).removesuffix("0")
    records = [(f"{lead}{number}", dict(zip(columns, cells))) for number, cells in rows]  # noqa: B905 (a keyword is slow)
    if units:
        assumptions.note(f"The units stand in {table.place(units[0])}.")
        columns = _with_units(columns, units[1], records, assumptions)
    records = _corrected(records, columns, assumptions)
    if not table.shows_errors:
        tell = assumptions.warn if vocabulary.find("srlg", columns) else assumptions.note
        tell(
            "In an xls file, errors such as #REF! look like empty cells. Save it as xlsx to have them found."
        )
    if table.comments:
        tell = (
            assumptions.warn if telling_remark(table.comments, assumptions.columns.noun) else assumptions.note
        )
        tell(f"Not used: the comments on cells of the {table.title}, such as {listed(table.comments, 3)}.")
    if table.may_hold_errors:
        cells = ((place, name, cell) for place, record in records for name, cell in record.items())
        assumptions.columns.broken += [(p, name, str(cell)) for p, name, cell in cells if is_broken(cell)]
    hidden = set(map(table.place, table.hidden_rows))
    continued = {
        table.place(n) for n, index in table.merged if index == ends[0] and (n, ends[1]) in table.merged
    }
    return Layout(columns, source, target, records, has_header, table.separator, hidden, continued)


def _with_overflow(
    table: Table, header: list[object], columns: list[str], rows: list[Row], assumptions: Assumptions
) -> list[Row]:
    """Cells without a heading go on with the list before them. A list further left has shifted its row."""
    known = assumptions.columns
    roles = ("srlg",) if assumptions.sites is None else _LISTS_OF_DEMANDS
    lists = {
        at: role
        for at, name in enumerate(columns[: len(header)])
        for role in roles
        if known.said(name) == role or (not known.said(name) and vocabulary.fits(role, name))
    }
    heads, head = {}, None
    for at, name in enumerate(columns):
        if (at < len(header) and header[at] != "") or known.said(name):
            head = at if at in lists else None
        elif head is not None:
            heads[at] = head
            known.use(name, lists[head])
            assumptions.note(f"The cells without a heading behind {quoted(columns[head])} were added to it.")
    corrections, kept, ends_in_list = Corrections(assumptions), [], len(header) in heads
    for number, cells in rows:
        place = table.place(number)
        if table.separator and len(cells) > len(header) and not known.said(columns[len(header)]):
            is_split = table.separator == "," and splits_a_number(cells, len(header), ends_in_list)
            is_shifted = any(cells[at] != "" for at in lists if at < len(header) - 1) and not ends_in_list
            if (is_split or is_shifted) and not corrections.drops(place):
                problem = (
                    f"{len(cells)} cells stand under {len(header)} headings; quote values with a separator."
                )
                ignoring = Mend("Ignore cells beyond the headings", "columns", IGNORE, columns[len(header)])
                role = lists.get(heads.get(len(header), -1))
                adding = [Mend("They go on with the list", "columns", role, ignoring.key)] if role else []
                assumptions.fault(FileError(problem, place, mends=(leaving_out(place), ignoring, *adding)))
            if is_split or is_shifted:
                continue
        cells = cells.copy()
        for at, head in heads.items():
            if at < len(cells) and cells[at] != "" and not is_broken(cells[at]):
                cells[head], cells[at] = f"{as_text(cells[head])};{as_text(cells[at])}", ""
        kept.append((number, cells))
    return kept


def _with_units(
    columns: list[str], units: list[object], records: list[Record], assumptions: Assumptions
) -> list[str]:
    """A row of units below the header becomes a column of units for each amount."""
    roles = ("length", "capacity", "latency", "bandwidth", "max_length", "max_latency")
    added = {
        f"{name} unit": as_text(unit).strip("()[]").removeprefix("in ")
        for name, unit in zip(columns, units, strict=False)
        if unit != "" and any(vocabulary.fits(r, name) or assumptions.columns.said(name) == r for r in roles)
    }
    for _, record in records if added else ():
        record |= added
    assumptions.columns.show([*columns, *added], lambda name: [added[name]] * min(len(records), PREVIEW_ROWS))
    return [*columns, *added]


def _corrected(records: list[Record], columns: list[str], assumptions: Assumptions) -> list[Record]:
    if not (corrections := Corrections(assumptions)):
        return records
    kept = [(p, {**cells, **corrections.of(p, columns)}) for p, cells in records if not corrections.drops(p)]
    for at, (place, cells) in enumerate(kept[:PREVIEW_ROWS]):
        for name, sample in assumptions.columns.samples.items():
            if (
                cell_key(place, name) in assumptions.corrected
                and at < len(sample)
                and len(kept) == len(records)
            ):
                sample[at] = as_text(cells[name])
    return kept
