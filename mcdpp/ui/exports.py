"""The downloads of a routing: the report for the customer, the routes, and the picture."""

from collections.abc import Callable
from functools import partial

import streamlit as st

import mcdpp
from mcdpp.analysis import Compromise
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.formats.writers.files import XLSX_MIME
from mcdpp.model import Result
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.canvas.export import interactive_html
from mcdpp.ui.frame import MODE_NAMES
from mcdpp.ui.outcome import outcome_of
from mcdpp.ui.session import Session
from mcdpp.ui.sharing import routes_scene
from mcdpp.ui.text import amount, count, file_name
from mcdpp.workspace.runs import Run


def report_menu(session: Session, routing: Result | Compromise) -> None:
    project = session.project
    subject = project.network, project.vpn, routing
    title = f"{project.name}: {project.vpn.name}"
    colours = [style.colour for style in drawing_of(session).styles(routing.routes)]
    page = partial(mcdpp.html_report, *subject, title=title, credit=project.credit, colours=colours)
    with st.popover("Report", icon=":material/description:", type="primary"), st.container(gap="xxsmall"):
        _download(session, "Report as HTML", page, "report", "html", "text/html")
        workbook = partial(mcdpp.excel_report, *subject, title=title)
        _download(session, "Report as Excel", workbook, "report", "xlsx", XLSX_MIME)
        st.caption("For a PDF, print the HTML file.")


def export_menu(session: Session, run: Run, routing: Result | Compromise) -> None:
    project = session.project
    mode = "sharing least" if run.compromise else MODE_NAMES[run.settings.disjoint].lower()
    summary = (
        f"{project.vpn.name}: {count(len(routing.routes), 'route')}, {mode},"
        f" at a cost of {amount(routing.cost)}. {outcome_of(session, run).label}."
    )
    scene = routes_scene(project, routing.routes, run.settings)
    with st.popover("Export", icon=":material/download:"), st.container(gap="xxsmall"):
        for kind, export in ROUTE_EXPORTS.items():
            content = partial(export_routes, routing, project.network, kind)
            _download(session, f"Routes as {export.label}", content, "routes", export.extension, export.mime)
        page = partial(interactive_html, project, drawing_of(session), scene, summary)
        _download(session, "Interactive picture (HTML)", page, "routes", "html", "text/html")
        st.caption("For a still picture, press PNG on the canvas.")


def _download(
    session: Session, label: str, content: Callable[[], bytes | str], what: str, extension: str, mime: str
) -> None:
    name = file_name(f"{session.project.name} {session.project.vpn.name} {what}", extension)
    st.download_button(
        label, content, name, mime, type="tertiary", icon=":material/download:", on_click="ignore"
    )
