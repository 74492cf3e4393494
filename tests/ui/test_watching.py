"""When a page that follows a job is redrawn, and how much of it."""

import time
from dataclasses import replace

import pytest

from mcdpp import Progress
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets import watching
from mcdpp.ui.widgets.watching import Watch, refresh_seconds, routing_news
from mcdpp.workspace.background.jobs import Job
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.library import Library
from tests.workspace.examples import DETOUR, DIRECT, triangle


class WholePageError(Exception):
    """Stands for Streamlit's rerun, which also ends the script."""


@pytest.fixture
def session(tmp_path):
    library = Library(tmp_path)
    return Session(library, Editor(library.store, library.store.create(triangle())))


@pytest.fixture
def job(session, monkeypatch):
    run = Run(session.project.problem(), session.project.settings, "running")
    job = Job(session.editor.id, "1/solve", run, task=None)
    monkeypatch.setattr(session.answers, "job", lambda _purpose: job)
    return job


@pytest.fixture
def timers(monkeypatch):
    """Each fragment's interval and function."""

    def fragment(run_every):
        return lambda view: made.append((run_every, view)) or view

    def rerun():
        raise WholePageError

    made = []
    monkeypatch.setattr(watching.st, "fragment", fragment)
    monkeypatch.setattr(watching.st, "rerun", rerun)
    return made


def test_each_better_routing_is_news_but_a_better_bound_is_not(session, monkeypatch):
    def news(run):
        monkeypatch.setattr(session.answers, "routing", lambda: run)
        return routing_news(session)

    monkeypatch.setattr("mcdpp.solver.warm_up.is_ready", lambda: True)
    waiting = Run(session.project.problem(), session.project.settings)
    running = replace(waiting, state="running")
    first = running.advanced(Progress(0.1, 0.5, 5.0, (DETOUR,)))
    better = first.advanced(Progress(0.2, 0.5, 1.0, (DIRECT,)))
    assert len({news(run) for run in (waiting, running, first, better)}) == 4
    assert news(first.advanced(Progress(0.2, 0.9, 5.0, (DETOUR,)))) == news(first)


def test_news_that_comes_while_the_page_is_drawn_lets_it_finish_and_is_not_missed(session, job, timers):
    found, drawn = [], []
    watch = Watch(session, ("solve",), True, lambda: len(found))
    found.append(DIRECT)
    watch.show(lambda: drawn.append(len(found)))
    [(seconds, tick)] = timers
    assert (seconds, drawn) == (0.4, [1])
    with pytest.raises(WholePageError):
        tick()


def test_without_news_only_the_watched_part_is_redrawn_until_the_job_ends(session, job, timers):
    drawn = []
    Watch(session, ("solve",), True).show(lambda: drawn.append(job.run.state))
    [(_, tick)] = timers
    tick()
    job.run = replace(job.run, state="finished")
    with pytest.raises(WholePageError):
        tick()
    assert drawn == ["running", "running"]


@pytest.mark.parametrize(
    ("projects", "age", "is_stopped", "seconds"),
    [(1, 600, False, 0.4), (2, 1, False, 0.4), (2, 4, False, 1.5), (2, 9, False, 4), (2, 600, True, 0.4)],
)
def test_only_a_long_job_among_others_is_redrawn_less_often(
    session, job, monkeypatch, projects, age, is_stopped, seconds
):
    monkeypatch.setattr(session.library.jobs, "running_projects", lambda: projects)
    job.run = replace(job.run, started_at=time.time() - age)
    if is_stopped:
        job.stop.set()
    assert refresh_seconds(session, ("solve",)) == seconds


def test_the_timer_is_set_anew_when_the_other_jobs_end(session, job, timers, monkeypatch):
    monkeypatch.setattr(session.library.jobs, "running_projects", lambda: 2)
    job.run = replace(job.run, started_at=time.time() - 60)
    Watch(session, ("solve",), True).show(lambda: None)
    [(seconds, tick)] = timers
    assert seconds == 4
    monkeypatch.setattr(session.library.jobs, "running_projects", lambda: 1)
    with pytest.raises(WholePageError):
        tick()
