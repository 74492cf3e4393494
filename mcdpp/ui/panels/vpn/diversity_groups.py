"""Diversity groups: the list of all, and the lines of the chosen one."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.ui.canvas import Scene
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound, synced
from mcdpp.ui.widgets.captions import labels_text, line_text
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.workspace.edits.diversity_edits import rename_diversity_group, set_diversity_group
from mcdpp.workspace.project import unused_name


def scene_of(session: Session, answer: Scene) -> Scene:
    members = session.project.vpn.diversity_groups.get(session.chosen_diversity_group or "", ())
    highlighted = tuple(number - 1 for number in members)
    return replace(answer, tool="diversity", chosen_line=None, highlighted=highlighted)


def diversity_editor(session: Session) -> None:
    vpn, chosen = session.project.vpn, session.chosen_diversity_group
    groups = vpn.diversity_groups
    names = list(groups)

    def choose(name: str | None) -> None:
        session.chosen_diversity_group = name

    def rename(typed: str) -> None:
        if chosen and session.edit(partial(rename_diversity_group, group=chosen, new_name=typed.strip())):
            choose(typed.strip())

    def delete(name: str) -> None:
        if session.edit(partial(set_diversity_group, numbers=(), group=name)):
            choose(None)

    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if chosen is None:
            st.markdown(
                "The lines of one diversity group are kept apart, and all others may share."
                " Without any group, all lines are kept apart.",
                width="stretch",
            )
        else:
            st.text_input("Diversity group", **synced(session, "diversity_name", chosen, rename))
            st.button("Delete", icon=":material/delete:", on_click=delete, args=(chosen,))
        st.button("New group", icon=":material/add:", on_click=choose, args=(unused_name("Group", names),))
    if chosen is not None:
        labels = [line_text(number, demand) for number, demand in enumerate(vpn.demands, 1)]
        edit = partial(set_diversity_group, group=chosen)
        st.multiselect(
            "Its lines",
            range(1, len(labels) + 1),
            format_func=lambda number: labels[number - 1],
            placeholder="Click lines, or type names",
            **bound(session, "diversity_lines", list(groups.get(chosen, ())), edit, (chosen, labels)),
        )
    if groups:
        show_listing(
            "diversity_groups",
            [(name, labels_text(vpn, numbers)) for name, numbers in groups.items()],
            {"Diversity group": None, "Lines": None},
            names.index(chosen) if chosen is not None and chosen in groups else None,
            lambda row: choose(None if row is None else names[row]),
        )
