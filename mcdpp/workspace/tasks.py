"""The jobs that a planner can start on a project."""

import threading
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import get_args

import mcdpp
from mcdpp.model import Bounds, Disjoint, Method, Progress, Result
from mcdpp.solver import warm_up
from mcdpp.workspace.jobs import Job
from mcdpp.workspace.project import Project, Settings
from mcdpp.workspace.runs import Run, slot

MODES: tuple[Disjoint, ...] = get_args(Disjoint)
METHODS: tuple[Method, ...] = get_args(Method)
BOUNDS = "bounds"
COMPARED = (*MODES, BOUNDS, *METHODS)
"""The purposes of a comparison's runs, in the order in which they run."""


def solve_job(project_id: str, project: Project, settings: Settings, purpose: str = "solve") -> Job:
    def task(time_limit: float, report: Callable[[Progress], None], stop: threading.Event) -> Result:
        arguments = asdict(replace(settings, time_limit=time_limit))
        return mcdpp.solve(project.network, project.vpn, **arguments, on_progress=report, stop=stop)

    return Job(project_id, slot(project.vpn_id, purpose), Run(project.problem(), settings), task)


def bounds_job(project_id: str, project: Project, settings: Settings) -> Job:
    def task(time_limit: float, _: Callable[[Progress], None], stop: threading.Event) -> Bounds:
        warm_up.wait(stop)
        timer = threading.Timer(time_limit, stop.set)
        timer.daemon = True
        timer.start()
        try:
            return mcdpp.lower_bounds(project.network, project.vpn, settings.disjoint, stop=stop)
        finally:
            timer.cancel()

    return Job(project_id, slot(project.vpn_id, BOUNDS), Run(project.problem(), settings), task)


def comparison_jobs(project_id: str, project: Project, time_limit: float) -> list[Job]:
    """Both modes by the default method; then the bounds and every method in the project's own mode."""
    base = replace(project.settings, method="auto", gap_percent=0.0, time_limit=time_limit)
    jobs = [
        *(solve_job(project_id, project, replace(base, disjoint=mode), mode) for mode in MODES),
        bounds_job(project_id, project, base),
        *(solve_job(project_id, project, replace(base, method=method), method) for method in METHODS),
    ]
    return [replace(job, series="compare") for job in jobs]
