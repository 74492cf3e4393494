"""A table that puts links into risk groups: each row is a group with its links, or the reverse."""

from collections import defaultdict

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, leaving_out, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.values.cells import as_text, split_groups, split_names
from mcdpp.formats.readers.draft import Draft, DraftLink
from mcdpp.formats.tables.header import HEADER_ROWS
from mcdpp.formats.tables.table import Table, is_broken
from mcdpp.formats.tables.table_layout import column_names

_MEMBERS = {"link", "links", "circuit", "circuits", "members", "member", "span", "spans", "edges"}


def add_risk_table(draft: Draft, table: Table, assumptions: Assumptions) -> bool:
    """False if the table is of another kind."""
    for at, (_, header) in enumerate(table.rows[:HEADER_ROWS]):
        names = column_names(header, len(header))
        risks = [name for name in names if vocabulary.fits("srlg", name)]
        rest = [name for name in names if name not in risks]
        members = next(
            (n for n in rest if {*vocabulary.words(n)} - {"id", "ids"} in [{m} for m in _MEMBERS]), ""
        )
        ends = vocabulary.find_ends(rest)
        if members and not risks and vocabulary.fits("srlg", table.sheet):
            risks = [name for name in [vocabulary.find("name", rest) or vocabulary.find("key", rest)] if name]
        if risks and (members or all(ends)):
            keys = [members] if members else list(ends)
            _add(draft, table, at, names, risks, keys, assumptions)
            assumptions.note(f"Risk groups also come from the {table.title}.")
            if unused := [name for name in names if name not in (*risks, *keys)]:
                assumptions.note(f"Not used in the {table.title}: {listed(unused, 50)}.")
            return True
    return False


def _add(
    draft: Draft,
    table: Table,
    at: int,
    names: list[str],
    risks: list[str],
    keys: list[str],
    assumptions: Assumptions,
) -> None:
    links: dict[object, list[DraftLink]] = defaultdict(list)
    for link in draft.links:
        links[link.id.casefold() if len(keys) == 1 else frozenset((link.source, link.target))].append(link)
    corrections = Corrections(assumptions)
    field = f"Risk groups ({table.sheet})"
    groups: list[str] = []
    for number, row in table.rows[at + 1 :]:
        place, cells = table.place(number), dict(zip(names, row, strict=False))
        if corrections.drops(place):
            continue
        # A group's name often stands only beside its first link.
        is_blank = all(cells.get(name, "") == "" for name in risks)
        if not (is_blank and names.index(risks[0]) < names.index(keys[0])):
            groups = [group for name in risks for group in split_groups(cells.get(name))]
        stated = [as_text(cells.get(name)) for name in keys]
        wanted: dict[str, object] = {" – ".join(stated): frozenset(stated)}
        if len(keys) == 1:
            ids = stated if stated[0].casefold() in links else split_names(cells.get(keys[0]))
            wanted = {link_id: link_id.casefold() for link_id in ids if link_id}
        problems = [
            f"{quoted(text)} is not one of the links." for text, key in wanted.items() if key not in links
        ]
        problems += [f"a risk group is the error {cells[n]}." for n in risks if is_broken(cells.get(n))]
        for problem in problems:
            assumptions.fault(FileError(problem, place, mends=[leaving_out(place)]))
        for link in (link for key in wanted.values() for link in links.get(key, ())):
            link.fields = {**link.fields, field: split_groups(link.fields.get(field)) + groups}
