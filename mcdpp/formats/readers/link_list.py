"""Networks in tables: lists of links or a matrix, with nodes, risk groups and demands beside them.

GNPy workbooks are a case of this.
"""

from contextlib import suppress
from dataclasses import replace

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed
from mcdpp.formats.parsing.headings.suspects import may_matter
from mcdpp.formats.readers.demand_table import read_demands
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.link_sheets import read_link_tables
from mcdpp.formats.readers.node_table import add_nodes, read_nodes
from mcdpp.formats.readers.risk_table import add_risk_table
from mcdpp.formats.tables import sheets
from mcdpp.formats.tables.sections import split_sections, with_node_header
from mcdpp.formats.tables.table import Table

ALL_SHEETS = "*"


def read(tables: list[Table], assumptions: Assumptions) -> Draft:
    tables = split_sections(tables, assumptions)
    if assumptions.several_files and len(tables) == 1 and all(len(cells) == 1 for _, cells in tables[0].rows):
        tables = [replace(tables[0], rows=with_node_header(tables[0].rows))] if tables[0].rows else tables
    link_tables = _link_tables(tables, assumptions)
    draft = read_link_tables(link_tables, assumptions)
    rest = [table for table in tables if not any(table is used for used in link_tables)]
    unused = [table for table in rest if table.is_hidden]
    has_nodes = False
    for table in rest:
        at = sheets.find_node_header(table, is_expected=assumptions.several_files and len(tables) == 1)
        if at is not None and not has_nodes and (not table.is_hidden or not link_tables):
            has_nodes = True
            add_nodes(draft, read_nodes(table, at, assumptions))
            draft.naming = (
                "either" if table.separator and table.sheet and draft.naming == "id" else draft.naming
            )
            if table.sheet:
                assumptions.note(f"The nodes come from the {table.title}.")
        elif table.is_hidden:
            if add_risk_table(draft, table, assumptions) if sheets.is_about_risks(table) else False:
                unused.remove(table)
        elif sheets.lists_demands(table):
            draft.demand_tables[table.sheet] = table
        elif sheets.lists_links(table) or not add_risk_table(draft, table, assumptions):
            unused.append(table)
    ends = (
        dict.fromkeys(end for link in draft.links for end in (link.source, link.target))
        if draft.demand_tables
        else {}
    )
    for title, table in sorted(
        draft.demand_tables.items(), key=lambda entry: not sheets.is_named_vpn(entry[1])
    ):
        assumptions.note(f"The {table.title} is no part of the network; it can be read as a VPN.")
        # Its faults are told when it is read as one, and must not keep the network from loading.
        with suppress(FileError):
            draft.demands[title] = read_demands(table, ends, Assumptions(sites=ends))
    note_unused_tables(unused, assumptions)
    return draft


def note_unused_tables(tables: list[Table], assumptions: Assumptions, noun: str = "link") -> None:
    for table in tables:
        sentence = f"Not used: the {'hidden ' * table.is_hidden}{table.title}."
        headings = [
            cell for _, cells in table.rows[:3] for cell in cells if isinstance(cell, str) and len(cell) < 30
        ]
        if may_matter(table.sheet, noun) or (noun == "link" and any(map(may_matter, headings))):
            assumptions.warn(f"{sentence} It may hold risks or rules.")
        else:
            assumptions.note(sentence)


def choose_sheets(
    tables: list[Table], default: list[Table], what: str, assumptions: Assumptions
) -> list[Table]:
    by_name = {table.sheet: [table] for table in tables}
    answers = {name: name for name in by_name}
    if len(default) > 1:
        by_name[ALL_SHEETS], answers[ALL_SHEETS] = default, f"All with {what}"
    likely = ALL_SHEETS if len(default) > 1 else (default or tables)[0].sheet
    chosen = by_name[assumptions.choose("sheet", f"Sheet of {what}", answers, likely)]
    source = chosen[0].title if len(chosen) == 1 else f"sheets {listed((t.sheet for t in chosen), 50)}"
    assumptions.note(f"The {what} come from the {source}.")
    return chosen


def _link_tables(tables: list[Table], assumptions: Assumptions) -> list[Table]:
    if len(tables) > 1:
        return choose_sheets(tables, sheets.link_sheets(tables), "links", assumptions)
    is_expected = assumptions.several_files and not any(map(assumptions.given, ("source", "target")))
    return [table for table in tables if sheets.find_node_header(table, is_expected) is None]
