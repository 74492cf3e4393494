"""Parts a text file into its tables: under titles such as '[nodes]' and '*Edges', or just stacked."""

import re
from dataclasses import replace

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import looks_numeric
from mcdpp.formats.tables.table import Row, Table
from mcdpp.wording import counted

_OF_NODES = "nodes|vertices|sites|knoten|routers|pops"
_USUAL = rf"{_OF_NODES}|links|edges|arcs|spans|circuits|kanten|demands|vpn|srlgs?|risk groups|ducts"
TITLE = re.compile(
    rf"(?im)^(?:[#%*=\-\[<@ ]{{0,12}}({_USUAL})(?:[ _]section)?|\[([a-z][a-z _]{{1,30}})\])"
    r"[\]>=\-*#:( ]{0,12}\d{0,9}[) ]{0,3}[,;\t]*$"
)


def split_sections(tables: list[Table], assumptions: Assumptions) -> list[Table]:
    if len(tables) != 1 or not tables[0].separator:
        return tables
    (table,) = tables
    starts = _titles(table) or _stacked_headers(table)
    if len(starts) < 2:
        return tables
    if skipped := min(starts):
        assumptions.note(f"Skipped {counted(skipped, 'title row')} above the first section.")
    sections: dict[str, Table] = {}
    for (at, (title, skip)), end in zip(starts.items(), [*starts, len(table.rows)][1:], strict=True):
        if rows := table.rows[at + skip : end]:
            if re.fullmatch(_OF_NODES, title, re.IGNORECASE):
                rows = with_node_header(rows)
            name = f"{title} ({table.rows[at][0]})" if title in sections else title
            sections[name] = replace(table, rows=rows, sheet=name)
    return list(sections.values()) or tables


def _titles(table: Table) -> dict[int, tuple[str, int]]:
    """By the index of its row, each section's title and the number of rows that the title takes."""
    longest = 5 if table.separator == " " else 1
    found = {}
    for at, (_, cells) in enumerate(table.rows):
        if len(cells) <= longest and (match := TITLE.fullmatch(" ".join(map(str, cells)))):
            found[at] = (match[1] or match[2], 1)
    return found if len(found) > 1 else {}


def _stacked_headers(table: Table) -> dict[int, tuple[str, int]]:
    """A table of nodes and one of links, with no more than an empty line between them."""
    rows = table.rows
    found: dict[int, tuple[str, int]] = {}
    if not rows or rows[-1][0] - rows[0][0] < len(rows):
        return {}
    for at, (number, cells) in enumerate(rows):
        if (not at or number > rows[at - 1][0] + 1) and not any(map(looks_numeric, cells)):
            texts = [as_text(cell) for cell in cells]
            has = {
                role
                for role in ("source", "target", "name", "key", "lat", "y")
                if vocabulary.find(role, texts)
            }
            if (
                has >= {"source", "target"}
                and min(len(vocabulary.find(r, texts)) for r in ("source", "target")) > 1
            ):
                priced = any(vocabulary.find(role, texts) for role in ("cost", "length", "metric"))
                found[at] = ("links" if priced or ("links", 0) not in found.values() else "demands", 0)
            elif has & {"name", "key"} and has & {"lat", "y"}:
                found[at] = ("nodes", 0)
    return found if ("nodes", 0) in found.values() else {}


def with_node_header(rows: list[Row]) -> list[Row]:
    """Without a header, a node is its id, perhaps a label, and perhaps x and y."""
    first = rows[0][1]
    if not any(map(looks_numeric, first)) and any(
        vocabulary.find(r, map(as_text, first)) for r in ("name", "key")
    ):
        return rows
    has_label = len(first) > 1 and not looks_numeric(first[1])
    header: list[object] = ["id", *["label"] * has_label]
    if len(first) >= len(header) + 2 and all(map(looks_numeric, first[len(header) : len(header) + 2])):
        header += ["x", "y"]
    return [(rows[0][0] - 1, header), *rows]
