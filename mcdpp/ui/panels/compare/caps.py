"""What each cap on the lines per failure costs, from the least possible to where it no longer binds."""

from functools import partial

import streamlit as st
from streamlit.column_config import ProgressColumn

from mcdpp.analysis import CostByCap
from mcdpp.analysis.many_solves.export_rows import cost_by_cap_table
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.scenes import answer_scene
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.downloads import table_menu
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.listing import NUMBER, show_listing
from mcdpp.ui.widgets.outcome import STATUSES
from mcdpp.ui.widgets.page_frame import BELOW_TABS
from mcdpp.ui.widgets.promise_controls import with_terms
from mcdpp.ui.widgets.watching import show_progress, show_trouble
from mcdpp.workspace.background.tasks import CAPS, caps_job


def controls(session: Session) -> None:
    st.button(
        "Price each cap",
        type="primary",
        icon=":material/play_arrow:",
        disabled=session.answers.is_working_on(CAPS),
        on_click=session.start,
        args=(caps_job,),
    )


def view(session: Session) -> None:
    picture, side = st.columns([11, 9])
    with side, st.container(key="side_below_tabs"):
        run = session.answers.current(CAPS)
        if run and run.is_active:
            show_progress(session, CAPS, "Solving for each cap")
        elif run and run.caps:
            _steps(session, run.caps)
        else:
            show_trouble(session, run, CAPS)
            st.info(
                "The fewer lines one failure may take down, the more the routes cost."
                " Press **Price each cap** to see by how much.",
                icon=":material/stacks:",
            )
    with picture:
        show_canvas(session, "caps", answer_scene(session, session.answers.routing()), BELOW_TABS)


def _steps(session: Session, caps: CostByCap) -> None:
    project = session.project
    st.markdown(plain(caps.summary))
    if not caps.steps:
        return

    def choose(row: int | None) -> None:
        session.edit(partial(with_terms, at_most=None if row is None else caps.steps[row].at_most))

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption("Select a row to promise that cap, and see its routes.")
        table_menu("Cost by cap", cost_by_cap_table(caps), f"{project.name} {project.vpn.name} caps")
    dearest = max((step.extra_cost or 0 for step in caps.steps), default=0) or 1
    columns = {
        "At most": NUMBER(help="The lines that one failure may take down."),
        "Cost": NUMBER(),
        "Extra": ProgressColumn(format="localized", min_value=0, max_value=dearest, color="blue"),
        "Status": None,
    }
    rows = [(step.at_most, step.cost, step.extra_cost, STATUSES[step.status].label) for step in caps.steps]
    cap = project.settings.promise.cap(project.vpn)
    chosen = next((row for row, step in enumerate(caps.steps) if step.at_most == cap), None)
    show_listing("caps", rows, columns, chosen, choose)
