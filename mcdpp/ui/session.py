"""What one browser tab holds: its open project, and what the user has picked or must be told."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from mcdpp.model import InputError
from mcdpp.workspace.editor import Edit, Editor
from mcdpp.workspace.library import Library
from mcdpp.workspace.network_edits import LosesDemandsError
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import Run, slot
from mcdpp.workspace.store import StoreError, data_folder


@dataclass(frozen=True)
class Notice:
    text: str
    is_error: bool = False


@dataclass(frozen=True)
class Question:
    """An edit that waits for the user's consent, and the revision that it was made on."""

    loss: LosesDemandsError
    revision: int


@dataclass(frozen=True)
class Selection:
    """What was last clicked on a canvas that is `selectable`."""

    route: int | None = None
    node: str | None = None
    link: str | None = None


@dataclass
class Session:
    """Streamlit may abandon a script at any of its own calls, so the methods here make none."""

    library: Library
    editor: Editor
    notices: list[Notice] = field(default_factory=list)
    question: Question | None = None
    selection: Selection = Selection()
    picked_sites: list[str] = field(default_factory=list)
    inputs: dict[str, Callable[[Any], None]] = field(default_factory=dict)
    """By widget key, who takes the state of each table and canvas before the next page is drawn."""
    memory: dict[str, Any] = field(default_factory=dict)
    """What parts of pages keep from one run to the next while this project is open."""
    token: str = field(default_factory=lambda: secrets.token_hex(4))
    epoch: int = 0
    """Counts the times that another tab changed the picture. What was drawn on an earlier one is refused."""
    lock: threading.RLock = field(default_factory=threading.RLock)

    @property
    def project(self) -> Project:
        return self.editor.project

    def refresh(self) -> None:
        before = self.project
        if self.editor.refresh():
            self.epoch += not self.project.looks_like(before)
            self.tell("This project was changed in another tab. You now see the latest version.")

    def edit(self, edit: Edit) -> bool:
        """Apply `edit` to the latest version of the project. If that fails, the user is told or asked."""
        with self.reporting_errors():
            self.refresh()
            self.editor.apply(edit)
            return True
        return False

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.notices.append(Notice(text, is_error))

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except LosesDemandsError as loss:
            self.question = Question(loss, self.editor.revision)
        except (InputError, StoreError) as error:
            self.tell(str(error), is_error=True)

    def run(self, purpose: str = "solve") -> Run | None:
        """The latest run for the VPN shown, which may be out of date."""
        return self.library.jobs.run(self.editor.id, slot(self.project.vpn_id, purpose))

    def current_run(self, purpose: str = "solve") -> Run | None:
        """The latest run, if it is about the network and VPN as they are now."""
        run = self.run(purpose)
        return run if run and run.problem == self.project.problem() else None


def library() -> Library:
    return _library_in(data_folder())


@st.cache_resource(show_spinner=False)
def _library_in(folder: Path) -> Library:
    return Library(folder)


def current() -> Session | None:
    session: Session | None = st.session_state.get("session")
    return session


def open_project(project_id: str) -> Session:
    session = st.session_state["session"] = Session(library(), Editor(library().store, project_id))
    return session


def close_project() -> None:
    st.session_state.pop("session", None)
    st.query_params.pop("project", None)
