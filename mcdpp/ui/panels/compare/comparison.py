"""The two modes side by side, and the bounds and methods side by side."""

import math

import streamlit as st

from mcdpp.analysis import Premium
from mcdpp.model import Bound, Disjoint
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.solve.progress import scene_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.charts import overlaid, show_chart
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, duration, percent
from mcdpp.ui.widgets.outcome import METHOD_NAMES, mode_badges, outcome_of
from mcdpp.ui.widgets.page_frame import ABOVE_CANVAS, MODE_NAMES
from mcdpp.ui.widgets.promise_controls import group_switch, mode_switch
from mcdpp.ui.widgets.watching import REFRESH_SECONDS, watch
from mcdpp.workspace.runs import Run
from mcdpp.workspace.tasks import BOUNDS, COMPARED, METHODS, MODES, comparison_jobs

Runs = dict[str, Run | None]

_TABS_HEIGHT = 54
_PROMISES = {"edge": "No two routes share a link", "node": "No two routes share a link or a node on the way"}
_BOUND_NAMES = {"cheapest_paths": "Cheapest paths", "lagrangian": "Lagrangian", "lp": "Linear program"}


def controls(session: Session, is_active: bool) -> None:
    def start() -> None:
        with session.reporting_errors():
            for job in comparison_jobs(session.editor.id, session.project, st.session_state["compare_limit"]):
                session.library.jobs.submit(job)

    def stop() -> None:
        for purpose in reversed(COMPARED):
            session.stop(purpose)

    group_switch(session, disabled=is_active)
    with st.popover("Settings", icon=":material/tune:", disabled=is_active):
        st.number_input(
            "Time limit for each run (seconds)", 0.1, 3600.0, 30.0, 5.0, "%g", key="compare_limit"
        )
        st.caption("Compare the methods and bounds for routes that are")
        mode_switch(session, disabled=is_active)
    label, icon, action = ("Stop", "stop", stop) if is_active else ("Compare", "play_arrow", start)
    st.button(label, type="primary", icon=f":material/{icon}:", width=144, on_click=action)


def modes_view(session: Session, was_active: bool) -> None:
    def view() -> None:
        runs = _runs(session)
        for column, mode in zip(st.columns(2), MODES, strict=True):
            with column:
                _mode(session, mode, runs)

    watch(session, COMPARED, was_active, view, 2 * REFRESH_SECONDS)


def methods_view(session: Session, was_active: bool) -> None:
    watch(session, COMPARED, was_active, lambda: _methods(session, _runs(session)), 2 * REFRESH_SECONDS)


def _runs(session: Session) -> Runs:
    """A comparison is out of date too once the switch for risk groups no longer says how it was made."""
    runs = {purpose: session.current_run(purpose) for purpose in COMPARED}
    srlg = session.project.settings.promise.srlg
    return {
        purpose: run if run and run.settings.promise.srlg == srlg else None for purpose, run in runs.items()
    }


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
        promise = f"{_PROMISES[mode]}{', nor a risk group' if session.project.settings.promise.srlg else ''}."
        detail = outcome_of(session, run, mode).detail if run and not run.routes else promise
        st.caption(plain(detail), wrap=False)
        show_canvas(
            session, f"compare_{mode}", scene_of(session.project, run), ABOVE_CANVAS + _TABS_HEIGHT + 66
        )


def _methods(session: Session, runs: Runs) -> None:
    if (first := runs[BOUNDS]) is None:
        advice = "Press **Compare** to run the three lower bounds and the four methods on this VPN."
        outdated = "The last comparison is out of date. " if session.run(BOUNDS) else ""
        st.info(outdated + advice, icon=":material/compare_arrows:")
        return
    tables, chart = st.columns([10, 10])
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
        else:
            st.markdown(_status(session, first, BOUNDS))
    with chart:
        traces = {METHOD_NAMES[method]: run.trace for method in METHODS if (run := runs[method])}
        show_chart(overlaid(traces), f"methods_{first.started_at}", ABOVE_CANVAS + _TABS_HEIGHT)


def _status(session: Session, run: Run | None, purpose: str) -> str:
    if run is None:
        return ":orange-badge[Out of date]" if session.run(purpose) else ":gray-badge[Not compared yet]"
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
