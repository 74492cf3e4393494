"""Edits of a project's network. Each returns a new project, or raises and leaves the old one as it was."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import count
from typing import Any

from mcdpp.model import InputError, Link, Network, Node, Vpn
from mcdpp.workspace.edits.following import UNCHANGED, Names, followed, lost_rules, successors
from mcdpp.workspace.edits.losses import Loss, LossError, unless_lost
from mcdpp.workspace.edits.typed import typed_fields
from mcdpp.workspace.edits.vpn_edits import add_vpn, without_lost_partners
from mcdpp.workspace.layout import Layout, full_layout, tidy
from mcdpp.workspace.project import Project


def with_network(project: Project, network: Network, renamed: Names = UNCHANGED) -> Project:
    """The one way to change a network: demands and rules follow new names, and never vanish unasked."""
    names = successors(project.network, network, renamed)
    vpns, lost = {}, []
    for vpn_id, vpn in project.vpns.items():
        kept = []
        for demand in vpn.demands:
            if demand.source in names.nodes and demand.target in names.nodes:
                kept.append(followed(demand, names))
                lost += [Loss(vpn.name, demand, rule) for rule in lost_rules(demand, names)]
            else:
                lost.append(Loss(vpn.name, demand))
        vpns[vpn_id] = replace(vpn, demands=without_lost_partners(vpn, kept, lost))
    return unless_lost(replace(project, network=network, vpns=vpns), lost)


def replace_network(project: Project, network: Network, vpns: Iterable[Vpn] = ()) -> Project:
    """`vpns` came with the new network, and are added to the project's own."""
    try:
        return reduce(add_vpn, vpns, with_network(replace(project, credit=""), network))
    except LossError as loss:
        raise LossError(reduce(add_vpn, vpns, loss.outcome), loss.lost) from None


def set_nodes(project: Project, nodes: Iterable[Node], renamed: Mapping[str, str] | None = None) -> Project:
    """Links follow their renamed ends, and go where an end goes."""
    nodes, renamed = tuple(nodes), renamed or {}
    stay = ({node.name for node in nodes} - set(renamed.values())) | set(renamed)
    bare = replace(project.network, nodes=nodes, links=())
    links = [
        replace(
            link, source=renamed.get(link.source, link.source), target=renamed.get(link.target, link.target)
        )
        if link.source in renamed or link.target in renamed
        else link
        for link in project.network.links
        if link.source in stay and link.target in stay
    ]
    return with_network(project, replace(bare, links=tuple(links)), Names(dict(renamed), {}, {}))


def add_node(project: Project, name: str, x: float, y: float) -> Project:
    project, layout = _pinned(project)
    return set_nodes(project, (*project.network.nodes, _placed(Node(name), layout, x, y)))


def move_node(project: Project, name: str, x: float, y: float) -> Project:
    project, layout = _pinned(project)
    _require(name, project.network.node_by_name)
    return set_nodes(
        project, (_placed(n, layout, x, y) if n.name == name else n for n in project.network.nodes)
    )


def rename_node(project: Project, name: str, new_name: str) -> Project:
    _require(name, project.network.node_by_name)
    new_name = new_name.strip()
    nodes = (replace(node, name=new_name) if node.name == name else node for node in project.network.nodes)
    return set_nodes(project, nodes, {name: new_name})


def delete_node(project: Project, name: str) -> Project:
    project, _ = _pinned(project)
    return set_nodes(project, (node for node in project.network.nodes if node.name != name))


def add_link(project: Project, link_id: str, source: str, target: str) -> Project:
    project, layout = _pinned(project)
    for end in (source, target):
        _require(end, project.network.node_by_name)
    link = Link(link_id, source, target, default_cost(layout, source, target))
    return with_links(project, (*project.network.links, link))


def set_cost(project: Project, link_id: str, cost: float | str) -> Project:
    return set_link_fields(project, link_id, cost=cost, cost_is_estimate=False)


def set_link_fields(project: Project, link_id: str, **typed: Any) -> Project:
    return change_link(project, link_id, **typed_fields(typed, project.network))


def set_node_service(project: Project, name: str, in_service: bool) -> Project:
    return change_node(project, name, in_service=in_service)


def change_node(project: Project, name: str, **changes: Any) -> Project:
    _require(name, project.network.node_by_name)
    return set_nodes(project, (replace(n, **changes) if n.name == name else n for n in project.network.nodes))


def delete_link(project: Project, link_id: str) -> Project:
    project, _ = _pinned(project)
    return with_links(project, (link for link in project.network.links if link.id != link_id))


def default_cost(layout: Layout, source: str, target: str) -> float:
    """A link's length; 1 where an end has no position."""
    placed = source in layout.positions and target in layout.positions
    return tidy(layout.distance(source, target)) if placed else 1.0


def unused_link_ids(taken: Collection[str]) -> Iterator[str]:
    return (f"L{number}" for number in count(len(taken) + 1) if f"L{number}" not in taken)


def with_links(project: Project, links: Iterable[Link]) -> Project:
    return with_network(project, replace(project.network, links=tuple(links)))


def change_link(project: Project, link_id: str, **changes: Any) -> Project:
    _require(link_id, project.network.link_by_id)
    links = project.network.links
    return with_links(project, (replace(link, **changes) if link.id == link_id else link for link in links))


def _pinned(project: Project) -> tuple[Project, Layout]:
    """Off the map, automatic positions become the nodes' own, so that an edit moves nothing else."""
    layout = full_layout(project.network, project.on_map)
    nodes = project.network.nodes
    if layout.on_map or all(node.x is not None for node in nodes):
        return project, layout
    pinned = tuple(_placed(node, layout, *layout.positions[node.name]) for node in nodes)
    return replace(project, network=replace(project.network, nodes=pinned)), layout


def _placed(node: Node, layout: Layout, x: float, y: float) -> Node:
    if layout.on_map:
        return replace(node, lon=x, lat=y)
    return replace(node, x=x, y=y)


def _require(name: str, known: Mapping[str, object]) -> None:
    if name not in known:
        raise InputError(f"'{name}' is no longer in the network.")
