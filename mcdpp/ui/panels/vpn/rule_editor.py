"""The rules of one line: where it must and must not run, its limits, and whether it is pinned."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mcdpp.model import Demand
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound, synced
from mcdpp.ui.widgets.captions import line_text, link_text, shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import editable, natural_order
from mcdpp.wording import named
from mcdpp.workspace.edits.vpn_edits import set_rules
from mcdpp.workspace.history.changes import earlier_routes
from mcdpp.workspace.project import Project


def scene_of(session: Session, answer: Scene) -> Scene:
    demands, index = session.project.vpn.demands, session.chosen_line or 0
    chosen = index if demands else None
    return replace(
        answer, tool="rules", chosen_line=chosen, highlighted=None, rules_of=demands[index : index + 1]
    )


def rule_form(session: Session) -> None:
    network, demands = session.project.network, session.project.vpn.demands
    if not demands:
        st.caption("Rules belong to a line. Add one first.")
        return
    index = session.chosen_line or 0
    demand = demands[index]
    _line_choice(session, index)

    def rule(name: str) -> dict[str, Any]:
        def edit(project: Project, value: Any) -> Project:
            return set_rules(project, index, demand.source, demand.target, **{name: value})

        value = getattr(demand, name)
        shown = list(value) if isinstance(value, tuple) else editable(value) or ""
        return bound(session, name, shown, edit, (session.project.vpn_id, index))

    def choice(
        label: str, name: str, options: Iterable[str], hint: str, text: Callable[[str], str] = str
    ) -> None:
        if listed := sorted(options, key=natural_order):
            st.multiselect(label, listed, format_func=text, placeholder=hint, **rule(name))

    on_the_way = network.node_by_name.keys() - {demand.source, demand.target}
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, wrap=False):
            choice("Go via, in order", "via", on_the_way, "Any way")
            choice("Nodes to avoid", "avoid_nodes", on_the_way, "None")
        choice(
            "Links to avoid",
            "avoid_links",
            network.link_by_id,
            "Click links, or type names",
            partial(link_text, network),
        )
        choice("Risk groups to avoid", "avoid_srlg", network.risk_groups, "None")
        choice(
            "Diverse from",
            "diverse_from",
            {d.name for d in demands} - {"", demand.name},
            "Other lines, by name",
        )
        unit = " (km)" if drawing_of(session).layout.on_map else ""
        limits = {"max_hops": "Most hops", "max_length": f"Length{unit}", "max_latency": "Latency (ms)"}
        with st.container(horizontal=True, wrap=False):
            for name, label in limits.items():
                st.text_input(label, placeholder="No limit", **rule(name))
    _pin_switch(session, index, demand)


def _line_choice(session: Session, index: int) -> None:
    labels = [line_text(number, demand) for number, demand in enumerate(session.project.vpn.demands, 1)]
    # The box would go on showing an old label, so new labels make a new box.
    choice = synced(session, "ruled_demand", index, session.choose_line, labels)
    st.selectbox(
        "Line", range(len(labels)), format_func=labels.__getitem__, label_visibility="collapsed", **choice
    )


def _pin_switch(session: Session, index: int, demand: Demand) -> None:
    """The last routes count even if they are out of date: lines are added first, and pins thought of then."""
    route = earlier_routes(session.project.vpn.demands, session.answers.last_routes())[index]
    links = demand.pinned or (route.links if route else ())

    def edit(project: Project, is_pinned: bool) -> Project:
        return set_rules(project, index, demand.source, demand.target, pinned=links if is_pinned else ())

    with st.container(gap="xxsmall"):
        pin = bound(session, "rule_pinned", bool(demand.pinned), edit, index)
        st.toggle("Pin its route", disabled=not links, **pin)
        way = f"By {named('link', list(map(shortened, links)))}."
        st.caption(plain(way) if links else "Solve first, to have a route to pin.")
