"""The background job that keeps the tiers of a project's offer solved."""

import threading
from dataclasses import replace

from mcdpp.analysis import Tiers, solve_tiers
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.analysis.many_solves.tiers import USUAL_SEPARATION
from mcdpp.workspace.background.answers import is_current
from mcdpp.workspace.background.jobs import Job, Jobs, Report
from mcdpp.workspace.background.runs import Run, slot
from mcdpp.workspace.project import Project, Settings, with_promise

_TIERS = "tiers"


class TierJobs:
    """For the VPN that `project` shows."""

    def __init__(self, jobs: Jobs, project_id: str, project: Project) -> None:
        self._jobs, self._project = jobs, project
        self._place = project_id, slot(project.vpn_id, _TIERS)
        self._problem = _problem_of(project)

    def current(self) -> Run | None:
        run = self._jobs.run(*self._place)
        asked = self._problem, self._project.settings.promise
        return run if run and (run.problem, run.settings.promise) == asked else None

    def keep_solved(self) -> Job | None:
        """Returns the job, if it took one."""
        run = self.current()
        return None if run and run.state != "interrupted" else self.solve()

    def solve(self, seconds_each: float = DEFAULT_TIME_LIMIT) -> Job:
        """The planner's own answer is not solved again, so the offer has the routes of the other pages."""
        project, (project_id, _) = self._project, self._place
        promise = project.settings.promise

        def task(time_limit: float, report: Report, stop: threading.Event) -> Tiers:
            solve = self._jobs.run(project_id, slot(project.vpn_id))
            known = solve.result if solve and is_current(solve, project) else None
            return solve_tiers(
                project.network,
                project.vpn,
                promise,
                time_limit=time_limit,
                known=known,
                on_tiers=report,
                stop=stop,
            )

        job = Job(*self._place, Run(self._problem, Settings(promise, time_limit=seconds_each)), task)
        self._jobs.submit(job)
        return job

    def stop(self) -> None:
        self._jobs.stop(*self._place)


def _problem_of(project: Project) -> str:
    """Drawn courses bring a tier that measures on the ground, whatever the project's own promise."""
    if not any(link.geometry for link in project.network.links):
        return project.problem()
    return with_promise(project, replace(project.settings.promise, separation=USUAL_SEPARATION)).problem()
