"""Widgets that show a value kept elsewhere, and hand on each change that the user makes."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from mcdpp.ui.shell.session import Session
from mcdpp.workspace.project import Project


@dataclass
class _Widget:
    key: str
    value: object
    meaning: object
    was_used: bool = False


def synced(
    session: Session, name: str, value: Any, take: Callable[[Any], object], meaning: object = None
) -> dict[str, Any]:
    """Arguments that make a widget show `value` and pass each change to `take`.

    A value that changes elsewhere, or in its `meaning`, gets a new widget. With every click on a canvas, the
    browser also sends what its widgets hold, and an old widget's late value would undo the click before.
    """
    place = f"widget_{name}"
    widget: _Widget | None = session.memory.get(place)
    is_kept = widget is not None and (widget.was_used or (widget.value, widget.meaning) == (value, meaning))
    key = widget.key if widget and is_kept else f"{name}_{secrets.token_hex(4)}"
    current = session.memory[place] = _Widget(key, value, meaning)

    def changed() -> None:
        # After an abandoned run, Streamlit also calls this with the value that the widget was given.
        if (new := st.session_state[key]) != current.value:
            current.value, current.was_used = new, True
            take(new)

    # Also if it is unchanged: after a page switch the key's state lives on, but the widget starts blank.
    st.session_state[key] = value
    return {"key": key, "on_change": changed}


def bound(
    session: Session, name: str, value: Any, edit: Callable[[Project, Any], Project], meaning: object = None
) -> dict[str, Any]:
    """Like `synced`, for a value of the project, which `edit` sets."""
    return synced(session, name, value, lambda new: session.edit(lambda project: edit(project, new)), meaning)
