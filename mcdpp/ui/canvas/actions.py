"""What each action of static/tools.js does. Its fields are the keyword arguments of the function here."""

from collections.abc import Callable
from typing import Any, get_args

from mcdpp.model import Demand, Kind
from mcdpp.ui.shell.session import Selection, Session
from mcdpp.workspace.edits import network_edits, risk_group_edits, vpn_edits
from mcdpp.workspace.edits.risk_group_edits import toggled
from mcdpp.workspace.project import Project, unused_name

_EDITS: dict[str, Callable[..., Project]] = {
    "add_node": network_edits.add_node,
    "move_node": network_edits.move_node,
    "rename_node": network_edits.rename_node,
    "delete_node": network_edits.delete_node,
    "add_link": network_edits.add_link,
    "set_cost": network_edits.set_cost,
    "set_groups": risk_group_edits.set_groups_of_link,
    "set_link_service": lambda project, link_id, in_service: network_edits.change_link(
        project, link_id, in_service=in_service
    ),
    "set_node_service": network_edits.set_node_service,
    "delete_link": network_edits.delete_link,
    "add_demand": lambda project, **ends: vpn_edits.add_demands(project, [Demand(**ends)]),
    "delete_demand": vpn_edits.delete_demand,
}


def perform(session: Session, kind: str, fields: dict[str, Any]) -> None:
    match kind:
        case "undo" | "redo":
            with session.reporting_errors():
                (session.editor.undo if kind == "undo" else session.editor.redo)()
        case "select":
            session.selection = Selection(**fields)
        case "pick_site":
            picked, name = session.picked_sites, fields["name"]
            session.picked_sites = (
                [site for site in picked if site != name] if name in picked else [*picked, name]
            )
        case "fail":
            failure = next(((what, name) for what in get_args(Kind) if (name := fields.get(what))), None)
            session.failure = None if failure == session.failure else failure
        case "group":
            _group(session, **fields)
        case "rule":
            _rule(session, **fields)
        case _:
            session.edit(lambda project: _EDITS[kind](project, **fields))


def _group(session: Session, link: str | None = None, group: str | None = None, **_: object) -> None:
    if group:
        session.chosen_group = group
    elif link:
        taken = session.project.network.risk_groups
        chosen = session.chosen_group = session.chosen_group or unused_name("Duct", taken)
        session.edit(lambda project: risk_group_edits.toggle_in_group(project, link, chosen))


def _rule(
    session: Session, node: str | None = None, link: str | None = None, demand: int | None = None, **_: object
) -> None:
    if demand is not None:
        session.chosen_demand = demand
    elif session.project.vpn.demands:
        chosen = session.project.vpn.demands[session.demand_index]
        if node:
            session.set_rules(session.demand_index, chosen, avoid_nodes=toggled(chosen.avoid_nodes, node))
        elif link:
            session.set_rules(session.demand_index, chosen, avoid_links=toggled(chosen.avoid_links, link))
