"""Trial solves that share one allowance of time."""

import math
import threading
import time
from dataclasses import dataclass

from mcdpp.model import Network, Promise, Result, Vpn

ANY_ROUTING = 1e9
"""A gap, in percent, that the first routing meets."""


@dataclass(frozen=True)
class Budget:
    deadline: float
    """On the clock of `time.perf_counter`."""
    stop: threading.Event | None

    @property
    def seconds(self) -> float:
        stopped = self.stop is not None and self.stop.is_set()
        return 0.0 if stopped else max(0.0, self.deadline - time.perf_counter())

    @property
    def spent(self) -> bool:
        return not self.seconds

    def part(self, share: float) -> "Budget":
        return Budget(time.perf_counter() + share * self.seconds, self.stop)

    def solve(self, network: Network, vpn: Vpn, promise: Promise, gap_percent: float = 0) -> Result | None:
        """None if no time is left."""
        from mcdpp import solver

        if not (seconds := self.seconds):
            return None
        time_limit = seconds if seconds < math.inf else None
        return solver.search(
            network, vpn, promise, gap_percent=gap_percent, time_limit=time_limit, stop=self.stop
        )


def may_raise_cap(vpn: Vpn, promise: Promise) -> bool:
    """Separation needs diverse lines, which without diversity groups only a cap of 1 makes."""
    return not promise.separation or bool(vpn.diversity_groups)
