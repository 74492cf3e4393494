"""Projects and their runs in SQLite. Each save is one transaction: it happens whole or not at all."""

import os
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar

import msgspec
import platformdirs

from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.migration import VERSION, decode_stored

FOLDER_VARIABLE = "MCDPP_DATA_DIR"

_RUNS_KEPT = 32

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS projects (
    id TEXT PRIMARY KEY, revision INTEGER NOT NULL, name TEXT NOT NULL, saved_at REAL NOT NULL,
    nodes INTEGER NOT NULL, links INTEGER NOT NULL, vpns INTEGER NOT NULL, body BLOB NOT NULL
);
CREATE TABLE IF NOT EXISTS runs (
    project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE, slot TEXT NOT NULL, body BLOB NOT NULL,
    PRIMARY KEY (project, slot)
);
PRAGMA user_version = {VERSION};
COMMIT;
"""

T = TypeVar("T")


class StoreError(Exception):
    """Reading or saving failed, and what was stored is as it was. The message is plain text for a planner."""


class MissingProjectError(StoreError):
    def __init__(self) -> None:
        super().__init__("This project does not exist here. It may have been deleted.")


class DamagedError(StoreError):
    """One project or run cannot be decoded. The rest of the database can."""


class ConflictError(StoreError):
    def __init__(self) -> None:
        super().__init__("This project was changed in another tab, so your last change was not applied.")


@dataclass(frozen=True, slots=True)
class Summary:
    id: str
    name: str
    saved_at: float
    nodes: int
    links: int
    vpns: int


def data_folder() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("mcdpp", appauthor=False)


class Store:
    """Safe to share between threads."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "projects.sqlite3"
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None
        # A page asks for the same runs many times.
        self._decoded_run = lru_cache(_RUNS_KEPT)(partial(self._decode, kind=Run))

    def summaries(self) -> list[Summary]:
        """All projects, the last saved first."""
        with self._transaction() as db:
            query = "SELECT id, name, saved_at, nodes, links, vpns FROM projects ORDER BY saved_at DESC"
            return [Summary(*row) for row in db.execute(query)]

    def create(self, project: Project, runs: Mapping[str, Run] | None = None) -> str:
        project_id = secrets.token_hex(8)
        with self._transaction() as db:
            db.execute("INSERT INTO projects VALUES (?, 1, ?, ?, ?, ?, ?, ?)", (project_id, *_row(project)))
            rows = [(project_id, slot, msgspec.json.encode(run)) for slot, run in (runs or {}).items()]
            db.executemany("INSERT INTO runs VALUES (?, ?, ?)", rows)
        return project_id

    def revision(self, project_id: str) -> int:
        with self._transaction() as db:
            row = db.execute("SELECT revision FROM projects WHERE id = ?", (project_id,)).fetchone()
        if row is None:
            raise MissingProjectError
        return int(row[0])

    def load(self, project_id: str) -> tuple[Project, int]:
        """The project and its revision."""
        with self._transaction() as db:
            row = db.execute("SELECT body, revision FROM projects WHERE id = ?", (project_id,)).fetchone()
        if row is None:
            raise MissingProjectError
        return self._decode(row[0], Project), row[1]

    def save(
        self, project_id: str, project: Project, revision: int, runs: Mapping[str, Run] | None = None
    ) -> int:
        """Replace `revision`, and any `runs` with it. Returns the next, or refuses a stale one."""
        with self._transaction() as db:
            saved = db.execute(
                "UPDATE projects SET revision = revision + 1, name = ?, saved_at = ?, nodes = ?, links = ?,"
                " vpns = ?, body = ? WHERE id = ? AND revision = ?",
                (*_row(project), project_id, revision),
            ).rowcount
            if not saved:
                raise ConflictError
            rows = [(project_id, slot, msgspec.json.encode(run)) for slot, run in (runs or {}).items()]
            db.executemany("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", rows)
        return revision + 1

    def delete(self, project_id: str) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM projects WHERE id = ?", (project_id,))

    def run(self, project_id: str, slot: str) -> Run | None:
        with self._transaction() as db:
            query = "SELECT body FROM runs WHERE project = ? AND slot = ?"
            row = db.execute(query, (project_id, slot)).fetchone()
        return None if row is None else self._decoded_run(row[0])

    def slots(self, project_id: str) -> list[str]:
        with self._transaction() as db:
            query = "SELECT slot FROM runs WHERE project = ? ORDER BY slot"
            return [slot for (slot,) in db.execute(query, (project_id,))]

    def save_run(self, project_id: str, slot: str, run: Run) -> None:
        """Does nothing if the project has been deleted meanwhile."""
        body = msgspec.json.encode(run)
        with self._transaction() as db:
            query = "INSERT OR REPLACE INTO runs SELECT id, ?, ? FROM projects WHERE id = ?"
            db.execute(query, (slot, body, project_id))

    def delete_run(self, project_id: str, slot: str) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM runs WHERE project = ? AND slot = ?", (project_id, slot))

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                self._connection = self._connection or self._connect()
                with self._connection:
                    yield self._connection
            except (sqlite3.Error, OSError) as error:
                raise StoreError(
                    f"The projects in {self.path} could not be read or saved: {error}. Nothing was changed."
                    f" Free some space, restore that file, or set {FOLDER_VARIABLE} to another folder."
                ) from error

    def _connect(self) -> sqlite3.Connection:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        db = sqlite3.connect(self.path, timeout=10, check_same_thread=False)
        try:
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version > VERSION:
                raise StoreError(f"{self.path} was written by a newer version of mcdpp. Upgrade to open it.")
            if version < VERSION:
                db.executescript(_SCHEMA)
            db.execute("PRAGMA foreign_keys = ON")
        except Exception:
            db.close()
            raise
        return db

    def _decode(self, body: bytes, kind: type[T]) -> T:
        try:
            return decode_stored(body, kind)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise DamagedError(f"This project is damaged in {self.path}: {error}.") from error


def _row(project: Project) -> tuple[str, float, int, int, int, bytes]:
    counts = len(project.network.nodes), len(project.network.links), len(project.vpns)
    return project.name, time.time(), *counts, msgspec.json.encode(project)
