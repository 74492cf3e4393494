"""Edits that arrive as all rows of a table. A row's object keeps the fields that the table does not show."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mcdpp.model import Demand, InputError, Link, Network, Node
from mcdpp.model.errors import DemandError
from mcdpp.workspace.edits.following import Names
from mcdpp.workspace.edits.losses import PIN, Loss
from mcdpp.workspace.edits.network_edits import default_cost, set_nodes, unused_link_ids, with_network
from mcdpp.workspace.edits.typed import typed_fields, typed_risk_groups
from mcdpp.workspace.edits.vpn_edits import change_demands
from mcdpp.workspace.layout import given_layout
from mcdpp.workspace.project import Project

_ENDS = ("source", "target")


@dataclass(frozen=True)
class Row:
    """`cells` go by field name, and empty ones are None. A new row counts once it names its ends."""

    cells: dict[str, Any]
    original: Any = None
    """The node, link or demand that the row was made from; None for a new row."""


def set_node_rows(project: Project, rows: Sequence[Row]) -> Project:
    nodes, renamed = [], {}
    for row, cells in _read(rows, project.network):
        if row.original:
            nodes.append(replace(row.original, **cells))
            if row.original.name != cells["name"]:
                renamed[row.original.name] = cells["name"]
        elif cells["name"]:
            # Half a position is one that is still being typed.
            for pair in (("lon", "lat"), ("x", "y")):
                if any(cells.get(axis) is None for axis in pair):
                    cells |= dict.fromkeys(pair)
            nodes.append(Node(**cells))
    return set_nodes(project, nodes, renamed)


def set_map_node_rows(project: Project, rows: Sequence[Row]) -> Project:
    """One position off the earth would take the whole network off the map."""
    for _, cells in _read(rows, project.network):
        for axis, word, limit in (("lon", "longitude", 360), ("lat", "latitude", 90)):
            if abs(value := cells[axis] or 0) > limit:
                raise InputError(f"A {word} lies between -{limit} and {limit}, and {value:g} does not.")
    return set_node_rows(project, rows)


def set_link_rows(project: Project, rows: Sequence[Row]) -> Project:
    """An empty id gets a free one, an empty cost the link's length, and an unknown end becomes a node."""
    network, layout = project.network, given_layout(project.network)
    new_ids = unused_link_ids({row.cells["id"] for row in rows} - {None})
    links, renamed = [], {}
    for row, cells in _read(filter(_has_ends, rows), network):
        cells.update({end: cells[end] or "" for end in _ENDS})
        cells["id"] = cells["id"] or next(new_ids)
        if cells["cost"] is None:
            length = cells.get("length")
            cells["cost"] = (
                default_cost(layout, cells["source"], cells["target"]) if length is None else length
            )
        link = replace(row.original, **cells) if row.original else Link(**cells)
        if row.original and (link.source, link.target) != (row.original.source, row.original.target):
            link = replace(link, geometry=())
        if row.original and link.cost != row.original.cost:
            link = replace(link, cost_is_estimate=False)
        if row.original and link.id != row.original.id:
            renamed[row.original.id] = link.id
        links.append(link)
    ends = dict.fromkeys(end for link in links for end in (link.source, link.target))
    nodes = (*network.nodes, *(Node(name) for name in ends if name not in network.node_by_name))
    return with_network(project, replace(network, nodes=nodes, links=tuple(links)), Names({}, renamed, {}))


def set_demand_rows(project: Project, rows: Sequence[Row]) -> Project:
    successors, lost = [], []
    spellings = {name.casefold(): name for name in project.vpn.diversity_groups}
    for number, row in enumerate(filter(_has_ends, rows), 1):
        old = row.original
        try:
            cells = typed_fields({n: c for n, c in row.cells.items() if n != "rules"}, project.network)
            if isinstance(row.cells.get("diversity_group"), str):
                cells["diversity_group"] = _spelt(cells["diversity_group"], spellings)
            demand = replace(old, **cells) if old else Demand(**cells)
        except InputError as error:
            raise DemandError(number, str(error)) from None
        if demand.pinned and (demand.source, demand.target) != (old.source, old.target):
            lost.append(Loss(project.vpn.name, old, PIN))
            demand = replace(demand, pinned=())
        successors.append((old, demand))
    return change_demands(project, successors, lost)


def _read(rows: Iterable[Row], network: Network) -> Iterator[tuple[Row, dict[str, Any]]]:
    """Each row with its fields. The risk groups of all rows are read together, as in a file."""
    numbered = dict(enumerate(rows, 1))
    texts = {n: text for n, row in numbered.items() if isinstance(text := row.cells.get("risk_groups"), str)}
    groups = dict(zip(texts, typed_risk_groups(list(texts.values()), network.risk_groups), strict=True))
    for number, row in numbered.items():
        cells = row.cells | {"risk_groups": groups[number]} if number in groups else row.cells
        try:
            yield row, typed_fields(cells, network)
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None


def _spelt(names: Iterable[str], spellings: dict[str, str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(spellings.setdefault(name.casefold(), name) for name in names))


def _has_ends(row: Row) -> bool:
    return row.original is not None or None not in (row.cells["source"], row.cells["target"])
