"""Edits of risk groups. A group exists while some link or node names it."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TypeVar

from mcdpp.formats.build.risk_groups import risk_key
from mcdpp.formats.parsing.values.cells import is_placeholder
from mcdpp.model import InputError, Link, Network, Node
from mcdpp.workspace.edits.following import Names
from mcdpp.workspace.edits.network_edits import change_link, change_node, set_link_fields, with_network
from mcdpp.workspace.edits.typed import typed_fields
from mcdpp.workspace.project import Project

Part = TypeVar("Part", Link, Node)
Regroup = Callable[[str, tuple[str, ...]], tuple[str, ...]]
"""From the id of a link or the name of a node, and its groups, to its new groups."""


def set_groups_of_link(project: Project, link_id: str, text: str) -> Project:
    return set_link_fields(project, link_id, risk_groups=text)


def set_groups_of_node(project: Project, name: str, text: str) -> Project:
    return change_node(project, name, **typed_fields({"risk_groups": text}, project.network))


def set_group(project: Project, link_ids: Collection[str], group: str) -> Project:
    """The group holds these links and no others."""
    return with_network(project, _regrouped(project.network, links=_holding(link_ids, group)))


def set_risk_group_nodes(project: Project, names: Collection[str], group: str) -> Project:
    return with_network(project, _regrouped(project.network, nodes=_holding(names, group)))


def delete_risk_group(project: Project, group: str) -> Project:
    nothing = _holding((), group)
    return with_network(project, _regrouped(project.network, nothing, nothing))


def toggle_in_group(project: Project, link_id: str, group: str) -> Project:
    groups = project.network.require_link(link_id).risk_groups
    return change_link(project, link_id, risk_groups=toggled(groups, group))


def toggle_node_in_risk_group(project: Project, name: str, group: str) -> Project:
    groups = project.network.require_node(name).risk_groups
    return change_node(project, name, risk_groups=toggled(groups, group))


def rename_group(project: Project, group: str, new_name: str) -> Project:
    others = [name for name in project.network.risk_groups if name != group]
    if is_placeholder(new_name):
        raise InputError("A risk group needs a name.")
    if namesake := next((name for name in others if risk_key(name) == risk_key(new_name)), None):
        raise InputError(f"Another risk group is named '{namesake}'.")

    def renamed(_: str, groups: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(new_name if name == group else name for name in groups)

    network = _regrouped(project.network, renamed, renamed)
    return with_network(project, network, Names({}, {}, {group: new_name}))


def toggled(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in names if other != name) if name in names else (*names, name)


def _holding(members: Collection[str], group: str) -> Regroup:
    return lambda name, groups: groups if (name in members) == (group in groups) else toggled(groups, group)


def _regrouped(network: Network, links: Regroup | None = None, nodes: Regroup | None = None) -> Network:
    def changed(part: Part, name: str, regroup: Regroup | None) -> Part:
        groups = regroup(name, part.risk_groups) if regroup else part.risk_groups
        return part if groups == part.risk_groups else replace(part, risk_groups=groups)

    return replace(
        network,
        nodes=tuple(changed(node, node.name, nodes) for node in network.nodes),
        links=tuple(changed(link, link.id, links) for link in network.links),
    )
