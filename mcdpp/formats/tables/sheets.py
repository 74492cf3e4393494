"""Tells the sheets of a workbook apart: links, nodes and demands."""

import re

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.cells import as_text
from mcdpp.formats.tables.header import HEADER_ROWS, find_header
from mcdpp.formats.tables.table import Table

_LINKS = re.compile(r"(?i)link|edge|span|kante|strecke")
_NODES = re.compile(r"(?i)node|site|knoten|standort|cities|pops")
_DEMANDS = re.compile(r"(?i)vpn|demand|service|bedarf|traffic|customer|kunde")
_GNPY_EQUIPMENT = ("eqpt", "roadms")


def link_sheet(tables: list[Table]) -> Table | None:
    """The table most likely to list links; None if all of them list nodes."""
    candidates = [table for table in tables if find_node_header(table) is None]
    return max(candidates, key=_likeness_to_links, default=None)


def demand_sheets(tables: list[Table], links: Table | None) -> list[Table]:
    """The other tables that name two ends a row; those with a telling name first."""
    others = [table for table in tables if table is not links and table.sheet.lower() not in _GNPY_EQUIPMENT]
    found = [t for t in others if find_header(t) is not None or _DEMANDS.search(t.sheet)]
    return sorted(
        (t for t in found if find_node_header(t) is None), key=lambda t: not _DEMANDS.search(t.sheet)
    )


def vpn_sheet(tables: list[Table]) -> Table | None:
    """The table most likely to list a VPN. A sheet of links with costs or such a name is passed over."""
    links = link_sheet(tables)
    is_network = links is not None and any(_likeness_to_links(links)[:2])
    return next(iter(demand_sheets(tables, links if is_network else None)), links)


def find_node_header(table: Table) -> int | None:
    """The index of the header of a node table: a name with coordinates, or a name on a sheet of nodes."""
    if find_header(table) is not None:
        return None
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        texts = [as_text(cell) for cell in cells]
        has = {
            role for role in ("name", "key", "lon", "lat", "x", "y", "srlg") if vocabulary.find(role, texts)
        }
        placed = has >= {"lon", "lat"} or has >= {"x", "y"}
        if has >= {"lon", "lat"} or (
            has & {"name", "key"} and (placed or "srlg" in has or _NODES.search(table.sheet))
        ):
            return at
    return None


def _likeness_to_links(table: Table) -> tuple[bool, ...]:
    """The signs of a list of links, strongest first: its name, a cost, a header, and no VPN's name."""
    at = find_header(table)
    header = [] if at is None else [as_text(cell) for cell in table.rows[at][1]]
    priced = any(vocabulary.find(role, header) for role in ("cost", "length"))
    of_demands = bool(_DEMANDS.search(table.sheet))
    return (
        bool(_LINKS.search(table.sheet)) and not of_demands,
        priced,
        not of_demands and at is not None,
        not of_demands,
    )
