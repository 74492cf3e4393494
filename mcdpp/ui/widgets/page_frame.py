"""What the pages of a project share: their preconditions and their heading."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Session, close_project, current
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.captions import shortened
from mcdpp.ui.widgets.downloads import download
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.workspace.project import Project

ABOVE_CANVAS = 200
"""Pixels of the window that navigation, heading, answer strip and margins take. page.css has both too."""
BELOW_TABS = ABOVE_CANVAS + 54


def require_project() -> Session:
    session = current()
    if session is None:
        advice = "Open a sample, upload your files or draw a network."
        navigation.next_step("No project is open", advice, "start", "Go to Start")
        st.stop()
    return session


def require_network() -> Session:
    session = require_project()
    if len(session.project.network.nodes) < 2:
        heading(session)
        advice = "A VPN needs a network to run on. Draw one, or upload a file."
        navigation.next_step("There is no network yet", advice, "network", "Draw the network")
        st.stop()
    return session


def require_demands() -> Session:
    session = require_network()
    if not session.project.vpn.demands:
        heading(session)
        advice = "A line joins two sites. Add at least one."
        navigation.next_step("This VPN has no lines yet", advice, "vpn", "Add lines")
        st.stop()
    return session


def heading(session: Session, *, has_auto_solve: bool = True) -> DeltaGenerator:
    """The row with the project's name and menu. Returns its right end, for the page's own actions."""
    project = session.project
    with st.container(key="heading", horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            st.subheader(plain(project.name), anchor=False, width="content", wrap=False)
            with st.popover("Project", type="tertiary"):
                project_menu(session)
            if len(project.vpns) > 1:
                # The box would go on showing a renamed VPN's old name, so new names make a new box.
                names = [vpn.name for vpn in project.vpns.values()]
                st.selectbox(
                    "VPN",
                    list(project.vpns),
                    format_func=lambda vpn_id: project.vpns[vpn_id].name,
                    label_visibility="collapsed",
                    width=160,
                    **bound(session, "vpn_id", project.vpn_id, _showing, names),
                )
        actions = st.container(
            horizontal=True, vertical_alignment="center", width="content", wrap=False, gap="xsmall"
        )
    if has_auto_solve:
        actions.toggle(
            "Auto-solve",
            help="Solve after every edit.",
            **bound(session, "at_once", project.solves_at_once, lambda p, on: replace(p, solves_at_once=on)),
        )
    return actions


def project_menu(session: Session) -> None:
    library, project_id, name = session.library, session.editor.id, session.project.name
    st.text_input("Project name", **bound(session, "name", name, lambda p, new: replace(p, name=new.strip())))
    st.caption("Every change is saved as you make it.")
    if st.button("Duplicate", icon=":material/content_copy:", type="tertiary"):
        navigation.go_to("network", library.duplicate(project_id))
    download(
        "Download project file", lambda: library.download(project_id), name, "mcdpp.json", "application/json"
    )
    if st.button("Delete project", icon=":material/delete:", type="tertiary"):
        confirm_deletion(project_id, name, session.library.delete)


@dialog("Delete this project?")
def confirm_deletion(project_id: str, name: str, delete: Callable[[str], None]) -> None:
    st.markdown(f"**{plain(shortened(name, 80))}** and its network, VPNs and results will be gone for good.")
    with st.container(horizontal=True, horizontal_alignment="right"):
        if st.button("Keep it"):
            st.rerun()
        if st.button("Delete for good", type="primary"):
            delete(project_id)
            if (session := current()) and session.editor.id == project_id:
                close_project()
            navigation.go_to("start")


def _showing(project: Project, vpn_id: str) -> Project:
    return replace(project, vpn_id=vpn_id)
