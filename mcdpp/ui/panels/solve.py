"""Starting and stopping the solver, and watching it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mcdpp.ui import navigation
from mcdpp.ui.canvas import Scene, show_canvas
from mcdpp.ui.charts import convergence, show_chart
from mcdpp.ui.frame import ABOVE_CANVAS, MODE_NAMES, bound
from mcdpp.ui.outcome import METHOD_NAMES, badges, outcome_of, show_figures
from mcdpp.ui.prompts import store_errors_shown
from mcdpp.ui.session import Selection, Session
from mcdpp.ui.text import count, plain
from mcdpp.workspace.figures import overloads
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run, slot
from mcdpp.workspace.tasks import solve_job

REFRESH_SECONDS = 0.4
_QUICK_SOLVE_SECONDS = 0.3
_STATUS_HEIGHT = 167

MODES_EXPLAINED = (
    "Link-disjoint routes share no link, so one cut link takes down at most one line."
    " Node-disjoint routes share no node either, except a site where they end."
)


def start_solve(session: Session) -> None:
    with session.reporting_errors():
        session.refresh()
        job = solve_job(session.editor.id, session.project, session.project.settings)
        session.library.jobs.submit(job)
        session.selection = Selection()
        # Most solves end at once, and then the page need not show them running first.
        job.done.wait(_QUICK_SOLVE_SECONDS)


def stop_solve(session: Session) -> None:
    session.library.jobs.stop(session.editor.id, slot(session.project.vpn_id))


def setting(session: Session, name: str) -> dict[str, Any]:
    """Arguments that bind a widget to one field of the project's settings."""

    def edit(project: Project, value: Any) -> Project:
        return replace(project, settings=replace(project.settings, **{name: value}))

    return bound(session, f"setting_{name}", getattr(session.project.settings, name), edit)


def mode_switch(session: Session, *, disabled: bool) -> None:
    st.segmented_control(
        "Routes must be",
        list(MODE_NAMES),
        format_func=MODE_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        disabled=disabled,
        **setting(session, "disjoint"),
    )


def controls(session: Session, is_active: bool) -> None:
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
    label, icon, action = ("Stop", "stop", stop_solve) if is_active else ("Solve", "play_arrow", start_solve)
    st.button(label, type="primary", icon=f":material/{icon}:", width=128, on_click=action, args=(session,))


def live_view(session: Session, was_active: bool) -> None:
    """The best routes so far, beside the figures and the plot. It redraws itself while the solver runs."""

    @st.fragment(run_every=REFRESH_SECONDS if was_active else None)
    @store_errors_shown()
    def view() -> None:
        latest, run = session.run(), session.current_run()
        if was_active and not (latest and latest.is_active):
            st.rerun()
        picture, progress = st.columns([11, 9])
        with picture:
            show_canvas(session, "solve", scene_of(session.project, run))
        with progress:
            if run:
                _progress(session, run)
            else:
                _invitation(session.project, is_outdated=latest is not None)

    view()


def scene_of(project: Project, run: Run | None) -> Scene:
    """The run's routes; without any, the demands that wait for them."""
    if run and run.routes:
        return Scene(routes=run.routes)
    alerts = tuple(overload.site for overload in overloads(project.network, project.vpn))
    return Scene(demands=project.vpn.demands, alert_nodes=alerts)


def _progress(session: Session, run: Run) -> None:
    outcome = outcome_of(session, run)
    is_infeasible = run.result is not None and run.result.status == "infeasible"
    with st.container(key="status", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(badges(run, outcome), width="stretch")
            if run.routes and not run.is_active:
                st.page_link(navigation.page("routes"), label="See the routes")
        st.markdown(plain(outcome.detail))
        if not is_infeasible:
            show_figures(run, outcome.seconds)
    if is_infeasible:
        _ways_out(run)
    elif any(point.lower_bound or point.cost is not None for point in run.trace):
        figure = convergence(run.trace, outcome.seconds or 0.0)
        show_chart(figure, f"convergence_{run.started_at}", ABOVE_CANVAS + _STATUS_HEIGHT)


def _ways_out(run: Run) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown("**What you can do**")
        st.page_link(navigation.page("network"), label="Add links where the network is thin")
        st.page_link(navigation.page("vpn"), label="Remove or move a demand")
        if run.settings.disjoint == "node":
            st.page_link(navigation.page("compare"), label="See whether link-disjoint routes exist")


def _invitation(project: Project, *, is_outdated: bool) -> None:
    if is_outdated:
        message = "The last result is out of date: the network or the VPN has changed since. Solve again."
        st.warning(message, icon=":material/history:")
    with st.container(border=True):
        st.subheader("Ready to solve", anchor=False)
        st.markdown(
            f"**{plain(project.vpn.name)}** asks for {count(len(project.vpn.demands), 'line')} between"
            f" {count(len(project.vpn.sites), 'site')}, on a network of"
            f" {count(len(project.network.nodes), 'node')}"
            f" and {count(len(project.network.links), 'link')}. **Solve** finds the cheapest disjoint routes,"
            " and proves that none are cheaper."
        )
        st.caption(MODES_EXPLAINED)
