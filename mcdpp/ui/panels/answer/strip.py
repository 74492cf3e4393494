"""The answer strip: the promise, the status, the cost, and the change since the last answer."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from mcdpp.analysis import risk_data
from mcdpp.ui.panels.answer import ways_out
from mcdpp.ui.panels.answer.baseline_controls import baseline_controls
from mcdpp.ui.panels.answer.hazards import cure_button, findings_text, hazards_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import change_text, unbuilt_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, percent
from mcdpp.ui.widgets.outcome import outcome_of
from mcdpp.ui.widgets.promise_controls import promise_controls, promise_sentence
from mcdpp.ui.widgets.watching import Watch, routing_news
from mcdpp.wording import distance
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import BASELINE, LEAST_SHARED, REMEDIES, SOLVE
from mcdpp.workspace.project import Project

_FOLLOWED = SOLVE, LEAST_SHARED, REMEDIES


def answer_watch(session: Session) -> Watch:
    """Each better routing redraws the page."""
    was_active = session.answers.is_working_on(*_FOLLOWED)
    return Watch(session, _FOLLOWED, was_active, partial(routing_news, session))


def answer_strip(session: Session, watch: Watch | None, *, is_solve_page: bool = False) -> Run | None:
    """Returns the current routing, or the solve that has none.

    Without a `watch` it leaves out the gap, which would soon be out of date.
    """
    with st.container(key="strip", border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(
            key="promise",
            horizontal=True,
            vertical_alignment="center",
            width="content",
            wrap=False,
            gap="xsmall",
        ):
            promise_controls(session)
        with st.container(key="answer", gap=None):
            if watch:
                watch.show(partial(_answer, session))
            else:
                _answer(session, has_gap=False)
        run = session.answers.routing()
        with st.container(
            horizontal=True, vertical_alignment="center", width="content", wrap=False, gap="xsmall"
        ):
            _next_steps(session, run, is_solve_page=is_solve_page)
            baseline_controls(session)
    return run


def _answer(session: Session, *, has_gap: bool = True) -> None:
    run = session.answers.routing()
    headline, detail = _words(session, run, has_gap=has_gap)
    warning = findings_text(hazards_of(session.project, run))
    st.markdown(headline, wrap=False)
    st.caption(f":red[**{plain(warning)}**] " * bool(warning) + plain(detail), wrap=False)


def _words(session: Session, run: Run | None, *, has_gap: bool) -> tuple[str, str]:
    """The first line as Markdown, and the second as plain text."""
    project, answers = session.project, session.answers
    if not project.vpn.demands:
        return ":gray-badge[No lines yet]", "Add lines under VPN, and their routes appear here."
    if run is None and answers.latest():
        advice = "The network, the VPN or the promise has changed since the last solve."
        return ":orange-badge[:material/history: Out of date]", advice
    if run is None:
        return ":gray-badge[Not solved yet]", promise_sentence(project)
    outcome, routing = outcome_of(session, run), run.routing
    if not (routing and run.routes):
        return outcome.badge, outcome.detail
    parts = [outcome.badge, f"**{amount(routing.cost)}**"]
    if has_gap and run.result and not run.is_proved:
        parts.append(f":gray[gap {plain(percent(run.result.gap_percent))}]")
    if change := answers.change():
        since = " since the baseline" if answers.latest(BASELINE) else ""
        colour = "orange" if change.extra_cost > 0 else "green" if change.extra_cost < 0 else "gray"
        parts.append(f":{colour}[{plain(change_text(change) + since)}]")
    if run.compromise or run.error or run.state not in ("running", "finished"):
        return " ".join(parts), outcome.detail
    return " ".join(parts), " ".join(filter(None, (*_caveats(project, run), promise_sentence(project))))


def _caveats(project: Project, run: Run) -> Iterator[str]:
    if unbuilt := unbuilt_text(project.network, run.routes):
        yield f"{unbuilt.capitalize()}."
    if run.settings.promise.srlg:
        yield risk_data(project.network, run.routes).sentence
    if closeness := project.closeness(run.routes):
        if closeness.closest and not closeness.too_near:
            yield f"Closest approach {distance(closeness.closest.metres)}."
        yield closeness.unchecked


def _next_steps(session: Session, run: Run | None, *, is_solve_page: bool) -> None:
    solve = session.answers.current()
    if solve and solve.is_infeasible:
        if session.editor.can_undo:
            st.button("Undo", key="undo_edit", type="primary", icon=":material/undo:", on_click=session.undo)
        if not is_solve_page:
            ways_out.widest_button(session, solve, "widest_strip")
            with st.popover("Ways out", key="ways_out"), st.container(width=440):
                st.markdown(plain(outcome_of(session, solve).detail))
                ways_out.offers(session, solve)
    elif not is_solve_page and (hazards := hazards_of(session.project, run)):
        cure_button(session, hazards, "cure_strip")
    elif not is_solve_page and run and run.is_active:
        st.button("Stop", key="stop_strip", icon=":material/stop:", on_click=session.answers.stop)
    elif not is_solve_page and session.project.vpn.demands and not (run and run.routes):
        label = "Solve again" if session.answers.latest() else "Solve"
        st.button(
            label, key="solve_strip", type="primary", icon=":material/play_arrow:", on_click=session.solve
        )
    if (change := session.answers.change()) and (change.traces or change.added):
        shows = session.shows_change
        st.button(
            f":material/visibility{'_off' * shows}:",
            key="show_change",
            type="tertiary",
            help=f"{'Hide' if shows else 'Show'} the change in the picture",
            on_click=session.show_change,
            args=(not shows,),
        )
