"""The rules of one demand: what to avoid, how long its route may be, and whether it is pinned."""

from functools import partial
from typing import Any

import streamlit as st

from mcdpp.model import Demand
from mcdpp.ui.canvas import Scene
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound, synced
from mcdpp.ui.widgets.captions import ends_text, link_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import natural_order
from mcdpp.wording import named
from mcdpp.workspace.edits.vpn_edits import set_rules
from mcdpp.workspace.project import Project


def scene_of(session: Session) -> Scene:
    demands, index = session.project.vpn.demands, session.demand_index
    return Scene(tool="rules", demands=demands, chosen_demands=(index,), rules_of=demands[index : index + 1])


def rule_form(session: Session) -> None:
    network, demands = session.project.network, session.project.vpn.demands
    if not demands:
        st.caption("Rules belong to a demand. Add one first.")
        return
    _demand_choice(session)
    index = session.demand_index
    demand = demands[index]

    def rule(name: str) -> dict[str, Any]:
        def edit(project: Project, value: Any) -> Project:
            return set_rules(project, index, demand.source, demand.target, **{name: value})

        value = getattr(demand, name)
        shown = list(value) if isinstance(value, tuple) else value
        return bound(session, name, shown, edit, (session.project.vpn_id, index))

    on_the_way = sorted(network.node_by_name.keys() - {demand.source, demand.target}, key=natural_order)
    st.multiselect(
        "Nodes to avoid", on_the_way, placeholder="Click nodes, or type names", **rule("avoid_nodes")
    )
    st.multiselect(
        "Links to avoid",
        list(network.link_by_id),
        format_func=partial(link_text, network),
        placeholder="Click links, or type names",
        **rule("avoid_links"),
    )
    unit = " (km)" if drawing_of(session).layout.on_map else ""
    with st.container(horizontal=True, wrap=False):
        st.number_input("Most hops", 1, value=None, placeholder="No limit", **rule("max_hops"))
        st.number_input(
            f"Greatest length{unit}",
            0.0,
            value=None,
            step=10.0,
            format="%g",
            placeholder="No limit",
            **rule("max_length"),
        )
    _pin_switch(session, index, demand)


def _demand_choice(session: Session) -> None:
    labels = [
        f"{number}. {ends_text(demand)}" for number, demand in enumerate(session.project.vpn.demands, 1)
    ]

    def choose(index: int) -> None:
        session.chosen_demand = index

    # The box would go on showing an old label, so new labels make a new box.
    choice = synced(session, "ruled_demand", session.demand_index, choose, labels)
    st.selectbox("Demand", range(len(labels)), format_func=labels.__getitem__, **choice)


def _pin_switch(session: Session, index: int, demand: Demand) -> None:
    """The last solve counts even if it is out of date: demands are added first, and pins thought of then."""
    run, links = session.run(), demand.pinned
    route = run.routes[index] if run and index < len(run.routes) else None
    if not links and route and (route.source, route.target) == (demand.source, demand.target):
        links = route.links

    def edit(project: Project, is_pinned: bool) -> Project:
        return set_rules(project, index, demand.source, demand.target, pinned=links if is_pinned else ())

    with st.container(gap="xxsmall"):
        st.toggle(
            "Pin its route", disabled=not links, **bound(session, "rule_pinned", bool(demand.pinned), edit)
        )
        st.caption(plain(f"By {named('link', links)}.") if links else "Solve first, to have a route to pin.")
