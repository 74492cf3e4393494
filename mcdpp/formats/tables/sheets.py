"""Tells the sheets of a workbook apart: links, nodes, risk groups and demands."""

import re

from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.states import is_in_service
from mcdpp.formats.tables.header import HEADER_ROWS, find_header
from mcdpp.formats.tables.table import Table

_LINKS = re.compile(r"(?i)link|edge|span|kante|strecke|\barcs\b")
_NODES = re.compile(r"(?i)node|site|knoten|standort|cities|pops|vertices|routers")
_DEMANDS = re.compile(r"(?i)vpn|demand|service|bedarf|traffic|customer|kunde|\border")
_OUTDATED = {"old", "alt", "backup", "copy", "kopie", "archive", "archived", "previous", "draft", "bak"}
_OF_ANY_SHEET = ("plan", "planning", "design", "building")
_GNPY_EQUIPMENT = ("eqpt", "roadms")


def link_sheets(tables: list[Table]) -> list[Table]:
    """The table most likely to list links, and the others that plainly do too. Empty if all list nodes."""
    candidates = [table for table in tables if find_node_header(table) is None]
    best = max(candidates, key=_precedence, default=None)
    if best is None or find_header(best) is None:
        return [] if best is None else [best]
    return [t for t in candidates if t is best or (not t.is_hidden and _is_current(t) and lists_links(t))]


def lists_links(table: Table) -> bool:
    is_named, is_priced, has_header, _ = _likeness(table)
    if table.sheet.lower() in _GNPY_EQUIPMENT or (is_about_risks(table) and not is_priced):
        return False
    return has_header and (is_named or is_priced)


def lists_demands(table: Table) -> bool:
    if table.sheet.lower() in _GNPY_EQUIPMENT or find_node_header(table) is not None:
        return False
    header = _header(table)
    is_other = lists_links(table) or vocabulary.find("srlg", header) or not _is_current(table)
    return is_named_vpn(table) or (bool(header) and not is_other)


def is_named_vpn(table: Table) -> bool:
    return bool(_DEMANDS.search(table.sheet)) and is_in_service(table.sheet) is None


def is_about_risks(table: Table) -> bool:
    return vocabulary.fits("srlg", table.sheet)


def vpn_sheet(tables: list[Table]) -> Table:
    """The table most likely to list a VPN. A sheet of links with costs or such a name is passed over."""

    def likeness(table: Table) -> tuple[bool, ...]:
        has_ends = bool(_header(table))
        is_vpn = lists_demands(table)
        return (
            not table.is_hidden,
            is_vpn and is_named_vpn(table),
            is_vpn,
            has_ends,
            find_node_header(table) is None,
        )

    return max(tables, key=likeness)


def find_node_header(table: Table, is_expected: bool = False) -> int | None:
    """The index of the header of a node table: a name with coordinates, or where nodes are expected."""
    if find_header(table) is not None:
        return None
    for at, (_, cells) in enumerate(table.rows[:HEADER_ROWS]):
        texts = [as_text(cell) for cell in cells]
        has = {
            role for role in ("name", "key", "lon", "lat", "x", "y", "cost") if vocabulary.find(role, texts)
        }
        placed = has >= {"lon", "lat"} or has >= {"x", "y"}
        is_meant = placed or _NODES.search(table.sheet) or (is_expected and "cost" not in has)
        if has >= {"lon", "lat"} or (has & {"name", "key"} and is_meant):
            return at
    return None


def _precedence(table: Table) -> tuple[bool, ...]:
    is_shown = not table.is_hidden and any(len(cells) > 1 for _, cells in table.rows[:HEADER_ROWS])
    return is_shown and not is_named_vpn(table), _is_current(table) and lists_links(table), *_likeness(table)


def _is_current(table: Table) -> bool:
    words = vocabulary.words(table.sheet)
    states = [is_in_service(text) for text in (table.sheet, *words) if text.lower() not in _OF_ANY_SHEET]
    return _OUTDATED.isdisjoint(words) and False not in states


def _header(table: Table) -> list[str]:
    at = find_header(table)
    return [] if at is None else [as_text(cell) for cell in table.rows[at][1]]


def _likeness(table: Table) -> tuple[bool, bool, bool, bool]:
    """The signs of a list of links, strongest first: its name, a cost, a header, and no VPN's name."""
    header = _header(table)
    amounts = (name for name in header if not vocabulary.fits("max_length", name))
    priced = any(vocabulary.fits(role, name) for name in amounts for role in ("cost", "length", "metric"))
    of_demands = is_named_vpn(table)
    return (
        bool(_LINKS.search(table.sheet)) and not of_demands,
        priced,
        not of_demands and bool(header),
        not of_demands,
    )
