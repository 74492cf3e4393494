"""Starting and stopping the solver, and watching it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from mcdpp.ui.panels.answer.hazards import cure_button, findings_text, hazards_of
from mcdpp.ui.panels.routes.listings import route_table
from mcdpp.ui.panels.solve import no_routing
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.charts import convergence, show_chart
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import editable
from mcdpp.ui.widgets.outcome import METHOD_NAMES, outcome_of, show_figures
from mcdpp.ui.widgets.watching import Watch
from mcdpp.wording import counted
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import SOLVE
from mcdpp.workspace.edits.typed import typed_number, typed_whole_number
from mcdpp.workspace.project import Project

_QUICK_SECONDS = 1.0

MODES_EXPLAINED = (
    "Link-disjoint lines share no link, so one cut link takes down at most one of them."
    " Node-disjoint lines share no node either, except a site where they end."
)


def controls(session: Session) -> None:
    is_active = session.answers.is_working_on(SOLVE)
    with st.popover("Settings", icon=":material/tune:"):
        st.selectbox(
            "Method", list(METHOD_NAMES), format_func=METHOD_NAMES.__getitem__, **_setting(session, "method")
        )
        st.text_input(
            "Stop at a gap of (%)", **_setting(session, "gap_percent", partial(typed_number, what="gap"))
        )
        st.text_input(
            "Time limit (seconds)",
            **_setting(session, "time_limit", partial(typed_number, what="time limit")),
        )
        st.text_input("Random seed", **_setting(session, "seed", partial(typed_whole_number, what="seed")))
    label, icon, action = (
        ("Stop", "stop", session.answers.stop) if is_active else ("Solve", "play_arrow", session.solve)
    )
    st.button(label, type="primary", icon=f":material/{icon}:", width=128, on_click=action)


def panel(session: Session, watch: Watch | None) -> None:
    """The figures and the plot. `watch` redraws them while the solver runs."""
    run = session.answers.current()
    if watch:
        watch.show(partial(_progress, session))
    elif run is None:
        _invitation(session.project, is_outdated=session.answers.latest() is not None)
    elif run.is_infeasible:
        _status(session, run)
        no_routing.next_best(session, run)
    else:
        # Another tab may have begun a solve since the strip was drawn.
        Watch(session, (SOLVE,), run.is_active).show(partial(_progress, session))
        if _was_quick(run) and run.routes:
            route_table(session, run.routes)


def _setting(session: Session, name: str, read: Callable[[str], float] | None = None) -> dict[str, Any]:
    """Arguments that bind a widget to one of the project's settings. A number is typed as text."""

    def edit(project: Project, new: str) -> Project:
        changes: dict[str, Any] = {name: read(new) if read else new}
        return replace(project, settings=replace(project.settings, **changes))

    value = getattr(session.project.settings, name)
    return bound(session, f"setting_{name}", editable(value) if read else value, edit)


def _was_quick(run: Run) -> bool:
    return not run.is_active and run.result is not None and run.result.seconds < _QUICK_SECONDS


def _progress(session: Session) -> None:
    if run := session.answers.current():
        seconds = _status(session, run)
        _warn_of_hazards(session, run)
        if any(point.lower_bound or point.cost is not None for point in run.trace):
            is_small = _was_quick(run)
            show_chart(
                convergence(run.trace, seconds, is_small=is_small),
                f"convergence_{run.started_at}",
                is_small=is_small,
            )


def _status(session: Session, run: Run) -> float:
    outcome = outcome_of(session, run)
    with st.container(key="status", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(outcome.badge, width="stretch")
            if run.routes and not run.is_active:
                st.page_link(navigation.page("routes"), label="See the routes")
        st.markdown(plain(outcome.detail))
        if not run.is_infeasible:
            show_figures(run, outcome.seconds)
    return outcome.seconds or 0.0


def _warn_of_hazards(session: Session, run: Run) -> None:
    if not (hazards := hazards_of(session.project, run)):
        return
    with st.container(
        key="duct_warning", border=True, horizontal=True, vertical_alignment="center", wrap=False
    ):
        finding = findings_text(hazards)
        st.markdown(f":red[**{plain(finding)}**] One cut there takes down too many.", width="stretch")
        cure_button(session, hazards, "cure")


def _invitation(project: Project, *, is_outdated: bool) -> None:
    with st.container(border=True):
        st.subheader("The last result is out of date" if is_outdated else "Ready to solve", anchor=False)
        st.markdown(
            f"**{plain(project.vpn.name)}** asks for {counted(len(project.vpn.demands), 'line')} between"
            f" {counted(len(project.vpn.sites), 'site')}, on a network of"
            f" {counted(len(project.network.nodes), 'node')}"
            f" and {counted(len(project.network.links), 'link')}. **Solve** finds the cheapest routes that"
            " keep the promise, and proves that none are cheaper."
        )
        st.caption(MODES_EXPLAINED)
