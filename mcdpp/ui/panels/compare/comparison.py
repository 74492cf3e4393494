"""The two modes side by side, and the bounds and methods side by side."""

import math
from collections.abc import Callable

import streamlit as st

from mcdpp.analysis import Premium
from mcdpp.model import Bound, Disjoint
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.scenes import run_scene
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import SHORTEST_PATHS
from mcdpp.ui.widgets.charts import overlaid, show_chart
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, duration, percent
from mcdpp.ui.widgets.outcome import METHOD_NAMES, mode_badges, outcome_of
from mcdpp.ui.widgets.page_frame import BELOW_TABS
from mcdpp.ui.widgets.promise_controls import MODE_NAMES, promise_sentence, with_terms
from mcdpp.ui.widgets.watching import REFRESH_SECONDS, Watch
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import BOUNDS, COMPARED, METHODS, MODES, comparison_jobs
from mcdpp.workspace.edits.typed import typed_number

Runs = dict[str, Run | None]

_LONGEST_RUN = 3600.0
_BOUND_NAMES = {"cheapest_paths": SHORTEST_PATHS, "lagrangian": "Lagrangian", "lp": "Linear program"}


def controls(session: Session) -> None:
    def start() -> None:
        with session.reporting_errors():
            limit = typed_number(st.session_state["compare_limit"], "time limit")
            for job in comparison_jobs(session.editor.id, session.project, min(limit, _LONGEST_RUN)):
                session.library.jobs.submit(job)

    def stop() -> None:
        for purpose in reversed(COMPARED):
            session.answers.stop(purpose)

    is_active = session.answers.is_working_on(*COMPARED)
    with st.popover("Settings", icon=":material/tune:", disabled=is_active):
        st.text_input("Time limit for each run (seconds)", "30", key="compare_limit")
    label, icon, action = ("Stop", "stop", stop) if is_active else ("Compare", "play_arrow", start)
    st.button(label, key="compare", type="primary", icon=f":material/{icon}:", width=144, on_click=action)


def modes_view(session: Session) -> None:
    def view() -> None:
        runs = _runs(session)
        for column, mode in zip(st.columns(2), MODES, strict=True):
            with column:
                _mode(session, mode, runs)

    _watch(session, view)


def methods_view(session: Session) -> None:
    _watch(session, lambda: _methods(session, _runs(session)))


def _watch(session: Session, view: Callable[[], None]) -> None:
    Watch(session, COMPARED, session.answers.is_working_on(*COMPARED)).show(view, 2 * REFRESH_SECONDS)


def _runs(session: Session) -> Runs:
    """Until the modes are compared, the project's own has its answer."""
    runs = {purpose: session.answers.current(purpose) for purpose in COMPARED}
    own = session.project.settings.promise.disjoint
    return runs | {own: runs[own] or session.answers.current()}


def _mode(session: Session, mode: Disjoint, runs: Runs) -> None:
    run, loosest = runs[mode], runs["edge"]
    cost = run.result.cost if run and run.result else None
    base = loosest.result.cost if loosest and loosest.result else None
    with st.container(key=f"mode_{mode}", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            price = "" if cost is None else f": {amount(cost)}"
            if mode == "node" and cost is not None and base and cost >= base:
                more = Premium(cost, base)
                dearer = (
                    f"{amount(more.extra)} more, or {percent(more.percent)}"
                    if more.extra
                    else "no extra cost"
                )
                price += f" :gray[:small[{plain(dearer)}]]"
            st.markdown(f"#### {MODE_NAMES[mode]}{price}", width="content", anchors=False)
            st.markdown(_status(session, run, mode), text_alignment="right", width="stretch")
        promise = promise_sentence(with_terms(session.project, disjoint=mode))
        detail = outcome_of(session, run, mode).detail if run and not run.routes else promise
        st.caption(plain(detail), wrap=False)
        show_canvas(
            session, f"compare_{mode}", run_scene(session.project, run), BELOW_TABS + 66, travels=False
        )


def _methods(session: Session, runs: Runs) -> None:
    if (first := runs[BOUNDS]) is None:
        advice = "Press **Compare** to run the three lower bounds and the four methods on this VPN."
        outdated = "The last comparison is out of date. " if session.answers.latest(BOUNDS) else ""
        st.info(outdated + advice, icon=":material/compare_arrows:")
        return
    tables, chart = st.columns([11, 9])
    with tables, st.container(key="comparison", gap="xsmall"):
        st.markdown(f"**Methods** {mode_badges(first.settings)}")
        st.table(
            [_method_row(session, runs[method], method) for method in METHODS],
            border="horizontal",
            hide_index=True,
        )
        st.markdown("**Lower bounds**")
        results = [run.result for method in METHODS if (run := runs[method]) and run.result]
        best = min((result.cost for result in results if result.cost is not None), default=None)
        if first.bounds:
            rows = [
                _bound_row(label, getattr(first.bounds, name), best) for name, label in _BOUND_NAMES.items()
            ]
            st.table(rows, border="horizontal", hide_index=True)
            if first.settings.promise.disjoint == "node":
                st.caption("As a bound, the shortest paths keep off the sites that their lines may not pass.")
        else:
            st.markdown(_status(session, first, BOUNDS))
    with chart:
        traces = {METHOD_NAMES[method]: run.trace for method in METHODS if (run := runs[method])}
        show_chart(overlaid(traces), f"methods_{first.started_at}")


def _status(session: Session, run: Run | None, purpose: str) -> str:
    if run is None:
        return (
            ":orange-badge[Out of date]"
            if session.answers.latest(purpose)
            else ":gray-badge[Not compared yet]"
        )
    return outcome_of(session, run, purpose).badge


def _method_row(session: Session, run: Run | None, method: str) -> dict[str, str]:
    result = run.result if run else None
    seconds = outcome_of(session, run, method).seconds if run else None
    return {
        "Method": next(label for name, label in METHOD_NAMES.items() if name == method),
        "Status": _status(session, run, method),
        "Cost": amount(result.cost if result else None),
        "Bound": amount(result.lower_bound if result else None),
        "Time": "–" if seconds is None else plain(duration(seconds)),
    }


def _bound_row(label: str, bound: Bound, best: float | None) -> dict[str, str]:
    # Rounded down, so that only a bound that is tight reads as 100 %.
    share = math.floor(10_000 * bound.value / best + 1e-6) / 100 if bound.value is not None and best else None
    return {
        "Bound": label,
        "Value": amount(bound.value),
        "Share of the best cost": plain(percent(share)),
        "Time": plain(duration(bound.seconds)),
    }
