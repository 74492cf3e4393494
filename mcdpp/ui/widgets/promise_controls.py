"""The widgets that choose what routes may not share. Every page that solves follows the same choice."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.page_frame import MODE_NAMES
from mcdpp.workspace.project import Project


def with_setting(project: Project, name: str, value: Any) -> Project:
    return replace(project, settings=replace(project.settings, **{name: value}))


def setting(session: Session, name: str) -> dict[str, Any]:
    """Arguments that bind a widget to one field of the project's settings."""
    value = getattr(session.project.settings, name)
    return bound(session, f"setting_{name}", value, lambda project, new: with_setting(project, name, new))


def with_term(project: Project, name: str, value: Any) -> Project:
    return with_setting(project, "promise", replace(project.settings.promise, **{name: value}))


def _term(session: Session, name: str) -> dict[str, Any]:
    """Arguments that bind a widget to one field of the project's promise."""
    value = getattr(session.project.settings.promise, name)
    return bound(session, f"setting_{name}", value, lambda project, new: with_term(project, name, new))


def mode_switch(session: Session, *, disabled: bool) -> None:
    st.segmented_control(
        "Routes must be",
        list(MODE_NAMES),
        format_func=MODE_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        disabled=disabled,
        **_term(session, "disjoint"),
    )


def group_switch(session: Session, *, disabled: bool) -> None:
    """Shown only where it can make a difference, or is on."""
    if session.project.network.risk_groups or session.project.settings.promise.srlg:
        st.toggle("Risk groups apart", disabled=disabled, **_term(session, "srlg"))
