"""Turns a time limit and a stop event into the flag that the kernels watch."""

import os
import threading
import time
from typing import Self

import numpy as np

from mcdpp.model import Limit

POLL_SECONDS = 0.02
_IDLE_POLLS = 100


class Halter:
    def __init__(self, time_limit: float | None, stop: threading.Event | None) -> None:
        self.flag = np.zeros(1, np.bool_)
        self.cause: Limit | None = None
        self._time_limit, self._stop = time_limit, stop
        self._start = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def __enter__(self) -> Self:
        if self._time_limit is not None or self._stop is not None:
            self.check()
            _watcher.add(self)
        return self

    def __exit__(self, *_: object) -> None:
        _watcher.remove(self)

    def check(self) -> None:
        if self.cause is not None:
            return
        if self._stop is not None and self._stop.is_set():
            self.cause = "user"
        elif self._time_limit is not None and self.seconds >= self._time_limit:
            self.cause = "time"
        else:
            return
        self.flag[0] = True


class _Watcher:
    """One thread checks all halters, since a thread of its own would cost a short solve a third more time."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._halters: set[Halter] = set()
        self._lock, self._is_running = threading.Lock(), False

    def add(self, halter: Halter) -> None:
        with self._lock:
            if not self._is_running:
                threading.Thread(target=self._watch, name="mcdpp-halter", daemon=True).start()
                self._is_running = True
            self._halters.add(halter)

    def remove(self, halter: Halter) -> None:
        with self._lock:
            self._halters.discard(halter)

    def _watch(self) -> None:
        idle_polls = 0
        while True:
            time.sleep(POLL_SECONDS)
            with self._lock:
                for halter in self._halters:
                    halter.check()
                idle_polls = 0 if self._halters else idle_polls + 1
                if idle_polls >= _IDLE_POLLS:
                    self._is_running = False
                    return


_watcher = _Watcher()
if hasattr(os, "register_at_fork"):
    # A forked worker has no copy of the thread.
    os.register_at_fork(after_in_child=_watcher.reset)
