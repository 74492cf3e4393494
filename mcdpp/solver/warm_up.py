"""Compiles the kernels, or loads them from the cache, once per process and in the background."""

import threading
from concurrent.futures import Future
from concurrent.futures import wait as wait_for

_POLL_SECONDS = 0.02
_lock = threading.Lock()
_outcome: Future[None] = Future()


def start() -> None:
    """Begin, unless that has happened already. Returns at once."""
    with _lock:
        if not _outcome.running() and not _outcome.done():
            _outcome.set_running_or_notify_cancel()
            threading.Thread(target=_compile, name="mcdpp-warm-up", daemon=True).start()


def is_ready() -> bool:
    return _outcome.done()


def wait(stop: threading.Event | None) -> bool:
    """Wait until the kernels are ready. False if `stop` is set first."""
    start()
    while not is_ready():
        wait_for([_outcome], _POLL_SECONDS)
        if stop is not None and stop.is_set() and not is_ready():
            return False
    _outcome.result()
    return True


def _compile() -> None:
    try:
        from mcdpp.solver.precompile import call_every_kernel

        call_every_kernel()
    except BaseException as error:
        _outcome.set_exception(error)
    else:
        _outcome.set_result(None)
