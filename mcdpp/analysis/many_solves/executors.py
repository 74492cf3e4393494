"""Hands many solves to an executor: threads by default, since the solver releases the GIL, or Dask."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import partial

from mcdpp.model import InputError, Result

DEFAULT_TIME_LIMIT = 60.0
"""Seconds for each solve, so that one hard case cannot hold up a table."""

_POLL_SECONDS = 0.05
_CONNECT_SECONDS = 10

Job = Callable[..., Result]
"""A solve that can be pickled, and takes `stop`."""
OnProgress = Callable[[int, int], object]
"""Takes the number of solves that are done, and the number of all."""


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """The executor of the Dask cluster whose scheduler is at `address`. Its workers need mcdpp installed."""
    if not address.strip():
        raise InputError("A Dask cluster needs the address of its scheduler.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("Using a cluster needs Dask: pip install 'mcdpp[dask]'.") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at '{address}': {error}") from None
    with client:
        if not client.nthreads():  # type: ignore[no-untyped-call]
            raise InputError(f"The Dask cluster at '{address}' has no workers.")
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]


def run_all(
    jobs: Sequence[Job],
    executor: Executor | None,
    on_progress: OnProgress | None,
    stop: threading.Event | None,
) -> list[Result | BaseException | None]:
    """For each job its result, its error, or None if `stop` came first."""
    outcomes: list[Result | BaseException | None] = [None] * len(jobs)
    pending: dict[Future[Result], int] = {}
    halt = threading.Event()
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(os.cpu_count(), "mcdpp-solve"))
        stack.callback(_abandon, pending, halt)
        # An event cannot leave this process. Elsewhere a solve that has begun runs to its time limit.
        in_process = isinstance(executor, ThreadPoolExecutor)
        for index, job in enumerate(jobs):
            if stop is not None and stop.is_set():
                return outcomes
            pending[executor.submit(partial(job, stop=halt) if in_process else job)] = index
        if on_progress is not None:
            on_progress(0, len(jobs))
        while pending and not (stop is not None and stop.is_set()):
            for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                index = pending.pop(future)
                if not future.cancelled():
                    outcomes[index] = future.exception() or future.result()
                if on_progress is not None:
                    on_progress(len(jobs) - len(pending), len(jobs))
    return outcomes


def _abandon(pending: dict[Future[Result], int], halt: threading.Event) -> None:
    for future in pending:
        future.cancel()
    halt.set()
