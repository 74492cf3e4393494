"""A table of nodes, on a sheet, in a section or in a file of its own."""

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings.columns import PREVIEW_ROWS
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import looks_numeric
from mcdpp.formats.readers.draft import Draft, DraftNode
from mcdpp.formats.tables.table import Table, is_comment, sample_column
from mcdpp.formats.tables.table_layout import column_names


def read_nodes(table: Table, header_at: int, assumptions: Assumptions) -> list[DraftNode]:
    header, columns = table.rows[header_at][1], assumptions.node_columns
    body = [row for row in table.rows[header_at + 1 :] if len(row[1]) > 1 or not is_comment(row[1])]
    names = column_names(header, max(len(cells) for _, cells in table.rows[header_at:]))
    columns.is_table = True
    columns.show(names, lambda name: sample_column(body[:PREVIEW_ROWS], names.index(name)))
    name_column, key_column = columns.take("name"), columns.take("key")
    label_column = name_column or key_column or columns.use(names[0], "name")
    nodes = []
    for number, row in body:
        cells = dict(zip(names, row))  # noqa: B905 (a keyword is slow)
        label = as_text(cells.get(label_column))
        key = as_text(cells.get(key_column)) or label
        if key or any(map(looks_numeric, row)):  # Otherwise it is a remark beside the table.
            nodes.append(DraftNode(key, table.place(number), label, cells))
        else:
            assumptions.note("Skipped the rows of remarks in the table of nodes.")
    return nodes


def add_nodes(draft: Draft, nodes: list[DraftNode]) -> None:
    """Make `nodes` the draft's node table. Links may refer to them by id, by name, or by position from 0."""
    ends = {end for link in draft.links for end in (link.source, link.target)}
    by_label, by_key = len(ends & {node.label for node in nodes}), len(ends & {node.key for node in nodes})
    if by_label > by_key:
        for node in nodes:
            node.key = node.label or node.key
    elif not by_key and "0" in ends and ends <= set(map(str, range(len(nodes)))):
        draft.naming = "label"
        for index, node in enumerate(nodes):
            node.key = str(index)
    stated = {node.key: node for node in draft.nodes}
    for node in nodes if stated else ():
        if (beside_links := stated.pop(node.key, None)) is not None:
            node.fields = {**beside_links.fields, **node.fields}
    draft.nodes = nodes + list(stated.values())
    draft.declares_nodes = True
