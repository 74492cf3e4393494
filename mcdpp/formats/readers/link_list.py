"""Link lists in CSV and Excel, with an optional node table. GNPy workbooks are a case of this."""

from contextlib import suppress

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text, is_blank, is_yes, split_groups
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.limits import MAX_LINKS, require_at_most
from mcdpp.formats.parsing.numbers import coordinate, looks_numeric
from mcdpp.formats.parsing.points import read_line
from mcdpp.formats.readers.draft import Draft, DraftDemand, DraftLink, DraftNode
from mcdpp.formats.tables.layout import Layout, column_names, read_layout
from mcdpp.formats.tables.rule_columns import read_rules
from mcdpp.formats.tables.sheets import demand_sheets, find_node_header, link_sheet
from mcdpp.formats.tables.table import Table
from mcdpp.model.vpn import MAX_DEMANDS


def read(tables: list[Table], assumptions: Assumptions) -> Draft:
    links = link_sheet(tables)
    if len(tables) > 1:
        links = choose_sheet(tables, links, "links", assumptions)
    draft = _read_links(links, assumptions) if links else Draft()
    for table in tables:
        if table is not links and (at := find_node_header(table)) is not None:
            add_nodes(draft, _read_nodes(table, at))
            if table.sheet:
                assumptions.note(f"The nodes come from the sheet {quoted(table.sheet)}.")
            break
    for table in demand_sheets(tables, links):
        # A sheet that merely looks like a VPN must not keep the network from loading.
        with suppress(FileError):
            draft.demands[table.sheet] = read_demands(read_layout(table, Assumptions()), Assumptions())
    return draft


def choose_sheet(tables: list[Table], default: Table | None, what: str, assumptions: Assumptions) -> Table:
    by_name = {table.sheet: table for table in tables}
    name = assumptions.choose("sheet", f"Sheet of {what}", list(by_name), (default or tables[0]).sheet)
    assumptions.note(f"The {what} come from the sheet {quoted(name)}.")
    return by_name[name]


def add_nodes(draft: Draft, nodes: list[DraftNode]) -> None:
    """Make `nodes` the draft's node table. Links may refer to them by id or by name."""
    ends = {end for link in draft.links for end in (link.source, link.target)}
    if len(ends & {node.label for node in nodes}) > len(ends & {node.key for node in nodes}):
        for node in nodes:
            node.key = node.label or node.key
    keys = {node.key for node in nodes}
    draft.nodes = nodes + [node for node in draft.nodes if node.key not in keys]
    draft.declares_nodes = True


def read_demands(layout: Layout, assumptions: Assumptions) -> list[DraftDemand]:
    count_column = vocabulary.find("count", layout.columns)
    if count_column:
        assumptions.note(f"Each row is as many demands as {quoted(count_column)} says.")
    demands: list[DraftDemand] = []
    rows = [
        DraftDemand(as_text(cells.get(layout.source)), as_text(cells.get(layout.target)), place)
        for place, cells in layout.records
    ]
    rest = [name for name in layout.columns if name not in (layout.source, layout.target)]
    read_rules(rows, [cells for _, cells in layout.records], rest, layout.separator, assumptions)
    for (place, cells), row in zip(layout.records, rows, strict=True):
        count = 1 if is_blank(cells.get(count_column)) else coordinate(cells[count_column])
        if count is None or count % 1 or count < 0:
            raise FileError(f"the count {quoted(cells[count_column])} is not a whole number.", place)
        if count > 1 and len(demands) + count > MAX_DEMANDS:
            raise FileError(f"this makes more than {MAX_DEMANDS:,} demands, which is the limit.", place)
        demands += [row] * int(count)
    return demands


def _read_links(table: Table, assumptions: Assumptions) -> Draft:
    layout = read_layout(table, assumptions)
    require_at_most(len(layout.records), MAX_LINKS, "links")
    draft = Draft(declares_nodes=False, naming="id", separator=table.separator)
    rest = [name for name in layout.columns if name not in (layout.source, layout.target)]
    id_column, line_column, lone_column = (vocabulary.find(r, rest) for r in ("id", "geometry", "unlinked"))
    source_axes, target_axes = _node_columns("source", rest), _node_columns("target", rest)
    if not layout.has_header:
        id_column, draft.cost_field = _tell_unnamed_columns(layout, assumptions)
    nodes: dict[str, DraftNode] = {}

    def take_node(key: str, axes: dict[str, str], place: str, cells: dict[str, object]) -> None:
        position = {axis: cells.pop(name, "") for axis, name in axes.items()}
        if key and (key not in nodes or not nodes[key].fields):
            nodes[key] = DraftNode(key, place, fields={a: v for a, v in position.items() if v != ""})
        elif key:
            node = nodes[key]
            if (state := position.get("in_service")) and not is_yes(state):
                node.fields = {**node.fields, "in_service": state}
            if groups := split_groups(position.get("srlg")):
                known = split_groups(node.fields.get("srlg"))
                node.fields = {**node.fields, "srlg": list(dict.fromkeys(known + groups))}

    for place, cells in layout.records:
        source, target = as_text(cells.pop(layout.source, None)), as_text(cells.pop(layout.target, None))
        if not source and not target and (lone := as_text(cells.get(lone_column))):
            take_node(lone, source_axes, place, cells)
            continue
        if source_axes or target_axes:
            take_node(source, source_axes, place, cells)
            take_node(target, target_axes, place, cells)
        line = read_line(cells.pop(line_column, None), place) if line_column else ()
        draft.links.append(DraftLink(source, target, place, as_text(cells.pop(id_column, None)), cells, line))
    if draft.links:
        # Short rows leave out their last cells, but a column that is empty throughout still counts.
        taken = {id_column, line_column, *source_axes.values(), *target_axes.values()}
        draft.links[0].fields = {name: draft.links[0].fields.get(name) for name in rest if name not in taken}
    draft.nodes = list(nodes.values())
    return draft


def _node_columns(end: str, columns: list[str]) -> dict[str, str]:
    found = {
        axis: vocabulary.find_at_end(end, axis, columns)
        for axis in ("lon", "lat", "x", "y", "in_service", "srlg")
    }
    return {axis: column for axis, column in found.items() if column}


def _tell_unnamed_columns(layout: Layout, assumptions: Assumptions) -> tuple[str, str]:
    """Without a header, a column before the ends holds ids, and the first numbers after them are costs."""
    first, last = sorted(map(layout.columns.index, (layout.source, layout.target)))
    after = layout.columns[last + 1 :]
    numeric = [
        name for name in after if any(looks_numeric(cells.get(name)) for _, cells in layout.records[:200])
    ]
    if len(numeric) > 1 and not assumptions.given("cost"):
        assumptions.note(f"There are numbers in {listed(numeric)}; the first was taken for the cost.")
    return layout.columns[0] if first else "", numeric[0] if numeric else ""


def _read_nodes(table: Table, header_at: int) -> list[DraftNode]:
    header = table.rows[header_at][1]
    columns = column_names(header, len(header))
    name_column, key_column = vocabulary.find("name", columns), vocabulary.find("key", columns)
    nodes = []
    for number, row in table.rows[header_at + 1 :]:
        cells = dict(zip(columns, row, strict=False))
        label = as_text(cells.get(name_column or key_column or columns[0]))
        key = as_text(cells.get(key_column)) or label
        if key or any(map(looks_numeric, row)):  # Otherwise it is a remark beside the table.
            nodes.append(DraftNode(key, table.place(number), label, cells))
    return nodes
