"""The downloads of a routing: the planner's report, the routes, and the picture."""

from functools import partial

import streamlit as st

from mcdpp.analysis import Compromise
from mcdpp.analysis.routing.claims import claim
from mcdpp.formats import ROUTE_EXPORTS
from mcdpp.formats.writers.files import XLSX_MIME
from mcdpp.model import Result
from mcdpp.report import excel_report, html_report
from mcdpp.report.content import INTERNAL
from mcdpp.ui.canvas.component import drawing_of, styles_of
from mcdpp.ui.canvas.export import interactive_html
from mcdpp.ui.panels.answer.scenes import routes_scene
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.downloads import download, download_each
from mcdpp.ui.widgets.formatting import amount
from mcdpp.ui.widgets.outcome import outcome_of
from mcdpp.wording import counted
from mcdpp.workspace.background.runs import Run


def report_menu(session: Session, routing: Result | Compromise) -> None:
    project = session.project
    subject = project.network, project.vpn, routing
    title = f"{project.name}: {project.vpn.name}"
    colours = [style.colour for style in styles_of(session, routing.routes)]
    page = partial(html_report, *subject, title=title, credit=project.credit, colours=colours)
    with (
        st.popover("Planner's report", icon=":material/description:", type="primary"),
        st.container(gap="xxsmall"),
    ):
        download("Report as HTML", page, _title(session, "internal report"), "html", "text/html")
        workbook = partial(excel_report, *subject, title=title)
        download("Report as Excel", workbook, _title(session, "internal report"), "xlsx", XLSX_MIME)
        st.caption("It shows your costs. For a customer, use **Offer**.")


def export_menu(session: Session, run: Run, routing: Result | Compromise) -> None:
    project = session.project
    mode = "sharing least" if run.compromise else claim(project.network, project.vpn, run.settings.promise)
    summary = (
        f"{project.vpn.name}: {counted(len(routing.routes), 'line')}, {mode},"
        f" at a cost of {amount(routing.cost)}. {outcome_of(session, run).label}. {INTERNAL}"
    )
    scene = routes_scene(project, routing.routes, run.settings.promise)
    with st.popover("Export", icon=":material/download:"), st.container(gap="xxsmall"):
        download_each(
            "Routes", ROUTE_EXPORTS, _title(session, "routes"), routing, project.network, project.vpn
        )
        page = partial(
            interactive_html, project, drawing_of(session), scene, summary, styles_of(session, routing.routes)
        )
        download("Interactive picture (HTML)", page, _title(session, "routes"), "html", "text/html")
        st.caption("These show your costs. For a still picture, press PNG on the canvas.")


def _title(session: Session, what: str) -> str:
    return f"{session.project.name} {session.project.vpn.name} {what}"
