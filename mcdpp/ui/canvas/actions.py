"""What each action of static/tools/ does. Its fields are the keyword arguments of the function here."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

from mcdpp.model import Demand, Kind
from mcdpp.ui.shell.session import Session
from mcdpp.workspace.edits import diversity_edits, network_edits, risk_group_edits, site_edits, vpn_edits
from mcdpp.workspace.edits.risk_group_edits import toggled
from mcdpp.workspace.project import Project, unused_name

_EDITS: dict[str, Callable[..., Project]] = {
    "add_node": network_edits.add_node,
    "move_node": network_edits.move_node,
    "rename_node": network_edits.rename_node,
    "delete_node": network_edits.delete_node,
    "add_link": network_edits.add_link,
    "set_cost": network_edits.set_cost,
    "set_link": network_edits.set_link_fields,
    "set_groups": risk_group_edits.set_groups_of_link,
    "set_node_groups": risk_group_edits.set_groups_of_node,
    "set_link_service": network_edits.set_link_fields,
    "set_node_service": network_edits.set_node_service,
    "delete_link": network_edits.delete_link,
    "place_site": site_edits.place_site,
    "add_demand": lambda project, **ends: vpn_edits.add_demands(project, [Demand(**ends)]),
    "delete_demand": vpn_edits.delete_demand,
}


def perform(session: Session, kind: str, fields: dict[str, Any]) -> None:
    match kind:
        case "undo":
            session.undo()
        case "redo":
            with session.reporting_errors():
                session.editor.redo()
        case "select":
            session.choose_line(fields["route"])
        case "pick_site":
            session.picked_sites = list(toggled(tuple(session.picked_sites), fields["name"]))
        case "pick_line":
            _pick_line(session, **fields)
        case "fail":
            failure = next(((what, name) for what in get_args(Kind) if (name := fields.get(what))), None)
            session.cut, session.failure = None, None if failure == session.failure else failure
        case "cut":
            session.place_cut((fields["x"], fields["y"]))
        case "group":
            _risk_group(session, **fields)
        case "rule":
            _rule(session, **fields)
        case _:
            session.edit(lambda project: _EDITS[kind](project, **fields))


def _pick_line(session: Session, index: int) -> None:
    group = session.chosen_diversity_group or unused_name("Group", session.project.vpn.diversity_groups)
    session.chosen_diversity_group = group
    session.edit(partial(diversity_edits.toggle_line, number=index + 1, group=group))


def _risk_group(
    session: Session, link: str | None = None, node: str | None = None, group: str | None = None
) -> None:
    if group:
        session.chosen_risk_group = group
    elif name := link or node:
        taken = session.project.network.risk_groups
        chosen = session.chosen_risk_group = session.chosen_risk_group or unused_name("Duct", taken)
        toggle = risk_group_edits.toggle_in_group if link else risk_group_edits.toggle_node_in_risk_group
        session.edit(lambda project: toggle(project, name, chosen))


def _rule(session: Session, **clicked: str | None) -> None:
    rules = {"node": "avoid_nodes", "link": "avoid_links", "group": "avoid_srlg", "via": "via"}
    demands, index = session.project.vpn.demands, session.chosen_line or 0
    for what, name in clicked.items():
        if name and demands:
            session.set_rules(
                index, demands[index], **{rules[what]: toggled(getattr(demands[index], rules[what]), name)}
            )
