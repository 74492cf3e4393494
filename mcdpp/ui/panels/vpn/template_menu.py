"""Makes many lines at once: from a shape and a list of sites, or a diverse pair for each present line."""

from functools import partial

import streamlit as st

from mcdpp.model import InputError
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import synced
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import natural_order
from mcdpp.wording import counted
from mcdpp.workspace.editor import Edit
from mcdpp.workspace.edits.diversity_edits import make_diverse_pairs, unpaired
from mcdpp.workspace.edits.vpn_edits import set_demands
from mcdpp.workspace.edits.vpn_shapes import TEMPLATES, add_template

_PAIRS = "Diverse pairs"


def picked_sites(session: Session) -> tuple[str, ...]:
    return tuple(site for site in session.picked_sites if site in session.project.network.node_by_name)


def template_form(session: Session) -> None:
    name = st.pills("Shape", [*TEMPLATES, _PAIRS], default=next(iter(TEMPLATES)), required=True)
    if name == _PAIRS:
        _pairs_form(session)
    else:
        _sites_form(session, name)


def _pairs_form(session: Session) -> None:
    st.caption(
        "Each line gets a twin between the same sites, and the two are a diversity group."
        " Lines of different pairs may then share."
    )
    if alone := len(unpaired(session.project.vpn)):
        label = f"Make {counted(alone, 'diverse pair')}"
        st.button(label, type="primary", on_click=session.editing(make_diverse_pairs))
    else:
        st.markdown(
            "Every line is in a diversity group." if session.project.vpn.demands else "Add lines first."
        )


def _sites_form(session: Session, name: str) -> None:
    def pick(sites: list[str]) -> None:
        session.picked_sites = sites

    def apply(edit: Edit) -> None:
        if session.edit(edit):
            pick([])
            session.choose_line(None)

    template, sites = TEMPLATES[name], list(picked_sites(session))
    st.caption(template.description)
    nodes = sorted(session.project.network.node_by_name, key=natural_order)
    st.multiselect(
        "Sites, in order",
        nodes,
        placeholder="Click nodes, or type names",
        **synced(session, "sites", sites, pick),
    )
    try:
        demands = template.demands(sites)
    except InputError as error:
        st.caption(plain(str(error)))
        return
    with st.container(horizontal=True):
        add = partial(add_template, demands=demands, title=name)
        st.button(f"Add {counted(len(demands), 'line')}", type="primary", on_click=apply, args=(add,))
        if present := len(session.project.vpn.demands):
            st.button(
                f"Replace the present {present}",
                on_click=apply,
                args=(partial(set_demands, demands=demands),),
            )
