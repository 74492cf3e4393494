"""Every job of a project keeps its separation, and its answer survives the project file."""

import threading

import mcdpp
from mcdpp.model import Promise
from mcdpp.workspace.background import tasks
from mcdpp.workspace.project import new_project, with_promise
from mcdpp.workspace.storage.project_file import read_project, write_project
from tests.maps.test_on_the_ground import PAIR, STREET


def finished(job):
    return job.run.finished(job.task(60, lambda _: None, threading.Event()))


def test_each_job_keeps_the_separation():
    project = with_promise(new_project("Street", STREET, [PAIR]), Promise(separation=30))
    solve = finished(tasks.solve_job("p", project, project.settings))
    runs = {
        "1/solve": solve,
        "1/audit": finished(tasks.audit_job("p", project, mcdpp.solve(STREET, PAIR).routes)),
        "1/what-if": finished(tasks.what_if_job("p", project, solve.result)),
        "1/caps": finished(tasks.caps_job("p", project)),
        "1/detour": finished(tasks.detour_job("p", project, solve.routes, "L3")),
        "*/batch": finished(tasks.batch_job("p", project)),
    }
    assert (
        solve.result.cost == runs["*/batch"].batch.quotes[0].cost == runs["1/caps"].caps.steps[0].cost == 40
    )
    assert not runs["1/audit"].audit.passed and runs["1/audit"].audit.optimum.cost == 40
    assert {outage.cost for outage in runs["1/what-if"].what_if.outages} == {41, None}
    assert 10 < runs["1/detour"].result.explanation.pinch.widest <= 11
    assert read_project(write_project(project, runs), "saved") == (project, runs)
