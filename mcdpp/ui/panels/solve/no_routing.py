"""Where no disjoint routing exists: why on the canvas, the ways out, and on request the next best thing."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Compromise
from mcdpp.model import Explanation
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.shared_things import shared_table
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.ui.widgets.outcome import badges, outcome_of
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run
from mcdpp.workspace.tasks import LEAST_SHARED, least_shared_job

_ALERTS = {"site": "Too few links", "cut": "Bottleneck", "conflict": "Pinned twice"}
_BEYOND_SHARING = ("disconnected", "rules")


def scene_of(project: Project, why: Explanation) -> Scene:
    """The demands that cannot all be routed stand out, and what stops them is red."""
    demands = project.vpn.demands
    return Scene(
        demands=demands,
        chosen_demands=tuple(number - 1 for number in why.demands),
        rules_of=tuple(demand for number, demand in enumerate(demands, 1) if number in why.demands),
        alert_nodes=why.nodes,
        alert_links=why.links,
        alert_groups=why.groups,
        alert=_ALERTS.get(why.kind, "In the way"),
    )


def next_best(session: Session, solve: Run) -> None:
    why = solve.result.explanation if solve.result else None
    run = session.least_shared_run(solve)
    if run and run.compromise and run.routes:
        _compromise(session, run, run.compromise)
        return
    if not (why and why.kind in _BEYOND_SHARING):
        with st.container(key="next_best", border=True, gap="xsmall"):
            st.markdown("**The next best thing**")
            st.markdown(
                "The routing that shares least, and among those the cheapest. It is not disjoint:"
                " where lines share, one failure takes down several."
            )
            if run and run.is_active:
                show_progress(session, LEAST_SHARED, "Searching. Stop keeps the best so far.")
            else:
                if run:
                    show_trouble(session, run, LEAST_SHARED)
                if run and run.compromise:
                    st.markdown(plain(run.compromise.reason))
                _search_button(session, solve, "Find the least-shared routing")
    _ways_out(session.project, solve)


def _search_button(session: Session, run: Run, label: str) -> None:
    settings = replace(run.settings, time_limit=session.project.settings.time_limit)
    start = partial(least_shared_job, settings=settings)
    st.button(label, icon=":material/merge:", on_click=session.start, args=(start,))


def _compromise(session: Session, run: Run, compromise: Compromise) -> None:
    outcome = outcome_of(session, run, LEAST_SHARED)
    with st.container(key="next_best", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(badges(run, outcome), width="stretch")
            st.page_link(navigation.page("routes"), label="See the routes")
        st.markdown(plain(outcome.detail))
        with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
            st.metric("Cost", amount(compromise.cost), width="content")
            explanation = "Each further route on a link, node or risk group counts once."
            st.metric("Extra uses", f"{compromise.extra_uses:,}", help=explanation, width="content")
            if not compromise.proved:
                _search_button(session, run, "Search again")
    shared_table("shared", session.project, compromise.shared)


def _ways_out(project: Project, run: Run) -> None:
    with st.container(border=True, gap="xxsmall"):
        st.markdown("**What else you can do**")
        is_whole = all(map(project.network.is_usable, project.network.links))
        more = "Add links where the network is thin" if is_whole else "Add links, or put some back in service"
        st.page_link(navigation.page("network"), label=more)
        has_rules = any(demand.has_rules for demand in project.vpn.demands)
        less = "Loosen a rule, or remove a demand" if has_rules else "Remove or move a demand"
        st.page_link(navigation.page("vpn"), label=less)
        if run.settings.promise.disjoint == "node":
            st.page_link(navigation.page("compare"), label="See whether link-disjoint routes exist")
