"""The routes in use today: what they share, and how their cost compares with the optimum."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Audit
from mcdpp.analysis.in_use.audit_rows import audit_table
from mcdpp.analysis.in_use.matching import match_all_routes
from mcdpp.formats.build.lookup import Names
from mcdpp.model import Demand, InputError, Route, Vpn
from mcdpp.ui.canvas import Scene
from mcdpp.ui.importing import routes_upload
from mcdpp.ui.panels.answer.hazards import cure_button, findings_text, streets
from mcdpp.ui.panels.answer.scenes import routes_scene
from mcdpp.ui.panels.shared_things import shared_table
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.downloads import table_menu
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount
from mcdpp.ui.widgets.outcome import mode_badges
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.workspace.background.jobs import Job
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import AUDIT, audit_job
from mcdpp.workspace.edits.vpn_edits import add_vpn, pin_all
from mcdpp.workspace.project import Project


def controls(session: Session) -> None:
    is_active = session.answers.is_working_on(AUDIT)
    run, project = session.answers.current(AUDIT), session.project
    if run and run.audit:
        title = f"{project.name} {project.vpn.name} audit"
        table_menu("Audit", audit_table(run.audit), title)
    if st.button("Upload routes", type="primary", icon=":material/upload:", disabled=is_active):
        _upload(session)


def findings(session: Session) -> Scene | None:
    """Draws the panel, and returns what the canvas is to show beside it once there is an audit."""
    project, run, latest = session.project, session.answers.current(AUDIT), session.answers.latest(AUDIT)
    audit = run.audit if run else None
    with st.container(key="audit_card", border=True, gap="xsmall"):
        if run and audit:
            _verdict(run, audit)
            _warn_of_streets(session, audit.routes)
        else:
            st.markdown("**Are today's routes really disjoint, and what do they cost?**")
            st.markdown(
                "Upload the routes in use: an export from **Routes**, or a file with one route a row,"
                " as the names of its nodes."
            )
        if run and run.is_active:
            show_progress(session, AUDIT, "Finding the optimum to compare with")
        else:
            show_trouble(session, run, AUDIT)
            if latest and latest.subject and not audit:
                again = partial(_job_again, routes=latest.subject)
                st.button(
                    "Audit the same routes again",
                    icon=":material/replay:",
                    on_click=session.start,
                    args=(again,),
                )
    if not (run and audit):
        return None
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        shows_optimum = bool(audit.optimum.routes) and st.toggle("Show the solver's routing instead")
        st.button(
            "Pin today's routes",
            icon=":material/keep:",
            type="tertiary",
            help="Keep them as they are, to extend the VPN around them.",
            disabled=not audit.passed or all(demand.pinned for demand in project.vpn.demands),
            on_click=_pin,
            args=(session, audit.routes),
        )
    if audit.shared or audit.also_shared:
        shared_table("audit", project, audit.shared, audit.also_shared)
    return routes_scene(
        project, audit.optimum.routes if shows_optimum else audit.routes, run.settings.promise
    )


def _verdict(run: Run, audit: Audit) -> None:
    verdict = "Not disjoint" if audit.shared else "Rules broken" if audit.faults else "Too near"
    badge = (
        ":green-badge[:material/verified: Passed]"
        if audit.passed
        else f":red-badge[:material/warning: {verdict}]"
    )
    st.markdown(f"{badge} {mode_badges(run.settings)}" if audit.passed else badge)
    st.markdown(plain(audit.summary))
    if audit.faults:
        with st.popover(f"See the {'faults' if len(audit.faults) > 1 else 'fault'}", type="tertiary"):
            st.markdown("\n".join(f"- {plain(fault)}" for fault in audit.faults))
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.metric("Today", amount(audit.cost), width="content")
        best = "Best found" if audit.optimum.status == "feasible" else "Optimum"
        st.metric(best, amount(audit.optimum.cost), width="content")
        saving = audit.saving
        label = "Price of the cure" if saving and saving < 0 else "Saving"
        st.metric(label, amount(saving and abs(saving)), width="content")


def _warn_of_streets(session: Session, routes: tuple[Route, ...]) -> None:
    if hazards := streets(session.project, routes):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f":red[**{plain(findings_text(hazards))}**]", width="stretch")
            again = partial(session.start, partial(_job_again, routes=routes))
            cure_button(session, hazards, "cure_audit", then=again)


def _pin(session: Session, routes: tuple[Route, ...]) -> None:
    if session.edit(partial(pin_all, routes=routes)):
        session.start(partial(audit_job, routes=routes))


def _job_again(project_id: str, project: Project, routes: tuple[Route, ...]) -> Job:
    """The routes take the same links, at today's costs and under today's names."""
    names = Names(project.network)
    today = [replace(names.route_by_links(r.links, r.source), name=r.name) for r in routes]
    matched = match_all_routes(project.vpn, today, project.network, project.settings.promise)
    return audit_job(project_id, project, matched)


@dialog("Upload the routes in use", width="medium")
def _upload(session: Session) -> None:
    routes = routes_upload(session.project.network, "routes_in_use")
    is_this_vpn = True
    if routes:
        try:
            match_all_routes(session.project.vpn, routes)
        except InputError as error:
            is_this_vpn = False
            if session.project.vpn.demands:
                st.info(
                    plain(f"These are not the lines of {session.project.vpn.name}. {error}"),
                    icon=":material/info:",
                )
    label = "Audit" if is_this_vpn else "Audit as a new VPN"
    if st.button(label, type="primary", disabled=not routes) and routes:
        vpn = Vpn(
            tuple(Demand(route.source, route.target, name=route.name) for route in routes), "Routes in use"
        )
        if is_this_vpn or session.edit(partial(add_vpn, vpn=vpn)):
            session.start(partial(audit_job, routes=routes))
        st.rerun()
