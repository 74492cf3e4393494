"""The jobs that a planner can start on a project."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import Any, get_args

from mcdpp import analysis
from mcdpp.analysis import Audit, Batch, Compromise, CostByCap, Remedies, WhatIf
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.model import Bounds, Disjoint, Method, Result, Route
from mcdpp.solver import find_bounds, warm_up
from mcdpp.workspace.background.jobs import Job, Report
from mcdpp.workspace.background.runs import ALL_VPNS, Run, Steps, slot
from mcdpp.workspace.history.changes import earlier_routes
from mcdpp.workspace.project import Project, Settings

SCHEDULER_VARIABLE = "MCDPP_SCHEDULER"
"""Names a Dask scheduler. Whoever runs the server sets it, so a visitor cannot make the server call out."""

SOLVE, BASELINE, LEAST_SHARED, REMEDIES = "solve", "baseline", "least-shared", "remedies"
AUDIT, WHAT_IF, DETOUR, BATCH, CAPS = "audit", "what-if", "detour", "batch", "caps"
MODES: tuple[Disjoint, ...] = get_args(Disjoint)
METHODS: tuple[Method, ...] = get_args(Method)
BOUNDS = "bounds"
COMPARED = (*MODES, BOUNDS, *METHODS)
"""The purposes of a comparison's runs, in the order in which they run."""

_REMEDY_SECONDS = 10.0


def solve_job(
    project_id: str,
    project: Project,
    settings: Settings,
    purpose: str = SOLVE,
    before: tuple[Route, ...] = (),
) -> Job:
    """Of equally cheap routings it takes one that moves the fewest lines from where they ran `before`."""

    def task(time_limit: float, report: Report, stop: threading.Event) -> Result:
        arguments = vars(replace(settings, time_limit=time_limit))
        prefer = earlier_routes(project.vpn.demands, before) if before else ()
        return analysis.solve_explained(
            project.network, project.vpn, **arguments, prefer=prefer, on_progress=report, stop=stop
        )

    run = Run(project.problem(), settings, before=before)
    return Job(project_id, slot(project.vpn_id, purpose), run, task)


def bounds_job(project_id: str, project: Project, settings: Settings) -> Job:
    def task(time_limit: float, _: Report, stop: threading.Event) -> Bounds:
        with _stopping_after(time_limit, stop):
            return find_bounds(project.network, project.vpn, settings.promise, stop=stop)

    return Job(project_id, slot(project.vpn_id, BOUNDS), Run(project.problem(), settings), task)


def comparison_jobs(project_id: str, project: Project, time_limit: float) -> list[Job]:
    """Both modes by the default method; then the bounds and every method in the project's own mode."""
    base = replace(project.settings, method="auto", gap_percent=0.0, time_limit=time_limit)
    jobs = [
        *(
            solve_job(project_id, project, replace(base, promise=replace(base.promise, disjoint=mode)), mode)
            for mode in MODES
        ),
        bounds_job(project_id, project, base),
        *(solve_job(project_id, project, replace(base, method=method), method) for method in METHODS),
    ]
    return [replace(job, series="compare") for job in jobs]


def least_shared_job(project_id: str, project: Project, settings: Settings) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> Compromise:
        report(Steps())
        network, vpn = project.network, project.vpn
        return analysis.find_least_shared(network, vpn, settings.promise, time_limit=time_limit, stop=stop)

    return Job(project_id, slot(project.vpn_id, LEAST_SHARED), Run(project.problem(), settings), task)


def remedies_job(project_id: str, project: Project) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> Remedies:
        report(Steps())
        seconds, promise = min(time_limit, _REMEDY_SECONDS), project.settings.promise
        return analysis.find_remedies(project.network, project.vpn, promise, time_limit=seconds, stop=stop)

    return Job(project_id, slot(project.vpn_id, REMEDIES), Run(project.problem(), project.settings), task)


def caps_job(project_id: str, project: Project) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> CostByCap:
        report(Steps())
        with _stopping_after(time_limit, stop):
            return analysis.cost_by_cap(
                project.network,
                project.vpn,
                project.settings.promise,
                time_limit=min(time_limit, DEFAULT_TIME_LIMIT),
                on_progress=lambda done, total: report(Steps(done, total)),
                stop=stop,
            )

    run = Run(project.problem(), project.settings)
    return Job(project_id, slot(project.vpn_id, CAPS), run, task, series=CAPS)


def detour_job(project_id: str, project: Project, routes: tuple[Route, ...], link_id: str) -> Job:
    """The routing without one link, as near to `routes` as its cost allows."""
    without = replace(project, network=project.network.out_of_service([link_id]))
    settings = Settings(project.settings.promise, time_limit=DEFAULT_TIME_LIMIT)
    job = solve_job(project_id, without, settings, DETOUR, routes)
    return replace(job, run=replace(job.run, problem=project.problem(), without=link_id))


def audit_job(project_id: str, project: Project, routes: tuple[Route, ...]) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> Audit:
        report(Steps())
        promise = project.settings.promise
        return analysis.audit_routes(
            project.network, routes, project.vpn, promise, time_limit=time_limit, stop=stop
        )

    run = Run(project.problem(), project.settings, subject=routes)
    return Job(project_id, slot(project.vpn_id, AUDIT), run, task)


def what_if_job(project_id: str, project: Project, result: Result) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> WhatIf:
        with _many_solves(time_limit, report, stop) as arguments:
            return analysis.what_if(project.network, project.vpn, result, **arguments)

    settings = replace(project.settings, promise=result.promise)
    run = Run(project.problem(), settings, subject=result.routes)
    return Job(project_id, slot(project.vpn_id, WHAT_IF), run, task, series=WHAT_IF)


def batch_job(project_id: str, project: Project) -> Job:
    def task(time_limit: float, report: Report, stop: threading.Event) -> Batch:
        with _many_solves(time_limit, report, stop) as arguments:
            return analysis.solve_batch(
                project.network, project.vpns.values(), project.settings.promise, **arguments
            )

    run = Run(project.all_problems(), project.settings)
    return Job(project_id, slot(ALL_VPNS, BATCH), run, task, series=BATCH)


@contextmanager
def _many_solves(time_limit: float, report: Report, stop: threading.Event) -> Iterator[dict[str, Any]]:
    """The arguments that `what_if` and `batch` share. `time_limit` holds for all their solves together."""
    address = os.environ.get(SCHEDULER_VARIABLE)
    with (
        _stopping_after(time_limit, stop),
        analysis.dask_executor(address) if address else nullcontext() as pool,
    ):
        yield {
            "time_limit": min(time_limit, DEFAULT_TIME_LIMIT),
            "executor": pool,
            "on_progress": lambda done, total: report(Steps(done, total)),
            "stop": stop,
        }


@contextmanager
def _stopping_after(seconds: float, stop: threading.Event) -> Iterator[None]:
    """The time that the compiler takes on a first start does not count."""
    timer = threading.Timer(seconds, stop.set)
    timer.daemon = True
    warm_up.start().add_done_callback(lambda _: timer.start())
    try:
        yield
    finally:
        timer.cancel()
