"""The runs of a project as it is now, and the solve that keeps its answer up to date."""

import threading
from collections import deque
from dataclasses import replace

from mcdpp.model import Route
from mcdpp.workspace.background.jobs import Job, Jobs
from mcdpp.workspace.background.runs import ALL_VPNS, Run, slot
from mcdpp.workspace.background.tasks import (
    BASELINE,
    BATCH,
    CAPS,
    DETOUR,
    LEAST_SHARED,
    MODES,
    REMEDIES,
    SOLVE,
    WHAT_IF,
    remedies_job,
    solve_job,
)
from mcdpp.workspace.editor import Editor
from mcdpp.workspace.history.baseline import routes_today
from mcdpp.workspace.history.changes import Change, change_between
from mcdpp.workspace.project import Project

_ANSWERS_KEPT = 8
_FOLLOW_UPS = (LEAST_SHARED, REMEDIES, DETOUR, WHAT_IF)


def is_current(run: Run, project: Project, purpose: str = SOLVE) -> bool:
    """Whether `run` is about this network, VPN and promise, but for a term that its purpose varies."""
    promise, asked = project.settings.promise, run.settings.promise
    if purpose in MODES:
        asked = replace(asked, disjoint=promise.disjoint)
    elif purpose == CAPS:
        asked = replace(asked, at_most=promise.at_most)
    problem = project.all_problems() if purpose == BATCH else project.problem()
    return (run.problem, asked) == (problem, promise)


class Answers:
    """For the VPN that `editor` shows."""

    def __init__(self, jobs: Jobs, editor: Editor) -> None:
        self._jobs, self._editor = jobs, editor
        self._recent: deque[Run] = deque(maxlen=_ANSWERS_KEPT)
        self._lock = threading.RLock()

    def job(self, purpose: str = SOLVE) -> Job | None:
        return self._jobs.job(self._editor.id, self._slot(purpose))

    def stop(self, purpose: str = SOLVE) -> None:
        self._jobs.stop(self._editor.id, self._slot(purpose))

    def is_working_on(self, *purposes: str) -> bool:
        return any(job and job.run.is_active for job in map(self.job, purposes))

    def latest(self, purpose: str = SOLVE) -> Run | None:
        """It may be out of date."""
        return self._jobs.run(self._editor.id, self._slot(purpose))

    def current(self, purpose: str = SOLVE) -> Run | None:
        run = self.latest(purpose)
        shows = run and (run.state == "damaged" or is_current(run, self._editor.project, purpose))
        return run if shows else None

    def routing(self) -> Run | None:
        """The current solve; where that found no routing to exist, the least-shared one if there is one."""
        solve = self.current()
        compromise = self.current(LEAST_SHARED) if solve and solve.is_infeasible else None
        return compromise if compromise and compromise.routes else solve

    def last_routes(self) -> tuple[Route, ...]:
        """Of the last solve that ended with any. One that a newer edit cut short was no answer."""
        run = self.latest()
        return () if run is None else run.routes if run.routes and not run.is_active else run.before

    def change(self) -> Change | None:
        """Of the current routing: since the baseline if there is one, and else since the answer before."""
        run, baseline = self.routing(), self.latest(BASELINE)
        if not (run and run.routes):
            return None
        earlier = self._before()
        if baseline and baseline.basis:
            earlier = routes_today(baseline, baseline.basis.names_in(self._editor.project.network))
        return change_between(earlier, run.routes) if earlier else None

    def put(self, purpose: str, run: Run | None) -> None:
        self._jobs.put(self._editor.id, self._slot(purpose), run)

    def solve(self) -> Job:
        with self._lock:
            project, latest = self._editor.project, self.latest()
            job = solve_job(self._editor.id, project, project.settings, before=self.last_routes())
            if latest and latest.routes and is_current(latest, project):
                # Solving the same again does not make the last edit's change vanish.
                job.run = replace(job.run, before=latest.before)
            self._jobs.submit(job)
            return job

    def keep_solved(self) -> Job | None:
        """Brings the answer up to date, unless that is switched off. Returns the job, if it took one."""
        with self._lock:
            project, latest = self._editor.project, self.latest()
            if self.current():
                return None
            if latest and latest.is_proved:
                self._recent.appendleft(latest)
            for purpose in _FOLLOW_UPS if project.solves_at_once else ():
                if self.is_working_on(purpose) and not self.current(purpose):
                    self.stop(purpose)
            # An undo brings back the very routes, and a long proof is not done twice.
            known = (
                run for run in (self.latest(BASELINE), *self._recent) if run and is_current(run, project)
            )
            if run := next(known, None):
                self.put(SOLVE, replace(run, before=self.last_routes(), basis=None))
                return None
            if not project.vpn.demands:
                self.stop()
            return self.solve() if project.solves_at_once and project.vpn.demands else None

    def find_remedies(self) -> Job | None:
        """Once a solve has found that no routing exists. Returns the job, if one was begun."""
        with self._lock:
            solve = self.current()
            if not (solve and solve.is_infeasible) or self.current(REMEDIES):
                return None
            job = remedies_job(self._editor.id, self._editor.project)
            self._jobs.submit(job)
            return job

    def _before(self) -> tuple[Route, ...]:
        solve = self.latest()
        return solve.before if solve else ()

    def _slot(self, purpose: str) -> str:
        return slot(ALL_VPNS if purpose == BATCH else self._editor.project.vpn_id, purpose)
