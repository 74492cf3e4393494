"""Edits of a project's network. Each returns a new project, or raises and leaves the old one as it was."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import count

from mcdpp.model import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.workspace.layout import Layout, full_layout, tidy
from mcdpp.workspace.project import Project
from mcdpp.workspace.vpn_edits import add_vpn


class LosesDemandsError(Exception):
    """The edit would remove sites. `outcome` is the project without their demands, should the user agree."""

    def __init__(self, outcome: Project, lost: list[tuple[str, Demand]]) -> None:
        super().__init__(f"The edit removes {len(lost)} demands.")
        self.outcome = outcome
        self.lost = lost
        """Each with the name of its VPN."""


def with_network(project: Project, network: Network, renamed: Mapping[str, str] | None = None) -> Project:
    """The one way in which a network changes: demands follow renamed nodes, and never vanish unasked."""
    names = {name: (renamed or {}).get(name, name) for name in project.network.node_by_name}
    gone = {name for name in names if names[name] not in network.node_by_name}
    # A node that is renamed to the name of a deleted one does not inherit its demands.
    gone |= {new for new in (renamed or {}).values() if names.get(new) == new and new not in (renamed or {})}
    vpns, lost = {}, []
    for vpn_id, vpn in project.vpns.items():
        kept = []
        for demand in vpn.demands:
            if demand.source in gone or demand.target in gone:
                lost.append((vpn.name, demand))
            else:
                kept.append(_with_renamed_demand(demand, names))
        vpns[vpn_id] = replace(vpn, demands=tuple(kept))
    outcome = replace(project, network=network, vpns=vpns)
    if lost:
        raise LosesDemandsError(outcome, lost)
    return outcome


def replace_network(project: Project, network: Network, vpns: Iterable[Vpn] = ()) -> Project:
    """`vpns` came with the new network, and are added to the project's own."""
    try:
        return reduce(add_vpn, vpns, with_network(replace(project, credit=""), network))
    except LosesDemandsError as loss:
        raise LosesDemandsError(reduce(add_vpn, vpns, loss.outcome), loss.lost) from None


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
    return with_network(project, replace(bare, links=tuple(links)), renamed)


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
    return _with_links(project, (*project.network.links, link))


def set_cost(project: Project, link_id: str, cost: float) -> Project:
    _require(link_id, project.network.link_by_id)
    priced = replace(project.network.link_by_id[link_id], cost=cost, cost_is_estimate=False)
    return _with_links(project, (priced if link.id == link_id else link for link in project.network.links))


def delete_link(project: Project, link_id: str) -> Project:
    project, _ = _pinned(project)
    return _with_links(project, (link for link in project.network.links if link.id != link_id))


def default_cost(layout: Layout, source: str, target: str) -> float:
    """A link's length; 1 where an end has no position."""
    placed = source in layout.positions and target in layout.positions
    return tidy(layout.distance(source, target)) if placed else 1.0


def unused_link_ids(taken: Collection[str]) -> Iterator[str]:
    return (f"L{number}" for number in count(len(taken) + 1) if f"L{number}" not in taken)


def _with_renamed_demand(demand: Demand, names: Mapping[str, str]) -> Demand:
    return replace(demand, source=names[demand.source], target=names[demand.target])


def _with_links(project: Project, links: Iterable[Link]) -> Project:
    return with_network(project, replace(project.network, links=tuple(links)))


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
