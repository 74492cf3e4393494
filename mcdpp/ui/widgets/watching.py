"""Parts of a page that follow a background job."""

from collections.abc import Callable

import streamlit as st

from mcdpp.solver import warm_up
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import duration
from mcdpp.ui.widgets.outcome import outcome_of
from mcdpp.ui.widgets.prompts import store_errors_shown
from mcdpp.workspace.background.runs import Run

REFRESH_SECONDS = 0.4
_SHARED_SECONDS = 1.5
"""While several projects have jobs. Redrawing them all at full pace would hold up everyone's pages."""


def watch(
    session: Session,
    purposes: tuple[str, ...],
    was_active: bool,
    draw: Callable[[], None] = lambda: None,
    every: float = REFRESH_SECONDS,
    news: Callable[[], object] = lambda: None,
) -> None:
    """Redraws with `draw` while a job runs; and the whole page once a job starts or ends, or after an edit.

    `was_active` is what the rest of the page went by, so a job that has ended since is not missed.
    A change in `news` redraws the whole page too.
    """

    def state(is_active: bool) -> tuple[bool, bool, int, object]:
        is_shared = is_active and session.library.jobs.running_projects() > 1
        return is_active, is_shared, session.editor.revision, news()

    _, is_shared, *_ = drawn_for = state(was_active)
    every = max(every, _SHARED_SECONDS) if is_shared else every

    @st.fragment(run_every=every if was_active else None)
    @store_errors_shown()
    def view() -> None:
        if not session.has_dialog and state(session.answers.is_working_on(*purposes)) != drawn_for:
            st.rerun()
        draw()

    view()


def routing_news(session: Session) -> object:
    """Changes with the routing and with the words for its state, but not with the clock or the bound."""
    run = session.answers.routing()
    return run and (run.routes, run.state, outcome_of(session, run).detail)


def show_progress(session: Session, purpose: str, doing: str) -> None:
    """How far the active job has come, with a button to stop it."""

    def draw() -> None:
        if (job := session.answers.job(purpose)) is None:
            return
        run = job.run
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if run.state == "queued" or not warm_up.is_ready():
                st.markdown(plain(outcome_of(session, run, purpose).detail), width="stretch")
            elif run.steps.total:
                text = f"{doing}: {run.steps.done:,} of {run.steps.total:,}"
                st.progress(run.steps.done / run.steps.total, text)
            else:
                st.markdown(
                    f":blue-badge[:material/autorenew: {plain(duration(job.seconds))}] {doing}",
                    width="stretch",
                )
            st.button(
                "Stop",
                icon=":material/stop:",
                key=f"stop_{purpose}",
                on_click=session.answers.stop,
                args=(purpose,),
            )

    watch(session, (purpose,), True, draw)


def show_trouble(session: Session, run: Run | None, purpose: str) -> None:
    """Says so if the latest run is out of date, has no answer, or could not be saved."""
    if run is None:
        if session.answers.latest(purpose):
            st.markdown(
                ":orange-badge[:material/history: Out of date] Things have changed since the last run."
            )
    elif not (run.compromise or run.audit or run.what_if or run.batch or run.caps):
        outcome = outcome_of(session, run, purpose)
        st.markdown(f"{outcome.badge} {plain(outcome.detail)}")
    elif run.error:
        st.markdown(f":red[{plain(run.error)}]")
