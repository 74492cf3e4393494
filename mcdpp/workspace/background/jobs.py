"""A bounded queue of background jobs, each in a thread of its own, that save their progress as they go."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from mcdpp.analysis import Tiers
from mcdpp.model import InputError, Progress
from mcdpp.workspace.background import giving_way
from mcdpp.workspace.background.runs import Answer, Run, Steps
from mcdpp.workspace.project import Settings
from mcdpp.workspace.storage.store import DamagedError, Store, StoreError

Report = Callable[[Progress | Steps | Tiers], None]
Task = Callable[[float, Report, threading.Event], Answer]
"""The work of a job, given its time limit, a progress callback and a stop event."""

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    project_id: str
    slot: str
    run: Run
    task: Task
    series: str = ""
    """Jobs of one project and series run one after another, so that their times compare."""
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    on_trial: bool = False
    had_trial: bool = False
    clock_start: float | None = None

    @property
    def seconds(self) -> float:
        """The solver's clock, carried on between its reports."""
        return 0.0 if self.clock_start is None else time.monotonic() - self.clock_start

    def report(self, progress: Progress | Steps | Tiers) -> None:
        if isinstance(progress, Steps):
            self.clock_start = self.clock_start or time.monotonic()
            self.run = replace(self.run, steps=progress)
        elif isinstance(progress, Tiers):
            self.run = replace(self.run, tiers=progress)
        else:
            self.clock_start = time.monotonic() - progress.seconds
            self.run = self.run.advanced(progress)


class Jobs:
    """While all workers are busy, each waiting job gets one short trial: most solves end within it."""

    def __init__(
        self,
        store: Store,
        workers: int = 4,
        capacity: int = 64,
        trial_seconds: float = 2.0,
        save_every: float = 1.0,
    ) -> None:
        self._store = store
        self._workers, self._capacity = workers, capacity
        self._trial_seconds, self._save_every = trial_seconds, save_every
        self._jobs: dict[tuple[str, str], Job] = {}
        self._lock = threading.RLock()

    def submit(self, job: Job) -> None:
        """Queue `job`. It takes the place of any job in the same slot."""
        key = job.project_id, job.slot
        with self._lock:
            if key not in self._jobs and len(self._jobs) >= self._capacity:
                raise InputError(f"{self._capacity} jobs are running or waiting. Try again in a moment.")
            self._store.save_run(*key, job.run)
            if earlier := self._jobs.pop(key, None):
                earlier.stop.set()
            self._jobs[key] = job
            self._dispatch()

    def put(self, project_id: str, slot: str, run: Run | None) -> None:
        """Fill the slot with a run that has ended, or empty it. Any job in it is given up."""
        with self._lock:
            if run:
                self._store.save_run(project_id, slot, run)
            else:
                self._store.delete_run(project_id, slot)
            if earlier := self._jobs.pop((project_id, slot), None):
                earlier.stop.set()
                self._dispatch()

    def job(self, project_id: str, slot: str) -> Job | None:
        with self._lock:
            return self._jobs.get((project_id, slot))

    def run(self, project_id: str, slot: str) -> Run | None:
        """The slot's run: live while its job lasts, and from the store afterwards."""
        with self._lock:
            if job := self._jobs.get((project_id, slot)):
                return job.run
            try:
                stored = self._store.run(project_id, slot)
            except DamagedError:
                return Run("", Settings(), "damaged")
        return stored and stored.cut_off()

    def running_projects(self) -> int:
        with self._lock:
            return len({job.project_id for job in self._jobs.values() if job.run.state == "running"})

    def place_in_line(self, job: Job) -> int:
        with self._lock:
            waiting = [other for other in self._jobs.values() if other.run.state == "queued"]
            return waiting.index(job) + 1 if job in waiting else 0

    def stop(self, project_id: str | None = None, slot: str | None = None) -> None:
        """Stop one job, a project's jobs, or all. Each keeps its best routing."""
        with self._lock:
            for job in list(self._jobs.values()):
                if project_id in (None, job.project_id) and slot in (None, job.slot):
                    job.stop.set()
                    if job.run.state == "queued":
                        job.run = replace(job.run, state="finished")
                        self._retire(job)

    def _dispatch(self) -> None:
        for job in self._jobs.values():
            if job.run.state != "queued":
                continue
            running = [other for other in self._jobs.values() if other.run.state == "running"]
            if job.series and any((o.project_id, o.series) == (job.project_id, job.series) for o in running):
                continue
            trials = sum(other.on_trial for other in running)
            busy = len(running) - trials >= self._workers
            if busy and (trials or job.had_trial or job.series):
                continue
            job.on_trial = busy
            job.run = replace(job.run, state="running", result=None, trace=(), incumbents=())
            threading.Thread(target=self._work, args=(job,), name="mcdpp-job", daemon=True).start()

    def _work(self, job: Job) -> None:
        giving_way.lower_priority()
        self._share_cores()
        limit = job.run.settings.time_limit
        allowed = min(limit, self._trial_seconds) if job.on_trial else limit
        ended = threading.Event()
        threading.Thread(target=self._keep_saving, args=(job, ended), name="mcdpp-save", daemon=True).start()
        try:
            run = self._perform(job, allowed)
        finally:
            ended.set()
        with self._lock:
            if allowed < limit and run.needs_more_time and not job.stop.is_set():
                job.run, job.had_trial, job.clock_start = replace(job.run, state="queued"), True, None
            else:
                job.run = run
                self._retire(job)
            self._dispatch()
        self._share_cores()

    def _share_cores(self) -> None:
        with self._lock:
            giving_way.spare_a_core(is_spared=self.running_projects() > 1)

    @staticmethod
    def _perform(job: Job, time_limit: float) -> Run:
        try:
            outcome = job.task(time_limit, job.report, job.stop)
        except InputError as error:
            return replace(job.run, state="failed", error=str(error))
        except Exception as error:
            _log.exception("A job failed")
            return replace(job.run, state="failed", error=f"{type(error).__name__}: {error}")
        return job.run.finished(outcome)

    def _keep_saving(self, job: Job, ended: threading.Event) -> None:
        saved = None
        while not ended.wait(self._save_every):
            with self._lock:
                if job.run is not saved and self._is_current(job):
                    saved = job.run
                    self._save(job)

    def _retire(self, job: Job) -> None:
        """A result that cannot be saved stays in memory, where it can still be seen and exported."""
        if self._is_current(job):
            if failure := self._save(job):
                job.run = replace(job.run, error=f"This result is not saved. {failure}")
            else:
                del self._jobs[job.project_id, job.slot]
        job.done.set()

    def _is_current(self, job: Job) -> bool:
        return self._jobs.get((job.project_id, job.slot)) is job

    def _save(self, job: Job) -> StoreError | None:
        try:
            self._store.save_run(job.project_id, job.slot, job.run)
        except StoreError as error:
            _log.warning("%s", error)
            return error
        return None
