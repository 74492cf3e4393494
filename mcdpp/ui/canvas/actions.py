"""What each action of static/tools.js does. Its fields are the keyword arguments of the function here."""

from collections.abc import Callable
from typing import Any

from mcdpp.model import Demand
from mcdpp.ui.session import Selection, Session
from mcdpp.workspace import network_edits, vpn_edits
from mcdpp.workspace.project import Project

_EDITS: dict[str, Callable[..., Project]] = {
    "add_node": network_edits.add_node,
    "move_node": network_edits.move_node,
    "rename_node": network_edits.rename_node,
    "delete_node": network_edits.delete_node,
    "add_link": network_edits.add_link,
    "set_cost": network_edits.set_cost,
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
        case _:
            session.edit(lambda project: _EDITS[kind](project, **fields))
