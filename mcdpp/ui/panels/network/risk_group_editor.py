"""Risk groups: the list of all, and the links and nodes of the chosen one."""

from functools import partial

import streamlit as st

from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound, synced
from mcdpp.ui.widgets.captions import link_text
from mcdpp.ui.widgets.formatting import natural_order
from mcdpp.ui.widgets.listing import SWATCH, show_listing
from mcdpp.workspace.edits.risk_group_edits import (
    delete_risk_group,
    rename_group,
    set_group,
    set_risk_group_nodes,
)
from mcdpp.workspace.project import unused_name


def group_editor(session: Session) -> None:
    drawing, network = drawing_of(session), session.project.network
    groups, chosen = network.risk_groups, session.chosen_risk_group
    names, nodes_in = sorted(groups, key=natural_order), network.risk_group_nodes

    def choose(name: str | None) -> None:
        session.chosen_risk_group = name

    def rename(typed: str) -> None:
        name = typed.strip()
        if chosen and session.edit(partial(rename_group, group=chosen, new_name=name)):
            choose(name)

    def delete(name: str) -> None:
        if session.edit(partial(delete_risk_group, group=name)):
            choose(None)

    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if chosen is None:
            st.markdown(
                "Links in one duct, or nodes in one building, fail together. Put them in a risk group.",
                width="stretch",
            )
        else:
            st.text_input("Risk group", **synced(session, "group_name", chosen, rename))
            st.button("Delete", icon=":material/delete:", on_click=delete, args=(chosen,))
        st.button("New group", icon=":material/add:", on_click=choose, args=(unused_name("Duct", names),))
    if chosen is not None:
        st.multiselect(
            "Its links",
            list(network.link_by_id),
            format_func=partial(link_text, network),
            placeholder="Click links, or type names",
            **bound(session, "group_links", groups.get(chosen, []), partial(set_group, group=chosen), chosen),
        )
        members = list(nodes_in.get(chosen, ()))
        st.multiselect(
            "Its nodes",
            sorted(network.node_by_name, key=natural_order),
            placeholder="Click nodes, or type names",
            **bound(session, "group_nodes", members, partial(set_risk_group_nodes, group=chosen), chosen),
        )
    if groups:
        show_listing(
            "groups",
            [
                (
                    RouteStyle(drawing.group_colours[name]).swatch,
                    name,
                    len(groups[name]),
                    len(nodes_in.get(name, ())),
                )
                for name in names
            ],
            {"colour": SWATCH, "Risk group": None, "Links": None, "Nodes": None},
            names.index(chosen) if chosen is not None and chosen in groups else None,
            lambda row: choose(None if row is None else names[row]),
        )
