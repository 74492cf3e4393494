"""What one browser tab holds: its open project, and what the user has picked or must be told."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import streamlit as st

from mcdpp.model import Demand, InputError, Thing
from mcdpp.workspace.editor import Edit, Editor
from mcdpp.workspace.edits import vpn_edits
from mcdpp.workspace.edits.losses import LossError
from mcdpp.workspace.jobs import Job
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import Project
from mcdpp.workspace.runs import ALL_VPNS, Run, slot
from mcdpp.workspace.store import StoreError, data_folder
from mcdpp.workspace.tasks import BATCH, LEAST_SHARED

T = TypeVar("T")

_QUICK_JOB_SECONDS = 0.3


@dataclass(frozen=True)
class Notice:
    text: str
    is_error: bool = False


@dataclass(frozen=True)
class Question:
    """An edit that waits for the user's consent, and the revision that it was made on."""

    loss: LossError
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
    failure: Thing | None = None
    chosen_group: str | None = None
    chosen_demand: int = 0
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

    @property
    def demand_index(self) -> int:
        """Of the demand whose rules are shown."""
        return self.chosen_demand if self.chosen_demand < len(self.project.vpn.demands) else 0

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
            # Most jobs end at once, and then the page need not show them running first.
            job.done.wait(_QUICK_JOB_SECONDS)

    def stop(self, purpose: str = "solve") -> None:
        self.library.jobs.stop(self.editor.id, self._slot(purpose))

    def job(self, purpose: str = "solve") -> Job | None:
        return self.library.jobs.job(self.editor.id, self._slot(purpose))

    def is_working_on(self, *purposes: str) -> bool:
        return any(job and job.run.is_active for job in map(self.job, purposes))

    def run(self, purpose: str = "solve") -> Run | None:
        """The latest run for the VPN shown, which may be out of date."""
        return self.library.jobs.run(self.editor.id, self._slot(purpose))

    def current_run(self, purpose: str = "solve") -> Run | None:
        """The latest run, if it is about the network and VPN as they are now."""
        run = self.run(purpose)
        problem = self.project.all_problems() if purpose == BATCH else self.project.problem()
        return run if run and (run.problem == problem or run.state == "damaged") else None

    def least_shared_run(self, solve: Run | None) -> Run | None:
        """The search for the next best thing, if it answers this solve's "infeasible"."""
        run = self.current_run(LEAST_SHARED)
        return (
            run
            if run and solve and solve.is_infeasible and run.settings.promise == solve.settings.promise
            else None
        )

    def routing_run(self) -> Run | None:
        """The current solve; where that found no routing to exist, the least-shared one if there is one."""
        solve = self.current_run()
        compromise = self.least_shared_run(solve)
        return compromise if compromise and compromise.routes else solve

    def _slot(self, purpose: str) -> str:
        return slot(ALL_VPNS if purpose == BATCH else self.project.vpn_id, purpose)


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
