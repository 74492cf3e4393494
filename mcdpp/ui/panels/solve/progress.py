"""Starting and stopping the solver, and watching it."""

from functools import partial

import streamlit as st

from mcdpp.analysis import find_shared
from mcdpp.model import Promise
from mcdpp.ui.canvas import Scene, show_canvas
from mcdpp.ui.panels.shared_things import routes_scene
from mcdpp.ui.panels.solve import no_routing
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Selection, Session
from mcdpp.ui.widgets.charts import convergence, show_chart
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.outcome import METHOD_NAMES, badges, outcome_of, show_figures
from mcdpp.ui.widgets.page_frame import ABOVE_CANVAS
from mcdpp.ui.widgets.promise_controls import group_switch, mode_switch, setting, with_term
from mcdpp.ui.widgets.watching import watch
from mcdpp.wording import counted, joined, named
from mcdpp.workspace.overloads import overloads
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run
from mcdpp.workspace.tasks import solve_job

_STATUS_HEIGHT = 167
_WARNING_HEIGHT = 85
_GROUPS_NAMED = 2

MODES_EXPLAINED = (
    "Link-disjoint routes share no link, so one cut link takes down at most one line."
    " Node-disjoint routes share no node either, except a site where they end."
)


def start_solve(session: Session) -> None:
    session.selection = Selection()
    session.start(lambda project_id, project: solve_job(project_id, project, project.settings))


def controls(session: Session, is_active: bool) -> None:
    group_switch(session, disabled=is_active)
    mode_switch(session, disabled=is_active)
    with st.popover("Settings", icon=":material/tune:", disabled=is_active):
        st.selectbox(
            "Method", list(METHOD_NAMES), format_func=METHOD_NAMES.__getitem__, **setting(session, "method")
        )
        st.number_input(
            "Stop at a gap of (%)", min_value=0.0, step=0.5, format="%g", **setting(session, "gap_percent")
        )
        st.number_input(
            "Time limit (seconds)", min_value=0.01, step=10.0, format="%g", **setting(session, "time_limit")
        )
        st.number_input("Random seed", min_value=0, max_value=2**31 - 1, **setting(session, "seed"))
    label, icon, action = (
        ("Stop", "stop", Session.stop) if is_active else ("Solve", "play_arrow", start_solve)
    )
    st.button(label, type="primary", icon=f":material/{icon}:", width=128, on_click=action, args=(session,))


def live_view(session: Session, was_active: bool) -> None:
    """The best routes so far, beside the figures and the plot. It redraws itself while the solver runs."""

    def view() -> None:
        run = session.current_run()
        picture, progress = st.columns([11, 9])
        with picture:
            show_canvas(session, "solve", scene_of(session.project, session.routing_run()))
        with progress:
            if run:
                _progress(session, run)
            else:
                _invitation(session.project, is_outdated=session.run() is not None)

    watch(session, ("solve",), was_active, view)


def scene_of(project: Project, run: Run | None) -> Scene:
    """The run's routes; without any, why there are none, or the demands that wait for them."""
    if run and run.routes:
        return routes_scene(project, run.routes, run.settings)
    if run and run.result and run.result.explanation:
        return no_routing.scene_of(project, run.result.explanation)
    alerts = tuple(overload.site for overload in overloads(project.network, project.vpn))
    return Scene(demands=project.vpn.demands, rules_of=project.vpn.demands, alert_nodes=alerts)


def _progress(session: Session, run: Run) -> None:
    outcome = outcome_of(session, run)
    with st.container(key="status", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(badges(run, outcome), width="stretch")
            if run.routes and not run.is_active:
                st.page_link(navigation.page("routes"), label="See the routes")
        st.markdown(plain(outcome.detail))
        if not run.is_infeasible:
            show_figures(run, outcome.seconds)
    if run.is_infeasible:
        no_routing.next_best(session, run)
        return
    reserved = ABOVE_CANVAS + _STATUS_HEIGHT + _WARNING_HEIGHT * _warn_of_shared_groups(session, run)
    if any(point.lower_bound or point.cost is not None for point in run.trace):
        show_chart(convergence(run.trace, outcome.seconds or 0.0), f"convergence_{run.started_at}", reserved)


def _warn_of_shared_groups(session: Session, run: Run) -> bool:
    def cure() -> None:
        if session.edit(partial(with_term, name="srlg", value=True)):
            start_solve(session)

    shared = find_shared(session.project.network, session.project.vpn, run.routes, Promise(srlg=True))
    if run.is_active or not shared:
        return False
    if len(shared) <= _GROUPS_NAMED:
        routes = joined(sorted({number for item in shared for number in item.demands}), most=6)
        finding = f"Routes {routes} share {named('risk group', [item.name for item in shared])}."
    else:
        finding = f"The routes share {len(shared):,} risk groups."
    with st.container(
        key="duct_warning", border=True, horizontal=True, vertical_alignment="center", wrap=False
    ):
        st.markdown(
            f":red[**{plain(finding)}**] One cut there takes down more than one line.", width="stretch"
        )
        st.button("Keep them apart", icon=":material/call_split:", on_click=cure)
    return True


def _invitation(project: Project, *, is_outdated: bool) -> None:
    if is_outdated:
        message = "The last result is out of date: the network or the VPN has changed since. Solve again."
        st.warning(message, icon=":material/history:")
    with st.container(border=True):
        st.subheader("Ready to solve", anchor=False)
        st.markdown(
            f"**{plain(project.vpn.name)}** asks for {counted(len(project.vpn.demands), 'line')} between"
            f" {counted(len(project.vpn.sites), 'site')}, on a network of"
            f" {counted(len(project.network.nodes), 'node')}"
            f" and {counted(len(project.network.links), 'link')}. **Solve** finds the cheapest disjoint"
            " routes, and proves that none are cheaper."
        )
        st.caption(MODES_EXPLAINED)
