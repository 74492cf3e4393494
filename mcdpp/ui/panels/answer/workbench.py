"""The layout that the pages share, so that the strip and the picture stand still from one to the next."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.answer.scenes import answer_scene
from mcdpp.ui.panels.answer.strip import answer_strip, answer_watch
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets import page_frame
from mcdpp.ui.widgets.watching import Watch
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.background.tasks import SOLVE


@dataclass(frozen=True)
class Workbench:
    actions: DeltaGenerator
    """The right end of the heading."""
    picture: DeltaGenerator
    side: DeltaGenerator
    """As high as the picture. A table in it takes the room that the rest leaves."""
    run: Run | None
    """The current routing, or the solve that has none."""
    scene: Scene
    side_watch: Watch | None
    """On the Solve page, the side follows a running solve in the strip's place: each watch costs a redraw."""


def workbench(session: Session, *, is_solve_page: bool = False) -> Workbench:
    actions = page_frame.heading(session)
    watch = answer_watch(session)
    is_side_live = is_solve_page and session.answers.is_working_on(SOLVE)
    strip_watch, side_watch = (None, watch) if is_side_live else (watch, None)
    run = answer_strip(session, strip_watch, is_solve_page=is_solve_page)
    picture, side = st.columns([11, 9])
    return Workbench(
        actions, picture, side.container(key="side"), run, answer_scene(session, run), side_watch
    )


def open_tab(titles: list[str], key: str) -> tuple[str, DeltaGenerator]:
    """Tabs of which only the open one is drawn."""
    tabs = zip(titles, st.tabs(titles, key=key, on_change="rerun"), strict=True)
    return next((title, tab) for title, tab in tabs if tab.open)
