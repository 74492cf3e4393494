"""Turns a time limit and a stop event into the flag that the kernels watch."""

import threading
import time
from typing import Self

import numpy as np

from mcdpp.model import Limit

POLL_SECONDS = 0.02


class Halter:
    def __init__(self, time_limit: float | None, stop: threading.Event | None) -> None:
        self.flag = np.zeros(1, np.bool_)
        self.cause: Limit | None = None
        self._time_limit, self._stop = time_limit, stop
        self._start = time.perf_counter()
        self._ended = threading.Event()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def __enter__(self) -> Self:
        if (self._time_limit is not None or self._stop is not None) and not self._check():
            threading.Thread(target=self._watch, name="mcdpp-halter", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()

    def _watch(self) -> None:
        while not self._ended.wait(POLL_SECONDS) and not self._check():
            pass

    def _check(self) -> bool:
        if self._stop is not None and self._stop.is_set():
            self.cause = "user"
        elif self._time_limit is not None and self.seconds >= self._time_limit:
            self.cause = "time"
        else:
            return False
        self.flag[0] = True
        return True
