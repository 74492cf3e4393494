"""Parts of a page that follow a background job."""

import time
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
_SLOWER_SECONDS = 1.5, 4.0
_LATENESS = 0.5
"""The share of a job's age by which its end may show late."""


def refresh_seconds(session: Session, purposes: tuple[str, ...]) -> float:
    """Long jobs are redrawn less often while other projects have jobs, or all pages would be held up."""
    if session.library.jobs.running_projects() < 2:
        return REFRESH_SECONDS
    active = [job for job in map(session.answers.job, purposes) if job and job.run.is_active]
    age = min((0.0 if job.stop.is_set() else time.time() - job.run.started_at for job in active), default=0.0)
    return max(
        (seconds for seconds in _SLOWER_SECONDS if seconds <= _LATENESS * age), default=REFRESH_SECONDS
    )


class Watch:
    """Redraws a part of the page while a job runs, and all of it once a job starts or ends, or after an edit.

    A change in `news` redraws the whole page too. `was_active` is what the rest of the page went by, so a job
    that has ended since is not missed. Likewise, make the watch before the page reads what `news` tells of.
    """

    def __init__(
        self,
        session: Session,
        purposes: tuple[str, ...],
        was_active: bool,
        news: Callable[[], object] = lambda: None,
    ) -> None:
        self._session, self._purposes, self._was_active, self._news = session, purposes, was_active, news
        self._drawn_state, self._drawn_news = self._state(was_active), news()

    def show(self, draw: Callable[[], None], every: float = REFRESH_SECONDS) -> None:
        _, pace, _ = self._drawn_state
        # News may come faster than a page is drawn, which would then never get this far.
        news_can_wait = self._was_active

        @st.fragment(run_every=max(every, pace) if self._was_active else None)
        @store_errors_shown()
        def view() -> None:
            nonlocal news_can_wait
            has_news = not news_can_wait and self._news() != self._drawn_news
            news_can_wait = False
            state = self._state(self._session.answers.is_working_on(*self._purposes))
            if not self._session.has_dialog and (has_news or state != self._drawn_state):
                st.rerun()
            draw()

        view()

    def _state(self, is_active: bool) -> tuple[bool, float, int]:
        return is_active, refresh_seconds(self._session, self._purposes), self._session.editor.revision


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

    Watch(session, (purpose,), True).show(draw)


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
