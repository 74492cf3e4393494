"""Solves on a Dask cluster, with an end to them when it is lost or the user stops."""

import contextlib
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, InvalidStateError
from typing import Any, TypeVar

from mcdpp.model import InputError

T = TypeVar("T")

_POLL_SECONDS = 0.05
_CHECK_SECONDS = 0.5
_PATIENCE_SECONDS = 10
"""For the scheduler to answer, and for a worker to take the place of the last one."""
_CLOSING_SECONDS = 2
_NO_SCHEDULER = "The connection to the Dask scheduler was lost."


@contextlib.contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """The executor of the Dask cluster whose scheduler is at `address`. Its workers need mcdpp installed."""
    if not address.strip():
        raise InputError("A Dask cluster needs the address of its scheduler.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("Using a cluster needs Dask: pip install 'mcdpp[dask]'.") from None
    try:
        client: Any = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at '{address}': {error}") from None
    executor = _ClusterExecutor(client)
    try:
        if not _count_workers(client):
            raise InputError(f"The Dask cluster at '{address}' has no workers.")
        yield executor
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        _close(client)


def run_until_cancelled(job: Callable[..., T]) -> T:
    """Runs `job` in another process. On a Dask worker it gets a `stop`, set once its task is not wanted."""
    try:
        worker = sys.modules["distributed"].get_worker()
    except (KeyError, ValueError):
        return job()
    task, stop = worker.state.tasks[worker.get_current_task()], threading.Event()

    def watch() -> None:
        # Dask cannot end a thread. It only marks the task, also when the client has died.
        while not stop.wait(_POLL_SECONDS):
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                stop.set()

    threading.Thread(target=watch, name="mcdpp-cancel", daemon=True).start()
    try:
        answer = job(stop=stop)
        if stop.is_set():
            # Dask may want the task again after all, and must not take a solve that was cut short.
            raise sys.modules["distributed"].Reschedule
        return answer
    finally:
        stop.set()


class _ClusterExecutor(Executor):
    """Dask's own executor waits for ever for a cluster that is gone. This one fails with `BrokenExecutor`."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._tasks: dict[Future[Any], Any] = {}
        self._loss = ""
        self._is_closed = False
        self._lock = threading.Lock()
        self._follower = threading.Thread(target=self._follow, name="mcdpp-cluster", daemon=True)
        self._follower.start()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        with self._lock:
            if self._loss or self._client.status != "running":
                raise BrokenExecutor(self._loss or _NO_SCHEDULER)
            if self._is_closed:
                raise RuntimeError("This executor has been shut down.")
            self._tasks[future] = self._client.submit(fn, *args, pure=False, **kwargs)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._is_closed = True
            for future in self._tasks if cancel_futures else ():
                future.cancel()
        if wait:
            self._follower.join()

    def _follow(self) -> None:
        checked = had_workers = time.monotonic()
        while self._tasks or not self._is_closed:
            time.sleep(_POLL_SECONDS)
            with self._lock:
                tasks = list(self._tasks.items())
            for future, task in tasks:
                if self._settle(future, task):
                    task.release()
                    with self._lock:
                        del self._tasks[future]
            if not tasks:
                had_workers = time.monotonic()
            elif not self._loss and time.monotonic() > checked + _CHECK_SECONDS:
                workers, checked = _count_workers(self._client), time.monotonic()
                if workers is None:
                    self._loss = _NO_SCHEDULER
                elif workers:
                    had_workers = checked
                elif checked > had_workers + _PATIENCE_SECONDS:
                    self._loss = "The Dask cluster lost all its workers."

    def _settle(self, future: Future[Any], task: Any) -> bool:
        """Whether `future` is done."""
        from distributed import KilledWorker

        with contextlib.suppress(InvalidStateError):  # It has been cancelled.
            if self._loss:
                future.set_exception(BrokenExecutor(self._loss))
            elif task.done() and not future.cancelled():
                try:
                    value = task.result(_PATIENCE_SECONDS)
                except KilledWorker:
                    future.set_exception(BrokenExecutor("Several Dask workers died during this solve."))
                except CancelledError:
                    future.set_exception(BrokenExecutor(_NO_SCHEDULER))
                except Exception as error:
                    # A result that cannot be fetched is worked out again, or the cluster is found lost.
                    if task.status == "error" or not isinstance(error, OSError):
                        future.set_exception(error)
                else:
                    future.set_result(value)
        if (is_done := future.done()) and future.cancelled():
            future.set_running_or_notify_cancel()
        return is_done


def _close(client: Any) -> None:
    """Dask would log a traceback for the attempt to reconnect that this ends."""
    log, silence = logging.getLogger("distributed.client"), logging.Filter("nothing")
    log.addFilter(silence)
    try:
        with contextlib.suppress(OSError):
            client.close(timeout=_CLOSING_SECONDS)
    finally:
        log.removeFilter(silence)


def _count_workers(client: Any) -> int | None:
    """None if the scheduler does not answer."""
    with contextlib.suppress(OSError, RuntimeError, CancelledError):
        if client.status == "running":
            return len(client.nthreads(callback_timeout=_PATIENCE_SECONDS))
    return None
