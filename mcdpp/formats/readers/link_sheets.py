"""Makes one list of the links on several sheets, whose headings and units may differ."""

from collections import defaultdict

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.values.cells import as_text, is_blank
from mcdpp.formats.parsing.values.units import BANDWIDTH, LATENCY, LENGTH, WithUnit, unit_in
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.link_table import read_links
from mcdpp.formats.readers.matrix import read_matrix
from mcdpp.formats.tables.table import Table
from mcdpp.wording import counted

_AMOUNTS = {"cost": None, "metric": None, "length": LENGTH, "capacity": BANDWIDTH, "latency": LATENCY}


def read_link_tables(tables: list[Table], assumptions: Assumptions) -> Draft:
    if not tables:
        return Draft()
    draft = read_matrix(tables[0], assumptions) or read_links(tables[0], assumptions)
    headings = _amount_columns(assumptions.columns)
    for table in tables[1:]:
        more = read_links(table, assumptions)
        _take_headings(more, headings, assumptions.columns)
        _mark_repeats(draft, more, table, assumptions)
        known = {node.key for node in draft.nodes}
        draft.nodes += [node for node in more.nodes if node.key not in known]
        draft.links += more.links
    return draft


def _amount_columns(columns: Columns) -> dict[str, str]:
    return {role: name for role in _AMOUNTS if (name := columns.find(role))}


def _take_headings(more: Draft, headings: dict[str, str], columns: Columns) -> None:
    """Put the amounts of a further sheet under the headings of the first, each with its own unit."""
    for role, name in _amount_columns(columns).items():
        if (usual := headings.setdefault(role, name)) == name:
            continue
        measure = _AMOUNTS[role]
        unit_column = columns.take_unit(name, role, measure.is_unit) if measure else ""
        unit = (unit_in(name, measure) or measure.unit) if measure else ""
        columns.use(name, role)
        for link in more.links:
            fields = dict(link.fields)
            cell, own = fields.pop(name, None), fields.pop(unit_column, None)
            fields[usual] = WithUnit(cell, as_text(own) or unit) if unit and not is_blank(cell) else cell
            link.fields = fields


def _mark_repeats(draft: Draft, more: Draft, table: Table, assumptions: Assumptions) -> None:
    """Two sheets often show one network twice. Only ids that differ make their links parallel ones."""
    earlier = defaultdict(list)
    for link in draft.links:
        earlier[frozenset((link.source, link.target))].append(link)
    repeats = 0
    for link in more.links:
        candidates = earlier[frozenset((link.source, link.target))]
        same = [other for other in candidates if other.id == link.id or not (other.id and link.id)]
        if same:
            candidates.remove(same[0])
            link.identity = same[0].identity = same[0].identity or same[0].place
            repeats += 1
    if repeats and assumptions.given("directions") != "keep":
        assumptions.warn(
            f"{counted(repeats, 'link')} of the {table.title} may repeat earlier ones, and count once.",
            Mend("They are parallel links", "directions", "keep"),
        )
