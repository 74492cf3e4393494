"""Hands many solves to an executor: threads by default, since the solver releases the GIL, or Dask."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

from mcdpp.analysis.many_solves.cluster import run_until_cancelled
from mcdpp.model import Result

DEFAULT_TIME_LIMIT = 60.0
"""Seconds for each solve, so that one hard case cannot hold up a table."""

_POLL_SECONDS = 0.05

Job = Callable[..., Result]
"""A solve that can be pickled, and takes `stop`."""
OnProgress = Callable[[int, int], object]
"""Takes the number of solves that are done, and the number of all."""


@dataclass(frozen=True)
class Skipped:
    """A job that has no result, through no fault of its own."""

    trouble: str = ""
    """What befell the executor; empty after a stop."""


def run_all(
    jobs: Sequence[Job],
    executor: Executor | None,
    on_progress: OnProgress | None,
    stop: threading.Event | None,
) -> list[Result | BaseException | Skipped]:
    """What became of each job. Neither a stop nor a lost executor costs the results that are in."""
    outcomes: list[Result | BaseException | Skipped] = [Skipped()] * len(jobs)
    pending: dict[Future[Result], int] = {}
    halt, stop = threading.Event(), stop or threading.Event()
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(os.cpu_count(), "mcdpp-solve"))
        stack.callback(_abandon, pending, halt)
        # An event cannot leave this process.
        in_process = isinstance(executor, ThreadPoolExecutor)
        for index, job in enumerate(jobs):
            if stop.is_set():
                return outcomes
            task = partial(job, stop=halt) if in_process else partial(run_until_cancelled, job)
            try:
                pending[executor.submit(task)] = index
            except BrokenExecutor as error:
                outcomes[index] = Skipped(str(error))
        if on_progress is not None:
            on_progress(0, len(jobs))
        while pending and not stop.is_set():
            for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                index = pending.pop(future)
                if not future.cancelled():
                    found = future.exception() or future.result()
                    outcomes[index] = Skipped(str(found)) if isinstance(found, BrokenExecutor) else found
                if on_progress is not None:
                    on_progress(len(jobs) - len(pending), len(jobs))
    return outcomes


def _abandon(pending: dict[Future[Result], int], halt: threading.Event) -> None:
    for future in pending:
        future.cancel()
    halt.set()
