"""Keeping an answer as the baseline, seeing the sum of the edits since, and returning to it."""

from functools import partial

import streamlit as st

from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import change_text, shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.wording import counted
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import BASELINE
from mcdpp.workspace.history.baseline import as_baseline, edits_since, return_to

_EDITS_LISTED = 100
_EDITS_IN_SIGHT = 8
_LONGEST_EDIT = 160


def baseline_controls(session: Session) -> None:
    baseline = session.answers.latest(BASELINE)
    if not (baseline and baseline.basis):
        if _keepable(session):
            explanation = "Keep this answer, and measure the edits that follow against it."
            st.button(
                "Set baseline",
                icon=":material/flag:",
                type="tertiary",
                help=explanation,
                on_click=_keep,
                args=(session,),
            )
        return
    project, basis = session.project, baseline.basis
    edits = session.remembered(
        "edits", (baseline, project.network, project.settings), partial(edits_since, baseline, basis, project)
    )
    if edits:
        back = partial(return_to, baseline=baseline, basis=basis)
        st.button(
            "Return",
            icon=":material/history:",
            help="Return to the baseline. Undo brings your edits back.",
            on_click=session.editing(back),
        )
    label = counted(len(edits), "edit") if edits else "Baseline"
    with (
        st.popover(label, icon=":material/flag:", key="baseline_menu"),
        st.container(key="baseline", width=440),
    ):
        _sum(session, baseline, edits)


def _sum(session: Session, baseline: Run, edits: list[str]) -> None:
    run, change = session.answers.routing(), session.answers.change()
    with st.container(horizontal=True):
        st.metric("Baseline", amount(baseline.routing.cost if baseline.routing else None))
        st.metric("Now", amount(run.routing.cost if run and run.routing else None))
    if change:
        st.markdown(f"**{plain(change_text(change))}**")
    if edits:
        listed = [f"- {plain(shortened(edit, _LONGEST_EDIT))}" for edit in edits[:_EDITS_LISTED]]
        more = [f"- and {len(edits) - len(listed):,} more"] if len(edits) > len(listed) else []
        with st.container(height=240 if len(edits) > _EDITS_IN_SIGHT else "content", border=False):
            st.markdown("\n".join(listed + more))
    else:
        st.caption("Nothing has been edited since.")
    with st.container(horizontal=True):
        st.button(
            "Make this the baseline",
            disabled=not (edits and _keepable(session)),
            on_click=_keep,
            args=(session,),
        )
        st.button("Drop the baseline", type="tertiary", on_click=_drop, args=(session,))


def _keepable(session: Session) -> Run | None:
    solve = session.answers.current()
    return solve if solve and solve.routes and not solve.is_active else None


def _keep(session: Session) -> None:
    with session.reporting_errors():
        session.refresh()
        if solve := _keepable(session):
            session.answers.put(BASELINE, as_baseline(session.project, solve))


def _drop(session: Session) -> None:
    with session.reporting_errors():
        session.answers.put(BASELINE, None)
