"""What the loss of each link of the routing would cost, once the VPN is routed anew without it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Outage, WhatIf
from mcdpp.analysis.many_solves.export_rows import what_if_table
from mcdpp.model import Result
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.answer.scenes import with_change
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import labels_text, lines_text, link_text
from mcdpp.ui.widgets.downloads import table_menu
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.ui.widgets.listing import NUMBER, show_listing
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.wording import counted
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import DETOUR, WHAT_IF, detour_job, what_if_job
from mcdpp.workspace.history.changes import change_between
from mcdpp.workspace.project import Project

_VERDICTS = {
    "optimal": "Rerouted",
    "feasible": "Not proved",
    "infeasible": "No routing",
    "unknown": "Undecided",
}


def findings(session: Session, solve: Run, scene: Scene) -> Scene:
    """Draws the panel, and returns what the canvas is to show beside it."""
    if solve.result is None:
        st.info(
            "A what-if starts from a routing that keeps the promise, and this VPN has none.",
            icon=":material/info:",
        )
        return scene
    run = session.answers.current(WHAT_IF)
    if run and run.subject != solve.routes:
        run = None
    answer = run.what_if if run else None
    outages = answer.outages if answer else ()
    chosen = next((outage for outage in outages if ("link", outage.link) == session.failure), None)
    detour = _detour(session, solve, chosen) if chosen else None
    change = change_between(solve.routes, detour.routes) if detour and detour.routes else None
    with st.container(key="what_if_card", border=True, gap="xsmall"):
        if answer and outages:
            _summary(session.project, answer, chosen)
            if detour and detour.is_active:
                show_progress(session, DETOUR, "Finding the detour")
            elif change:
                st.markdown(f"The picture shows the detour of {lines_text(change.moved)}.")
        else:
            links = counted(len({link for route in solve.routes for link in route.links}), "link")
            st.markdown("**What if a link were lost for good?**")
            st.markdown(
                f"The routes use {links}. The VPN is solved again without each,"
                " to rank them by what their loss costs."
            )
        if run and run.is_active:
            show_progress(session, WHAT_IF, "Solving without each link")
        else:
            show_trouble(session, run, WHAT_IF)
            if answer is None or answer.skipped:
                _start_button(session, solve.result, answer, disabled=solve.is_active)
    if not outages:
        return scene
    _table(session, outages, chosen)
    scene = replace(scene, tool="outages")
    if chosen:
        down = tuple(index for index, route in enumerate(solve.routes) if chosen.link in route.links)
        scene = Scene("outages", solve.routes, routes_down=down)
        if detour and change:
            scene = with_change(Scene("outages", detour.routes), change)
        return scene.alerting("Failed", [("link", chosen.link)])
    return scene.alerting(
        "No routing without it", (("link", o.link) for o in outages if o.status == "infeasible")
    )


def _detour(session: Session, solve: Run, outage: Outage) -> Run | None:
    """A what-if keeps only costs, so the routes without a link are found again when they are asked for."""
    if outage.cost is None:
        return None
    run = session.answers.current(DETOUR)
    if not (run and (run.without, run.before) == (outage.link, solve.routes)):
        session.start(partial(detour_job, routes=solve.routes, link_id=outage.link))
    return session.answers.current(DETOUR)


def _start_button(session: Session, result: Result, stopped: WhatIf | None, *, disabled: bool) -> None:
    def start() -> None:
        session.failure = None
        session.start(partial(what_if_job, result=result))

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            "Run it again" if stopped else "Run the what-if",
            icon=":material/play_arrow:",
            type="secondary" if stopped else "primary",
            disabled=disabled,
            on_click=start,
        )
        if stopped:
            st.markdown(f":orange-badge[Stopped] {counted(len(stopped.skipped), 'link')} not tried.")
    if stopped and stopped.trouble:
        st.markdown(f":red[{plain(stopped.trouble)}]")


def _summary(project: Project, answer: WhatIf, chosen: Outage | None) -> None:
    if chosen:
        st.markdown(
            f":red-badge[:material/bolt: Without] **{plain(link_text(project.network, chosen.link))}**"
        )
        if chosen.cost is not None:
            with st.container(horizontal=True, wrap=False):
                st.metric("Cost", amount(chosen.cost))
                st.metric("Extra cost", amount(chosen.extra_cost))
        if chosen.status != "optimal":
            st.markdown(plain(chosen.reason))
        return
    vital = sum(outage.status == "infeasible" for outage in answer.outages)
    extras = [outage.extra_cost for outage in answer.outages if outage.extra_cost is not None]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown("**If one link were lost for good**", width="stretch")
        table_menu("What if", what_if_table(answer), f"{project.name} {project.vpn.name} what-if")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.metric("Cost today", amount(answer.cost), width="content")
        st.metric(
            "Leave no routing",
            f"{vital:,} :small[of {counted(len(answer.outages), 'link')}]",
            width="content",
        )
        st.metric("Highest extra cost", amount(max(extras, default=None)), width="content")
    if open_ended := sum(outage.status in ("feasible", "unknown") for outage in answer.outages):
        st.caption(f"{counted(open_ended, 'solve')} ended without a proof.")


def _table(session: Session, outages: tuple[Outage, ...], chosen: Outage | None) -> None:
    def choose(row: int | None) -> None:
        session.failure = None if row is None else ("link", outages[row].link)

    network = session.project.network
    rows = [
        (
            link_text(network, o.link),
            labels_text(session.project.vpn, o.demands or [o.demand]),
            _VERDICTS[o.status],
            o.extra_cost,
        )
        for o in outages
    ]
    columns = {"Without link": None, "Lines": None, "Outcome": None, "Extra cost": NUMBER()}
    show_listing("what_if", rows, columns, outages.index(chosen) if chosen else None, choose)
