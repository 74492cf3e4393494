"""Edits that arrive as all rows of a table. A row's object keeps the fields that the table does not show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from mcdpp.formats.parsing.cells import split_groups
from mcdpp.model import Demand, InputError, Link, Node
from mcdpp.workspace.edits.losses import PIN, Loss, unless_lost
from mcdpp.workspace.edits.network_edits import default_cost, set_nodes, unused_link_ids, with_network
from mcdpp.workspace.edits.vpn_edits import set_demands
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
    for row in rows:
        cells: dict[str, Any] = _typed(row.cells) | {"name": row.cells["name"] or ""}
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
    for row in rows:
        for axis, word, limit in (("lon", "longitude", 360), ("lat", "latitude", 90)):
            if abs(value := row.cells[axis] or 0) > limit:
                raise InputError(f"A {word} lies between -{limit} and {limit}, and {value:g} does not.")
    return set_node_rows(project, rows)


def set_link_rows(project: Project, rows: Sequence[Row]) -> Project:
    """An empty id gets a free one, an empty cost the link's length, and an unknown end becomes a node."""
    network, layout = project.network, given_layout(project.network)
    new_ids = unused_link_ids({row.cells["id"] for row in rows} - {None})
    links, renamed = [], {}
    for row in filter(_has_ends, rows):
        cells: dict[str, Any] = _typed(row.cells) | {end: row.cells[end] or "" for end in _ENDS}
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
    return with_network(project, replace(network, nodes=nodes, links=tuple(links)), renamed_links=renamed)


def set_demand_rows(project: Project, rows: Sequence[Row]) -> Project:
    demands, lost = [], []
    for row in filter(_has_ends, rows):
        ends = {end: row.cells[end] for end in _ENDS}
        demand = replace(row.original, **ends) if row.original else Demand(**ends)
        if demand.pinned and demand != row.original:
            lost.append(Loss(project.vpn.name, row.original, PIN))
            demand = replace(demand, pinned=())
        demands.append(demand)
    return unless_lost(set_demands(project, demands), lost)


def _typed(cells: dict[str, Any]) -> dict[str, Any]:
    """Risk groups come as one text, and a box that was never touched means in service."""
    typed = dict(cells)
    if "risk_groups" in cells:
        typed["risk_groups"] = tuple(split_groups(cells["risk_groups"] or ""))
    if "in_service" in cells:
        typed["in_service"] = cells["in_service"] is not False
    return typed


def _has_ends(row: Row) -> bool:
    return row.original is not None or None not in (row.cells["source"], row.cells["target"])
