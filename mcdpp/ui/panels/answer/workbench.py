"""The layout that the pages share, so that the strip and the picture stand still from one to the next."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.answer.scenes import answer_scene
from mcdpp.ui.panels.answer.strip import answer_strip
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets import page_frame
from mcdpp.workspace.background.runs import Run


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


def workbench(session: Session, *, is_solve_page: bool = False) -> Workbench:
    actions = page_frame.heading(session)
    run = answer_strip(session, is_solve_page=is_solve_page)
    picture, side = st.columns([11, 9])
    return Workbench(actions, picture, side.container(key="side"), run, answer_scene(session, run))


def open_tab(titles: list[str], key: str) -> tuple[str, DeltaGenerator]:
    """Tabs of which only the open one is drawn."""
    tabs = zip(titles, st.tabs(titles, key=key, on_change="rerun"), strict=True)
    return next((title, tab) for title, tab in tabs if tab.open)
