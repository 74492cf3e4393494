"""Mounts the canvas, and takes each of its numbered actions exactly once."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from mcdpp.ui.canvas.actions import perform
from mcdpp.ui.canvas.scene import Drawing, Scene, scene_data
from mcdpp.ui.shell import assets
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.page_frame import ABOVE_CANVAS


def show_canvas(session: Session, key: str, scene: Scene, reserved: int = ABOVE_CANVAS) -> None:
    """`reserved` is the height of the window, in pixels, that the canvas leaves to other things."""
    key = f"canvas_{key}"
    editor, drawing = session.editor, drawing_of(session)
    session.inputs[key] = partial(receive, session)
    history = {"canUndo": editor.can_undo, "canRedo": editor.can_redo}
    data = {
        "network": drawing.json,
        "scene": scene_data(session.project, drawing, scene) | history,
        "token": _token(session),
        "acknowledged": session.memory.get("acknowledged", {}),
        "reserved": reserved,
    }
    assets.mount("canvas", isolated=True, key=key, data=data, on_outbox_change=lambda: None)


def drawing_of(session: Session) -> Drawing:
    project = session.project
    drawing: Drawing | None = session.memory.get("drawing")
    if drawing is None or drawing.network is not project.network or drawing.on_map_if_empty != project.on_map:
        drawing = session.memory["drawing"] = Drawing(project.network, project.on_map)
    return drawing


def receive(session: Session, state: Mapping[str, Any]) -> None:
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
        perform(session, action["kind"], {name: action[name] for name in action.keys() - {"n", "kind"}})


def _token(session: Session) -> str:
    return f"{session.token}:{session.epoch}"
