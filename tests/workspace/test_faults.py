"""The store under a killed process and a full disk."""

import subprocess
import sys
import time
from concurrent.futures import Future
from dataclasses import replace

import pytest

from benchmarks.catalogue import layered_grid
from mcdpp.paths import app_root
from mcdpp.solver import warm_up
from mcdpp.solver.first_start import compiling, kernel_cache
from mcdpp.solver.kernels import jit
from mcdpp.workspace.background.tasks import solve_job
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import Project, new_project
from mcdpp.workspace.storage.store import Store, StoreError
from tests.workspace.examples import triangle

SAVE_FOREVER = """
import dataclasses, pathlib, sys
from mcdpp.workspace.storage.store import Store
store = Store(pathlib.Path(sys.argv[1]))
project, revision = store.load(sys.argv[2])
while True:
    revision = store.save(sys.argv[2], dataclasses.replace(project, name="x" * (revision + 1)), revision)
"""


def large_project():
    network, vpn = layered_grid(30, 2, 5, seed=0)
    return new_project("x", network, [vpn])


def test_a_kill_during_a_save_leaves_a_whole_project(tmp_path):
    project = large_project()
    project_id, journal = Store(tmp_path).create(project), tmp_path / "projects.sqlite3-journal"
    for _ in range(20):
        with subprocess.Popen(
            [sys.executable, "-c", SAVE_FOREVER, tmp_path, project_id], cwd=app_root()
        ) as saver:
            while not journal.exists() and saver.poll() is None:
                time.sleep(0)
            saver.kill()
        cut_off = journal.exists() and journal.stat().st_size > 0
        loaded, revision = Store(tmp_path).load(project_id)
        assert loaded == replace(project, name="x" * revision)
        if cut_off:
            return
        journal.unlink(missing_ok=True)
    pytest.fail("No kill fell within a save.")


def test_a_full_disk_is_named_and_loses_nothing(tmp_path):
    store, small = Store(tmp_path), Project("Small")
    project_id = store.create(small)
    # Past this limit SQLite fails just as it does on a full disk.
    store._connection.execute("PRAGMA max_page_count = 1")
    with pytest.raises(StoreError, match="disk is full"):
        store.save(project_id, large_project(), 1)
    assert Store(tmp_path).load(project_id) == (small, 1)


def test_a_solver_that_failed_to_start_is_tried_again(tmp_path, monkeypatch):
    def fail_at_first(_):
        if not states:
            raise MemoryError

    monkeypatch.setattr(compiling, "compile_kernels", fail_at_first)
    monkeypatch.setattr(warm_up, "_outcome", Future())
    monkeypatch.setattr(jit, "COMPILED", {})
    monkeypatch.setattr(kernel_cache, "is_whole", lambda: True)
    library = Library(tmp_path)
    project_id, states = library.store.create(project := triangle()), []
    for _ in range(2):
        library.jobs.submit(job := solve_job(project_id, project, project.settings))
        assert job.done.wait(60)
        states.append(job.run.state)
    assert states == ["failed", "finished"] and job.run.result.status == "optimal"
