import os
import sys
import threading

import pytest

from mcdpp import InputError, Progress, Result
from mcdpp.workspace.background.jobs import Job, Jobs
from mcdpp.workspace.background.runs import MAX_POINTS, Run
from mcdpp.workspace.storage.store import Store, StoreError
from tests.waiting import until
from tests.workspace.examples import DETOUR, DIRECT, triangle


def short(time_limit, report, stop):
    return Result("optimal", 1.0, 1.0, 0.0, "Proved.", (DIRECT,))


def long(time_limit, report, stop):
    report(Progress(0.0, 1.0, 5.0, (DETOUR,)))
    limit = "user" if stop.wait(time_limit) else "time"
    return Result("feasible", 5.0, 1.0, 0.1, "Stopped.", (DETOUR,), stopped_by=limit)


def broken(time_limit, report, stop):
    report(Progress(0.0, 1.0, 5.0, (DETOUR,)))
    raise ZeroDivisionError("boom")


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.fixture
def jobs(store):
    jobs = Jobs(store, workers=2, capacity=4, trial_seconds=0.02, save_every=0.01)
    yield jobs
    jobs.stop()


@pytest.fixture
def submit(store, jobs):
    project = triangle()
    project_id = store.create(project)

    def submit(slot, task, series=""):
        job = Job(project_id, slot, Run(project.problem(), project.settings), task, series)
        jobs.submit(job)
        return job

    return submit


def test_stop_keeps_the_routing_and_the_job_leaves_memory(jobs, submit):
    job = submit("a", long)
    jobs.stop(job.project_id, "a")
    until(job.done.is_set)
    assert jobs.job(job.project_id, "a") is None
    assert jobs.run(job.project_id, "a").routes == (DETOUR,)


def test_after_a_restart_a_running_job_reads_as_interrupted_with_its_routing(store, submit):
    job = submit("a", long)
    until(lambda: store.run(job.project_id, "a").routes)
    run = Jobs(store).run(job.project_id, "a")
    assert (run.state, run.result.status, run.routes) == ("interrupted", "feasible", (DETOUR,))


def test_long_jobs_wait_in_line_but_hold_up_no_short_one(jobs, submit):
    first, _, third = (submit(slot, long) for slot in "abc")
    until(submit("d", short).done.is_set)
    assert (third.run.state, jobs.place_in_line(third)) == ("queued", 1)
    submit("e", long)
    with pytest.raises(InputError, match="4 jobs"):
        submit("f", short)
    jobs.stop(first.project_id, "a")
    until(lambda: third.run.state == "running" and not third.on_trial)


@pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2 or os.nice(0) >= 10,
    reason="Needs Linux, a core to spare and a priority to lower.",
)
def test_jobs_of_several_projects_leave_a_core_to_the_pages(store, jobs, submit):
    cores, threads, project = os.sched_getaffinity(0), [], triangle()

    def noted(*arguments):
        threads.append(threading.get_native_id())
        return long(*arguments)

    def cores_of_first():
        return os.sched_getaffinity(threads[0])

    submit("a", noted)
    until(lambda: threads)
    assert cores_of_first() == cores
    other = Job(store.create(project), "a", Run(project.problem(), project.settings), noted)
    jobs.submit(other)
    until(lambda: len(threads) == 2)
    assert cores_of_first() == os.sched_getaffinity(threads[1]) == cores - {min(cores)}
    assert os.sched_getaffinity(0) == cores
    jobs.stop(other.project_id)
    until(lambda: cores_of_first() == cores)


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does a thread have a priority of its own.")
def test_a_job_gives_way_but_the_server_does_not(jobs, submit):
    def task(*arguments):
        seen.append((os.nice(0), jobs.running_projects()))
        return short(*arguments)

    seen, before = [], os.nice(0)
    until(submit("a", task).done.is_set)
    assert (seen, os.nice(0), jobs.running_projects()) == ([(max(before, 10), 1)], before, 0)


def test_a_series_runs_one_job_at_a_time(jobs, submit):
    first, second = submit("a", long, "compare"), submit("b", short, "compare")
    assert second.run.state == "queued"
    jobs.stop(first.project_id, "a")
    until(second.done.is_set)


def test_a_replaced_job_does_not_overwrite_its_successor(jobs, submit):
    old, new = submit("a", long), submit("a", short)
    until(lambda: old.done.is_set() and new.done.is_set())
    assert jobs.run(new.project_id, "a").result.status == "optimal"


def test_a_solver_exception_is_reported_and_keeps_the_routing(jobs, submit):
    job = submit("a", broken)
    until(job.done.is_set)
    run = jobs.run(job.project_id, "a")
    assert (run.state, run.error, run.routes) == ("failed", "ZeroDivisionError: boom", (DETOUR,))


def test_a_result_that_cannot_be_saved_stays_in_memory(store, jobs, submit, monkeypatch):
    def refuse(*_):
        raise StoreError("The disk is full.")

    job = submit("a", long)
    monkeypatch.setattr(store, "save_run", refuse)
    jobs.stop()
    until(job.done.is_set)
    run = jobs.run(job.project_id, "a")
    assert run.routes == (DETOUR,) and "The disk is full." in run.error


def test_a_long_trace_is_thinned_but_keeps_its_incumbents():
    run, routes = Run("", triangle().settings), (DETOUR,)
    for step in range(2 * MAX_POINTS):
        routes = (DIRECT,) if step == 777 else routes
        run = run.advanced(Progress(step, step / 1e4, routes[0].cost, routes))
    assert len(run.trace) <= MAX_POINTS
    assert next(point.seconds for point in run.trace if point.cost == 1) == 777
    assert [incumbent.cost for incumbent in run.incumbents] == [5, 1]
