"""The widgets that choose what one failure may take down. A further term goes into `_further_terms`."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mcdpp.analysis import backed_promise
from mcdpp.model import Disjoint, Promise
from mcdpp.model.promise import SITE_RADIUS
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import editable
from mcdpp.wording import counted, distance
from mcdpp.workspace.edits.typed import typed_metres
from mcdpp.workspace.project import Project, with_promise

MODE_NAMES: dict[Disjoint, str] = {"edge": "Link-disjoint", "node": "Node-disjoint"}


def promise_controls(session: Session) -> None:
    """The mode is always in sight. The other terms are behind a button that names those in force."""
    st.segmented_control(
        "Lines must be",
        list(MODE_NAMES),
        format_func=MODE_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        wrap=False,
        **_term(session, "disjoint"),
    )
    label = ", ".join(further_terms(session.project.settings.promise)) or "More"
    with st.popover(label, key="promise_menu", wrap=False), st.container(width=330):
        _further_terms(session)


def further_terms(promise: Promise) -> list[str]:
    terms = ["Risk groups"] * promise.srlg + ([f"At most {promise.at_most}"] if promise.at_most else [])
    return terms + ([f"{distance(promise.separation)} apart"] if promise.separation else [])


def promise_sentence(project: Project) -> str:
    return backed_promise(project.network, project.settings.promise).sentence(project.vpn)


def with_terms(project: Project, **terms: Any) -> Project:
    promise = replace(project.settings.promise, **terms)
    if terms.get("separation") or terms.get("at_most"):
        promise.require_fit(project.vpn)
    return with_promise(project, promise)


def _further_terms(session: Session) -> None:
    project = session.project
    known = len(project.network.risk_groups)
    st.toggle(
        "Risk groups apart",
        help=f"The network has {counted(known, 'risk group') if known else 'no risk groups'}.",
        **_term(session, "srlg"),
    )
    at_most = project.settings.promise.at_most or 0
    unset = "No cap" if project.vpn.diversity_groups else "1 line (all diverse)"
    st.selectbox(
        "One failure takes down at most",
        sorted({at_most, *range(len(project.vpn.demands) + 1)}),
        format_func=lambda cap: f"{counted(cap, 'line')} in all" if cap else unset,
        **bound(session, "at_most", at_most, lambda p, cap: with_terms(p, at_most=cap or None), unset),
    )
    if project.settings.promise.separation or any(link.geometry for link in project.network.links):
        with st.container(horizontal=True, wrap=False):
            explanation = "Diverse lines stay this far apart on the ground, so they neither cross nor meet."
            _metres(session, "separation", "Separation (m)", "None", explanation)
            explanation = "Around a site where two lines both end, they may come nearer."
            _metres(session, "site_radius", "Site radius (m)", f"{SITE_RADIUS:g}", explanation)
    st.caption(plain(promise_sentence(project)))


def _metres(session: Session, name: str, label: str, placeholder: str, explanation: str) -> None:
    def edit(project: Project, text: str) -> Project:
        metres = typed_metres(text, name.replace("_", " ")) if text.strip() else getattr(Promise(), name)
        return with_terms(project, **{name: metres})

    shown = editable(getattr(session.project.settings.promise, name)) or ""
    st.text_input(label, placeholder=placeholder, help=explanation, **bound(session, name, shown, edit))


def _term(session: Session, name: str) -> dict[str, Any]:
    """Arguments that bind a widget to one field of the project's promise."""
    value = getattr(session.project.settings.promise, name)
    return bound(session, f"setting_{name}", value, lambda project, new: with_terms(project, **{name: new}))
