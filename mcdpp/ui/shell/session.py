"""What one browser tab holds: its open project, and what the user has picked or must be told."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import streamlit as st

from mcdpp.model import Demand, InputError, Thing
from mcdpp.solver import warm_up
from mcdpp.workspace.background.answers import Answers
from mcdpp.workspace.background.jobs import Job
from mcdpp.workspace.editor import Edit, Editor
from mcdpp.workspace.edits import site_edits, vpn_edits
from mcdpp.workspace.edits.losses import LossError
from mcdpp.workspace.history.changes import Change
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.store import StoreError, data_folder

T = TypeVar("T")

_QUICK_JOB_SECONDS = 0.5


@dataclass(frozen=True)
class Notice:
    text: str
    is_error: bool = False


@dataclass(frozen=True)
class Question:
    """An edit that waits for the user's consent, and the revision that it was made on."""

    loss: LossError
    revision: int


@dataclass
class Session:
    """Streamlit may abandon a script at any of its own calls, so the methods here make none."""

    library: Library
    editor: Editor
    notices: list[Notice] = field(default_factory=list)
    question: Question | None = None
    picked_sites: list[str] = field(default_factory=list)
    failure: Thing | None = None
    cut: tuple[float, float] | None = None
    """The longitude and latitude of a cut on the map. It takes the place of `failure`."""
    cut_radius: float = 100.0
    chosen_risk_group: str | None = None
    chosen_diversity_group: str | None = None
    has_dialog: bool = False
    """While a dialog is open, a job's news does not redraw the page, which would close it."""
    inputs: dict[str, Callable[[Any], None]] = field(default_factory=dict)
    """By widget key, who takes the state of each table and canvas before the next page is drawn."""
    memory: dict[str, Any] = field(default_factory=dict)
    """What parts of pages keep from one run to the next while this project is open."""
    token: str = field(default_factory=lambda: secrets.token_hex(4))
    epoch: int = 0
    """Counts the times that another tab changed the picture. What was drawn on an earlier one is refused."""
    lock: threading.RLock = field(default_factory=threading.RLock)
    _selection: tuple[str, int, int] | None = None
    _hidden_change: Change | None = None

    @property
    def project(self) -> Project:
        return self.editor.project

    @cached_property
    def answers(self) -> Answers:
        return Answers(self.library.jobs, self.editor)

    @property
    def chosen_line(self) -> int | None:
        """The index of the line that is selected on every page, until a deletion renumbers the lines."""
        if self._selection:
            vpn_id, lines, index = self._selection
            if vpn_id == self.project.vpn_id and index < lines <= len(self.project.vpn.demands):
                return index
        return None

    def choose_line(self, index: int | None) -> None:
        self._selection = (
            None if index is None else (self.project.vpn_id, len(self.project.vpn.demands), index)
        )

    @property
    def shows_change(self) -> bool:
        """Whether the picture marks the lines that moved. Hiding one change does not hide the next."""
        return self._hidden_change is None or self._hidden_change != self.answers.change()

    def show_change(self, shows: bool) -> None:
        self._hidden_change = None if shows else self.answers.change()

    def place_cut(self, centre: tuple[float, float] | None) -> None:
        self.cut, self.failure = centre, None

    def refresh(self) -> None:
        before = self.project
        if self.editor.refresh():
            self.epoch += not self.project.looks_like(before)
            self.tell("This project was changed in another tab. You now see the latest version.")

    def edit(self, edit: Edit) -> bool:
        """Apply `edit` to the latest version of the project. If that fails, the user is told or asked."""
        with self.reporting_errors():
            self.refresh()
            self.editor.apply(lambda project: site_edits.following(project, edit(project)))
            return True
        return False

    def editing(self, edit: Edit) -> Callable[[], None]:
        """`edit` as a button's callback."""

        def callback() -> None:
            self.edit(edit)

        return callback

    def undo(self) -> None:
        with self.reporting_errors():
            self.editor.undo()

    def set_rules(self, index: int, demand: Demand, **rules: Any) -> bool:
        return self.edit(lambda p: vpn_edits.set_rules(p, index, demand.source, demand.target, **rules))

    def remembered(self, name: str, inputs: object, work_out: Callable[[], T]) -> T:
        """The value of `work_out`, which is called again only once the problem or `inputs` change."""
        key = self.project.problem(), inputs
        kept: tuple[object, T] | None = self.memory.get(name)
        if kept is None or kept[0] != key:
            kept = self.memory[name] = key, work_out()
        return kept[1]

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.notices.append(Notice(text, is_error))

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except LossError as loss:
            self.question = Question(loss, self.editor.revision)
        except (InputError, StoreError) as error:
            self.tell(str(error), is_error=True)

    def start(self, make_job: Callable[[str, Project], Job]) -> None:
        with self.reporting_errors():
            self.refresh()
            job = make_job(self.editor.id, self.project)
            self.library.jobs.submit(job)
            give_a_moment(job)

    def solve(self) -> None:
        with self.reporting_errors():
            self.refresh()
            give_a_moment(self.answers.solve())

    def keep_solved(self) -> None:
        with self.reporting_errors():
            with self.lock:
                job = self.answers.keep_solved()
            give_a_moment(job)
            give_a_moment(self.answers.find_remedies())


def give_a_moment(job: Job | None) -> None:
    """Most jobs end at once, and then the page need not show them running first."""
    if job and warm_up.is_ready():
        job.done.wait(_QUICK_JOB_SECONDS)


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
