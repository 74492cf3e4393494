"""Runs the solver in a worker thread, so that Ctrl-C stops it in order and progress can be shown."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from mcdpp.cli.output.terminal import is_terminal, tell

T = TypeVar("T")

_TICK_SECONDS = 0.1
_PATIENCE_SECONDS = 2

_shared_stop: ContextVar[threading.Event] = ContextVar("stop")


@contextmanager
def one_stop_for_all_steps() -> Iterator[None]:
    """Within this, a Ctrl-C during one step also cuts the later ones short."""
    token = _shared_stop.set(threading.Event())
    try:
        yield
    finally:
        _shared_stop.reset(token)


def run_stoppable(work: Callable[[threading.Event], T], status: Callable[[], str]) -> T:
    """The value of `work(stop)`. Ctrl-C sets `stop`; a second one gives up waiting."""
    from mcdpp.solver import warm_up
    from mcdpp.solver.first_start import kernel_cache

    stop = _shared_stop.get(threading.Event())
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work(stop))
        except BaseException as error:
            outcome.set_exception(error)

    with _interrupt_sets(stop):
        # A daemon, unlike an executor's thread, does not hold up the exit after a second Ctrl-C.
        threading.Thread(target=run, name="solver", daemon=True).start()
        notice_due = time.monotonic() + _PATIENCE_SECONDS
        while not wait([outcome], _TICK_SECONDS).done and not warm_up.is_ready():
            if time.monotonic() > notice_due:
                if not kernel_cache.is_whole():
                    tell("Compiling the solver. This takes about a minute, the first time only.")
                notice_due = math.inf
        if not wait([outcome], _TICK_SECONDS).done:
            with _status_line() as show:
                while not wait([outcome], _TICK_SECONDS).done:
                    show("Stopping..." if stop.is_set() else status())
    return outcome.result()


@contextmanager
def _interrupt_sets(stop: threading.Event) -> Iterator[None]:
    def on_interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _status_line() -> Iterator[Callable[[str], None]]:
    if not is_terminal(sys.stderr):
        yield lambda _: None
        return
    from rich.console import Console

    with Console(stderr=True).status("") as line:
        yield line.update
