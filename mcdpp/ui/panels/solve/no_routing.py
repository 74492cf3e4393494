"""Where no routing exists: the ways out, and the least-shared routing once it has been asked for."""

import streamlit as st

from mcdpp.analysis import Compromise
from mcdpp.ui.panels.answer import ways_out
from mcdpp.ui.panels.answer.workbench import open_tab
from mcdpp.ui.panels.shared_things import shared_table
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import labels_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.ui.widgets.outcome import badges, outcome_of
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import LEAST_SHARED
from mcdpp.workspace.project import Project


def next_best(session: Session, solve: Run) -> None:
    run = session.answers.current(LEAST_SHARED)
    if not (run and run.compromise and run.routes):
        ways_out.offers(session, solve)
        _other_ways(session.project)
        return
    _compromise(session, run, run.compromise)
    titles = (
        ["Diversity groups"] * bool(run.compromise.reached)
        + ["Shared"] * bool(run.compromise.shared)
        + ["Ways out"]
    )
    title, tab = open_tab(titles, "compromise_tab")
    with tab:
        if title == "Shared":
            shared_table("shared", session.project, run.compromise.shared)
        elif title == "Ways out":
            ways_out.offers(session, solve)
            _other_ways(session.project)
        else:
            vpn = session.project.vpn
            rows = [(r.diversity_group, labels_text(vpn, r.demands), r.text) for r in run.compromise.reached]
            show_listing("reached", rows, dict.fromkeys(("Diversity group", "Lines", "Reached")))


def _compromise(session: Session, run: Run, compromise: Compromise) -> None:
    outcome = outcome_of(session, run, LEAST_SHARED)
    with st.container(key="next_best", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(badges(run, outcome), width="stretch")
            st.page_link(navigation.page("routes"), label="See the routes")
        st.markdown(plain(outcome.detail))
        with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
            st.metric("Cost", amount(compromise.cost), width="content")
            explanation = "Each line too many on a link, node or risk group counts once."
            st.metric("Extra uses", f"{compromise.extra_uses:,}", help=explanation, width="content")
            if not compromise.proved:
                ways_out.search_button(session, "Search again")


def _other_ways(project: Project) -> None:
    with st.container(border=True, gap="xxsmall"):
        st.markdown("**What else you can do**")
        is_whole = all(map(project.network.is_usable, project.network.links))
        more = "Add links where the network is thin" if is_whole else "Add links, or put some back in service"
        st.page_link(navigation.page("network"), label=more)
        has_rules = any(demand.has_rules for demand in project.vpn.demands)
        less = "Loosen a rule, or remove a line" if has_rules else "Remove or move a line"
        st.page_link(navigation.page("vpn"), label=less)
