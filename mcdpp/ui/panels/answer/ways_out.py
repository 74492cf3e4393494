"""Where no routing exists: the diversity groups or the cap that would give one, and the next best thing."""

from functools import partial

import streamlit as st

from mcdpp.analysis import Remedy
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.promise_controls import with_terms
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.wording import amount, counted
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import LEAST_SHARED, REMEDIES, least_shared_job
from mcdpp.workspace.project import Project, with_promise

_BEYOND_SHARING = ("disconnected", "rules", "capacity")


def offers(session: Session, solve: Run) -> None:
    why = solve.result.explanation if solve.result else None
    if why and why.pinch:
        with st.container(border=True, gap="xsmall"):
            st.markdown(
                "Ask for less; or, if the lines part soon after a site where both end, widen the site radius."
            )
            widest_button(session, solve, "widest")
    if not (why and why.kind in _BEYOND_SHARING):
        _remedies(session)
        _least_shared(session)


def widest_button(session: Session, solve: Run, key: str) -> None:
    if pinch := solve.result and solve.result.explanation and solve.result.explanation.pinch:
        st.button(
            f"Keep {amount(pinch.widest)} m apart" if pinch.widest else "Drop the separation",
            key=key,
            icon=":material/width:",
            help=f"The widest separation that {'can be kept' if pinch.proved else 'was found'}.",
            on_click=session.editing(partial(with_terms, separation=pinch.widest or None)),
        )


def search_button(session: Session, label: str) -> None:
    start = partial(least_shared_job, settings=session.project.settings)
    st.button(label, icon=":material/merge:", on_click=session.start, args=(start,))


def _remedies(session: Session) -> None:
    run = session.answers.current(REMEDIES)
    if run and run.is_active:
        st.caption("Looking for diversity groups, or a cap, that would give a routing…")
    for remedy in run.remedies.offered if run and run.remedies else ():
        with st.container(border=True, gap="xsmall"):
            st.markdown(plain(remedy.sentence))
            groups = len(set(remedy.diversity_groups) - {""})
            st.button(
                f"Make {counted(groups, 'diversity group')}"
                if groups
                else f"Set the cap to {remedy.promise.at_most}",
                icon=f":material/{'workspaces' if groups else 'stacks'}:",
                on_click=session.editing(partial(_remedied, remedy=remedy)),
            )


def _remedied(project: Project, remedy: Remedy) -> Project:
    return with_promise(project.with_vpn(remedy.applied_to(project.vpn)), remedy.promise)


def _least_shared(session: Session) -> None:
    run = session.answers.current(LEAST_SHARED)
    if run and run.routes:
        return
    with st.container(key="next_best", border=True, gap="xsmall"):
        st.markdown("The next best thing is the routing that shares least. It does not keep the promise.")
        if run and run.is_active:
            show_progress(session, LEAST_SHARED, "Searching. Stop keeps the best so far.")
            return
        if run:
            show_trouble(session, run, LEAST_SHARED)
        if run and run.compromise:
            st.markdown(plain(run.compromise.reason))
        search_button(session, "Find the least-shared routing")
