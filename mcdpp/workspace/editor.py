"""A project as one browser tab has it open: each change is saved at once, and can be undone."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from mcdpp.workspace.background.runs import ALL_VPNS, Run, vpn_id_of
from mcdpp.workspace.history.renaming import Renaming
from mcdpp.workspace.project import Project, with_promise
from mcdpp.workspace.storage.store import DamagedError, Store

Edit = Callable[[Project], Project]

UNDO_STEPS = 100


class Editor:
    def __init__(self, store: Store, project_id: str) -> None:
        self.id = project_id
        self.project, self.revision = store.load(project_id)
        self._store = store
        self._lock = threading.RLock()
        self._past: deque[Project] = deque(maxlen=UNDO_STEPS)
        self._future: deque[Project] = deque()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def refresh(self) -> bool:
        """Take over what another tab has saved, and say whether there was anything."""
        with self._lock:
            if self._store.revision(self.id) == self.revision:
                return False
            self.project, self.revision = self._store.load(self.id)
            # An undo would now take the other tab's work with it.
            self._past.clear()
            self._future.clear()
            return True

    def apply(self, edit: Edit) -> None:
        """Save the edited project. If the edit or the save raises, nothing has changed."""
        with self._lock:
            before = self.project
            self._save(edit(before))
            if _undoable(self.project) != _undoable(before):
                self._past.append(before)
                self._future.clear()

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def _step(self, source: deque[Project], target: deque[Project]) -> None:
        with self._lock:
            if source:
                before = self.project
                kept = {
                    name: getattr(before, name) for name in ("name", "settings", "solves_at_once", "offering")
                }
                self._save(with_promise(replace(source[-1], **kept), source[-1].settings.promise))
                source.pop()
                target.append(before)

    def _save(self, project: Project) -> None:
        if project != self.project:
            self.revision = self._store.save(self.id, project, self.revision, self._renamed_runs(project))
            self.project = project

    def _renamed_runs(self, project: Project) -> dict[str, Run]:
        renaming, runs = Renaming.between(self.project, project), {}
        for slot in self._store.slots(self.id) if renaming else ():
            with contextlib.suppress(DamagedError):
                run, vpn_id = self._store.run(self.id, slot), vpn_id_of(slot)
                if renaming and run and not run.is_active and vpn_id in (*project.vpns, ALL_VPNS):
                    runs[slot] = renaming.carried(run, vpn_id)
        return runs


def _undoable(project: Project) -> tuple[object, ...]:
    return project.network, project.vpns, project.settings.promise
