"""Gets the compiled kernels ready, once per process and in the background.

With an empty cache, a process of its own compiles them. Small problems do not wait for that: they run on the
same kernels as plain Python, some hundred times more slowly.
"""

import contextlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from concurrent.futures import wait as wait_for
from pathlib import Path

from mcdpp.model import Network, Vpn
from mcdpp.solver.child_processes import BEYOND_CTRL_C
from mcdpp.solver.first_start import kernel_cache
from mcdpp.solver.kernels import jit

_POLL_SECONDS = 0.02
_MOST_LINKS_TIMES_DEMANDS = 100_000
_MOST_CREDIT, _CREDIT_A_SECOND = 6.0, 0.25
"""Seconds of uncompiled solving. A program that solves all the time does better to wait for the compiler."""

_lock = threading.Lock()
_outcome: Future[None] = Future()
_is_compiling = False
_credit, _credited_at = _MOST_CREDIT, 0.0


def start() -> Future[None]:
    """Begin, unless that has happened already and did not fail. Returns at once."""
    global _outcome, _is_compiling
    with _lock:
        if _outcome.done() and _outcome.exception():
            _outcome = Future()
        if not _outcome.running() and not _outcome.done():
            _outcome.set_running_or_notify_cancel()
            _is_compiling = not kernel_cache.is_whole()
            # Started here, so that it is under way even if this process ends at once.
            compiler = _start_compiler() if _is_compiling else None
            threading.Thread(
                target=_get_ready, args=(_outcome, compiler), name="mcdpp-warm-up", daemon=True
            ).start()
        return _outcome


def is_ready() -> bool:
    return bool(jit.COMPILED)


def wait(stop: threading.Event | None) -> bool:
    """Wait until the kernels are ready. False if `stop` is set first."""
    outcome = start()
    while not outcome.done():
        wait_for([outcome], _POLL_SECONDS)
        if stop is not None and stop.is_set() and not outcome.done():
            return False
    outcome.result()
    return True


@contextlib.contextmanager
def head_start(network: Network, vpn: Vpn) -> Iterator[float]:
    """The seconds that a solve may run uncompiled, rather than wait; mostly 0."""
    global _credit, _credited_at
    start()
    if is_ready() or not _is_compiling or len(network.links) * len(vpn.demands) > _MOST_LINKS_TIMES_DEMANDS:
        yield 0.0
        return
    began = time.monotonic()
    _credit = min(_MOST_CREDIT, _credit + _CREDIT_A_SECOND * (began - _credited_at))
    try:
        yield _credit if _credit > 1 else 0.0
    finally:
        _credited_at = time.monotonic()
        _credit -= _credited_at - began


def _start_compiler() -> subprocess.Popen[bytes] | None:
    """In a session of its own, which a Ctrl-C does not reach. None if the cache cannot be written."""
    package_folder = str(Path(__file__).parents[2])
    path = os.pathsep.join(filter(None, (package_folder, os.environ.get("PYTHONPATH"))))
    try:
        kernel_cache.folder().parent.mkdir(parents=True, exist_ok=True)
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "mcdpp.solver.first_start.compiling"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": path},
            **BEYOND_CTRL_C,
        )
    except OSError:
        return None


def _get_ready(outcome: Future[None], compiler: subprocess.Popen[bytes] | None) -> None:
    try:
        if compiler:
            compiler.wait()
        from mcdpp.solver.first_start import compiling

        if _is_compiling:
            # Another process may have begun first.
            with contextlib.suppress(OSError), compiling.lock():
                pass
        is_whole = not _is_compiling or kernel_cache.is_whole()
        compiling.compile_kernels(kernel_cache.folder() if is_whole else None)
    except BaseException as error:
        outcome.set_exception(error)
    else:
        outcome.set_result(None)
