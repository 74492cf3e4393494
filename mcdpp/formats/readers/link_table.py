"""One table of links, with what it says of the nodes at their ends."""

from collections.abc import Iterable
from functools import partial

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.limits import MAX_LINKS, require_at_most
from mcdpp.formats.parsing.values.cells import as_text, is_blank, is_yes, split_groups
from mcdpp.formats.parsing.values.numbers import looks_numeric
from mcdpp.formats.parsing.values.points import read_line
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode
from mcdpp.formats.tables.end_columns import ENDS, lists_cables
from mcdpp.formats.tables.table import Table
from mcdpp.formats.tables.table_layout import Layout, read_layout


def read_links(table: Table, assumptions: Assumptions) -> Draft:
    layout, columns = read_layout(table, assumptions), assumptions.columns
    require_at_most(len(layout.records), MAX_LINKS, "links")
    draft = Draft(declares_nodes=False, naming="id", separator=table.separator)
    if layout.has_header:
        id_column = columns.take("id")
    else:
        id_column, draft.cost_field = _tell_unnamed_columns(layout, assumptions)
    line_column, lone_column = columns.take("geometry"), columns.take("unlinked")
    source_axes, target_axes = (_node_columns(end, columns) for end in ENDS)
    nodes: dict[str, DraftNode] = {}
    seen: dict[str, list[object]] = {}
    are_alike = list(source_axes) == list(target_axes)
    for place, cells in layout.records:
        source, target = as_text(cells.pop(layout.source, None)), as_text(cells.pop(layout.target, None))
        if not source and not target and (lone := as_text(cells.get(lone_column))):
            _take_node(
                nodes, lone, [(axis, cells.get(name, "")) for axis, name in source_axes.items()], place
            )
            continue
        if source_axes or target_axes:
            for key, axes in ((source, source_axes), (target, target_axes)):
                row = [cells.pop(name, "") for name in axes.values()]
                if seen.get(key) != row or not are_alike:
                    seen[key] = row
                    _take_node(nodes, key, zip(axes, row), place)  # noqa: B905 (a keyword is slow)
        line = read_line(cells.pop(line_column, None), place) if line_column else ()
        link = DraftLink(source, target, place, as_text(cells.pop(id_column, None)), cells, line)
        if draft.links and ((not source and not target and not line) or place in layout.continued):
            _continue(draft.links[-1], link, columns)
        link.is_hidden = place in layout.hidden
        draft.links.append(link)
    if draft.links:
        # Short rows leave out their last cells, but a column that is empty throughout still counts.
        rest = (
            name
            for name in layout.columns
            if columns.meanings.get(name, "srlg") == "srlg" or name in draft.links[0].fields
        )
        draft.links[0].fields = {name: draft.links[0].fields.get(name) for name in rest}
    draft.nodes = list(nodes.values())
    return draft


def _continue(above: DraftLink, link: DraftLink, columns: Columns) -> None:
    """A row that leaves out its ends, or shares merged ones, names a further duct of the circuit above."""
    names_risk = any(
        not is_blank(cell) and (columns.said(name) == "srlg" or vocabulary.fits("srlg", name))
        for name, cell in link.fields.items()
    )
    if names_risk and link.id in ("", above.id):
        link.source, link.target = above.source, above.target
        link.circuit = above.circuit = above.circuit or above.id or above.place


def _take_node(
    nodes: dict[str, DraftNode], key: str, cells: Iterable[tuple[str, object]], place: str
) -> None:
    stated = {axis: cell for axis, cell in cells if cell != ""}
    if not key:
        return
    if (node := nodes.get(key)) is None:
        nodes[key] = DraftNode(key, place, fields=stated)
    elif stated != node.fields:
        fields = {**stated, **node.fields}
        if "in_service" in stated and not is_yes(stated["in_service"]):
            fields["in_service"] = stated["in_service"]
        if "srlg" in stated:
            fields["srlg"] = list(dict.fromkeys(split_groups(fields["srlg"]) + split_groups(stated["srlg"])))
        node.fields = fields


def _node_columns(end: str, columns: Columns) -> dict[str, str]:
    def guess(axis: str, names: list[str]) -> str:
        if axis != "srlg":
            return vocabulary.find_at_end(end, axis, names)
        # 'A-end duct' is a risk of the link. Only our own heading, and the site of a device, are a node's.
        site = vocabulary.find_beside_end(end, {"site"}, names) if lists_cables(columns.names) else ""
        return f"{end}_srlg" if f"{end}_srlg" in names else site

    found = {}
    for axis in ("lon", "lat", "x", "y", "in_service", "srlg"):
        meaning = f"{end}_{axis}"
        if name := columns.take(meaning, partial(guess, axis)):
            found[axis] = name
    return found


def _tell_unnamed_columns(layout: Layout, assumptions: Assumptions) -> tuple[str, str]:
    """Without a header, a column before the ends holds ids, and the first numbers after them are costs."""
    first, last = sorted(map(layout.columns.index, (layout.source, layout.target)))
    columns = assumptions.columns
    after = [name for name in layout.columns[last + 1 :] if not columns.said(name)]
    numeric = [
        name for name in after if any(looks_numeric(cells.get(name)) for _, cells in layout.records[:200])
    ]
    if len(numeric) > 1 and not assumptions.given("cost"):
        assumptions.note(f"There are numbers in {listed(numeric)}; the first was taken for the cost.")
    id_column = columns.take(
        "id", lambda free: layout.columns[0] if first and layout.columns[0] in free else ""
    )
    return id_column, numeric[0] if numeric else ""
