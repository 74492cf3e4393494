"""A canvas for a network that is no project yet."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mcdpp.ui.canvas.component import network_data
from mcdpp.ui.canvas.picture_data import Drawing, scene_data
from mcdpp.ui.canvas.scene import Scene
from mcdpp.ui.shell import assets
from mcdpp.workspace.project import new_project


def show_preview(
    key: str,
    drawing: Drawing,
    scene: Scene,
    reserved: int,
    memory: dict[str, Any],
    take: Callable[[dict[str, Any]], None],
) -> None:
    """`take` gets each action once. `memory` is the caller's to keep from one run to the next."""
    key, token, acknowledged = f"canvas_{key}", str(id(memory)), memory.setdefault("acknowledged", {})

    def receive() -> None:
        outbox = st.session_state[key].get("outbox")
        for action in outbox["actions"] if outbox and outbox["token"] == token else ():
            if action["n"] > acknowledged.get(outbox["sender"], 0):
                acknowledged[outbox["sender"]] = action["n"]
                take(action)

    data = {
        "network": network_data(key, drawing),
        "scene": scene_data(new_project(drawing.network.name, drawing.network), drawing, scene, ()),
        "token": token,
        "acknowledged": acknowledged,
        "reserved": reserved,
        "workbench": None,
    }
    assets.mount("canvas", isolated=True, key=key, data=data, on_outbox_change=receive)
