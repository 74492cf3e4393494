"""Every kind of job, from its start to the project file; and what version 1 stored of them."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import msgspec
import pytest

from mcdpp import Demand, InputError, Vpn
from mcdpp.model import Promise
from mcdpp.samples import list_samples
from mcdpp.workspace.background import tasks
from mcdpp.workspace.background.runs import ALL_VPNS, vpn_id_of
from mcdpp.workspace.edits.network_edits import change_link, set_node_service
from mcdpp.workspace.library import Library
from mcdpp.workspace.project import new_project
from mcdpp.workspace.storage.project_file import read_project
from tests.analysis.support import local_cluster

VERSION_1 = Path(__file__).with_name("version_1")


def store_every_answer(library):
    """Stores a project with every kind of rule and of run, and returns its id."""
    network, _ = next(sample for sample in list_samples() if sample.key == "river").load()
    line = Demand("Bank", "Data Centre")
    pinned = replace(line, pinned=("L1", "L3", "L5", "L7", "L9"))
    ruled = replace(line, avoid_nodes=("Weir",), avoid_links=("L17",), max_hops=6, max_length=2000)
    project = new_project("Köln =1+1", network, [Vpn([pinned, ruled], "Two"), Vpn([line] * 3, "Three")])
    project = change_link(set_node_service(project, "Lock", False), "L18", in_service=False, length=7.5)
    project_id = library.store.create(project)
    apart, crowded = replace(project.settings, promise=Promise(srlg=True)), replace(project, vpn_id="2")

    def run(job):
        library.jobs.submit(job)
        assert job.done.wait(600)
        return job.run

    today = run(tasks.solve_job(project_id, project, project.settings, "edge")).routes
    result = run(tasks.solve_job(project_id, project, apart)).result
    run(tasks.bounds_job(project_id, project, apart))
    run(tasks.what_if_job(project_id, project, result))
    run(tasks.audit_job(project_id, replace(project, settings=apart), today))
    run(tasks.solve_job(project_id, crowded, apart))
    run(tasks.least_shared_job(project_id, crowded, apart))
    run(tasks.batch_job(project_id, project))
    return project_id


def assert_every_answer(library, project_id):
    project, _ = library.store.load(project_id)
    runs = {slot: library.jobs.run(project_id, slot) for slot in library.store.slots(project_id)}
    for slot, run in runs.items():
        vpn_id = vpn_id_of(slot)
        assert run.problem == (project.all_problems() if vpn_id == ALL_VPNS else project.problem(vpn_id))
    solved = runs["1/solve"]
    assert (runs["1/edge"].result.cost, solved.result.cost) == (1830, 2040)
    assert solved.routes_at(len(solved.incumbents) - 1) == solved.routes
    assert 1830 <= runs["1/bounds"].bounds.lp.value <= 2040
    assert len(runs["1/what-if"].what_if.outages) == 10
    assert [item.name for item in runs["1/audit"].audit.shared] == ["Bridge duct"]
    assert runs["2/solve"].result.explanation.kind == "site"
    assert runs["2/least-shared"].compromise.shared
    assert [quote.cost for quote in runs["*/batch"].batch.quotes] == [1830, None]


@pytest.fixture(scope="module")
def answered(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("answers"))
    return library, store_every_answer(library)


def test_every_answer_is_saved_and_survives_a_project_file(answered):
    library, project_id = answered
    assert_every_answer(library, project_id)
    content = library.download(project_id)
    assert library.download(library.upload(content, "a.json")) == content


@pytest.mark.parametrize(("slot", "answer"), [("1/audit", "audit"), ("2/least-shared", "compromise")])
def test_a_project_file_that_hides_what_routes_share_is_refused(answered, slot, answer):
    library, project_id = answered
    document = json.loads(library.download(project_id))
    document["runs"][slot][answer]["shared"] = []
    with pytest.raises(InputError, match="do not share what it lists"):
        read_project(json.dumps(document).encode(), "a.json")


def test_a_damaged_run_spares_its_project_and_the_other_runs(answered):
    library, project_id = answered
    copy = library.duplicate(project_id)
    with closing(sqlite3.connect(library.store.path)) as db, db:
        db.execute("UPDATE runs SET body = x'7b' WHERE project = ? AND slot = '1/solve'", (copy,))
    assert library.jobs.run(copy, "1/solve").state == "damaged"
    _, runs = read_project(library.download(copy), "a.json")
    assert runs.keys() == set(library.store.slots(project_id)) - {"1/solve"}


def test_a_batch_goes_to_the_dask_cluster_that_the_server_names(answered, monkeypatch, tmp_path):
    library, project_id = answered
    job = tasks.batch_job(project_id, library.store.load(project_id)[0])
    with local_cluster(tmp_path) as cluster:
        monkeypatch.setenv(tasks.SCHEDULER_VARIABLE, cluster.scheduler_address)
        batch = job.task(600, job.report, job.stop)
        assert cluster.scheduler.n_tasks == 2
    assert [quote.cost for quote in batch.quotes] == [1830, None]


def holds(today, stored):
    """Whether all that was stored is still there. A later version may add fields."""
    if isinstance(stored, dict):
        if promise := today.get("promise"):
            today = today | promise | {"mode": promise["disjoint"]}
        return all(key in today and holds(today[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(today) == len(stored) and all(map(holds, today, stored))
    return today == stored


def test_what_version_1_stored_opens_whole_and_is_not_out_of_date(tmp_path):
    shutil.copy(VERSION_1 / "projects.sqlite3", tmp_path)
    library, content = Library(tmp_path), (VERSION_1 / "river.mcdpp.json").read_bytes()
    library.upload(content, "river.mcdpp.json")
    stored = {part: msgspec.json.decode(content)[part] for part in ("project", "runs")}
    assert len(library.store.summaries()) == 2
    for summary in library.store.summaries():
        assert_every_answer(library, summary.id)
        assert holds(msgspec.json.decode(library.download(summary.id)), stored)
