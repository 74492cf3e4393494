"""A table of demands."""

from collections.abc import Collection

from mcdpp.formats.build.unused import warn_of_remarks
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, Mend, cell_fault, quoted
from mcdpp.formats.parsing.values.cells import as_text, is_blank
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.formats.tables.rule_columns import read_rules
from mcdpp.formats.tables.table import Table
from mcdpp.formats.tables.table_layout import Layout, Record, read_layout
from mcdpp.model.vpn import MAX_DEMANDS
from mcdpp.wording import counted


def read_demands(table: Table, sites: Collection[str], assumptions: Assumptions) -> list[DraftDemand]:
    layout = read_layout(table, assumptions, sites)
    records = _without_hidden(layout, assumptions)
    if count_column := assumptions.columns.take("count"):
        assumptions.note(f"Each row is as many demands as {quoted(count_column)} says.")
    ends = layout.source, layout.target
    rows = [
        DraftDemand(as_text(cells.get(ends[0])), as_text(cells.get(ends[1])), place, end_columns=ends)
        for place, cells in records
    ]
    read_rules(rows, [cells for _, cells in records], layout.separator, assumptions)
    warn_of_remarks(assumptions.columns, [cells for _, cells in records], assumptions)
    demands: list[DraftDemand] = []
    for (place, cells), row in zip(records, rows, strict=True):
        count = 1 if is_blank(cells.get(count_column)) else coordinate(cells[count_column])
        if count is None or count % 1 or count < 0:
            problem = f"the count {quoted(cells[count_column])} is not a whole number."
            row.faults += (cell_fault(problem, place, count_column),)
            count = 1
        if count > 1 and len(demands) + count > MAX_DEMANDS:
            raise FileError(f"this makes more than {MAX_DEMANDS:,} demands, which is the limit.", place)
        if not count:
            assumptions.note(f"Left out {place}, whose count is 0.")
        demands += [row] * int(count)
    return demands


def _without_hidden(layout: Layout, assumptions: Assumptions) -> list[Record]:
    hidden = [place for place, _ in layout.records if place in layout.hidden]
    if not hidden:
        return layout.records
    where = f"{counted(len(hidden), 'row')} hidden or struck out, from {hidden[0]},"
    if (
        assumptions.choose("hidden_rows", "Hidden rows are", {"use": "Demands", "skip": "Left out"}, "use")
        == "skip"
    ):
        assumptions.note(f"The demands in {where} were left out.")
        return [record for record in layout.records if record[0] not in layout.hidden]
    assumptions.warn(f"The demands in {where} are routed too.", Mend("Leave them out", "hidden_rows", "skip"))
    return layout.records
