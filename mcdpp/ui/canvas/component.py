"""Mounts the canvas, and takes each of its numbered actions exactly once."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from streamlit import runtime

from mcdpp.model import Route
from mcdpp.ui.canvas.actions import perform
from mcdpp.ui.canvas.colours import RouteStyle, inherited, route_styles, shared_styles
from mcdpp.ui.canvas.picture_data import Drawing, scene_data
from mcdpp.ui.canvas.scene import Scene
from mcdpp.ui.shell import assets
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.formatting import editable
from mcdpp.ui.widgets.page_frame import ABOVE_CANVAS

Actor = Callable[[Session, str, dict[str, Any]], None]
_MOST_SENT_EACH_RUN = 2_000_000


def show_canvas(
    session: Session, key: str, scene: Scene, reserved: int = ABOVE_CANVAS, *, travels: bool = True
) -> None:
    """`reserved` is the height of the window, in pixels, that the canvas leaves to other things.

    A canvas that `travels` is the same one on every page.
    """
    editor, drawing = session.editor, drawing_of(session)
    history = {"canUndo": editor.can_undo, "canRedo": editor.can_redo}
    overlay = scene_data(session.project, drawing, scene, styles_of(session, scene.routes)) | history
    if scene.tool == "demands":
        overlay["leadInCost"] = editable(session.project.lead_in_cost) or ""
    mount_canvas(session, key, drawing, overlay, reserved, travels=travels)


def mount_canvas(
    session: Session,
    key: str,
    drawing: Drawing,
    overlay: dict[str, Any],
    reserved: int,
    *,
    travels: bool,
    act: Actor = perform,
) -> None:
    """Sends nothing of the project but `drawing` and `overlay`, which is from `scene_data`."""
    key = f"canvas_{key}"
    session.inputs[key] = partial(receive, session, act=act)
    data = {
        "network": network_data(key, drawing),
        "scene": overlay,
        "token": _token(session),
        "acknowledged": session.memory.get("acknowledged", {}),
        "reserved": reserved,
        "workbench": session.editor.id if travels else None,
    }
    assets.mount("canvas", isolated=True, key=key, data=data, on_outbox_change=lambda: None)


def network_data(key: str, drawing: Drawing) -> str:
    """The network as JSON; or, since every rerun sends this, the address of a large one."""
    if len(drawing.json) <= _MOST_SENT_EACH_RUN or not runtime.exists():
        return drawing.json.decode()
    return runtime.get_instance().media_file_mgr.add(drawing.json, "application/json", key).lstrip("/")


def styles_of(session: Session, routes: tuple[Route, ...]) -> list[RouteStyle]:
    """A line keeps its style from one answer to the next, whichever of its routes is drawn."""
    if not routes:
        return []
    answer, project = session.answers.routing(), session.project
    routes = answer.routes if answer and answer.routes else routes
    place, wanted = (
        f"styles_{project.vpn_id}",
        (routes, project.vpn.diversity_groups, project.settings.promise),
    )
    known, styles = session.memory.get(place, (((),), []))
    if known != wanted:
        earlier = inherited(routes, known[0], styles)
        if project.settings.promise.cap(project.vpn) == 1:
            styles = route_styles(routes, project.network, drawing_of(session).layout, earlier)
        else:
            styles = shared_styles(routes, project.vpn, earlier)
        session.memory[place] = wanted, styles
    return list(styles)


def drawing_of(session: Session) -> Drawing:
    project = session.project
    drawing: Drawing | None = session.memory.get("drawing")
    if drawing is None or drawing.network is not project.network or drawing.on_map_if_empty != project.on_map:
        drawing = session.memory["drawing"] = Drawing(project.network, project.on_map, drawing)
    return drawing


def receive(session: Session, state: Mapping[str, Any], act: Actor = perform) -> None:
    outbox = state.get("outbox")
    # After a restart of the server, the browser sends again what an earlier session has already done.
    if not outbox or not outbox["token"].startswith(session.token):
        return
    acknowledged, sender = session.memory.setdefault("acknowledged", {}), outbox["sender"]
    for action in [action for action in outbox["actions"] if action["n"] > acknowledged.get(sender, 0)]:
        if outbox["token"] != _token(session):
            acknowledged[sender] = outbox["actions"][-1]["n"]
            session.tell("Your last click was on the earlier version, and was not applied.", is_error=True)
            return
        acknowledged[sender] = action["n"]
        act(session, action["kind"], {name: action[name] for name in action.keys() - {"n", "kind"}})


def _token(session: Session) -> str:
    return f"{session.token}:{session.epoch}"
