"""Keeps the best routing and bound of a solve, reports them, and decides when to stop."""

import math
import time
from collections.abc import Callable

from mcdpp.check import routing_faults
from mcdpp.model import Explanation, Limit, Progress, Route, gap_percent
from mcdpp.solver.halting import Halter
from mcdpp.solver.setting_up.problem import Problem, Routing

_REPORT_INTERVAL = 0.05
"""Seconds between reports of a rising bound; less at first, so that a short solve has a curve too."""


class Monitor:
    def __init__(
        self,
        problem: Problem,
        halter: Halter,
        gap: float,
        on_progress: Callable[[Progress], object] | None,
    ) -> None:
        self.cost = math.inf
        self.routing: Routing | None = None
        self.bound = 0.0
        self.cutoff = problem.precision.ceiling
        """A subproblem whose bound reaches this holds nothing better than what is known."""
        self.reason = ""
        """Set by a method that gives up."""
        self.has_enough: Callable[[], bool] = lambda: False
        """For a caller that needs no proof."""
        self.explanation: Explanation | None = None
        self.cheapest_cost: float | None = None
        """That of any paths for the demands, from which all costs differ by whole steps."""
        self._problem, self.halter, self._gap, self._on_progress = problem, halter, gap, on_progress
        self._routes: tuple[Route, ...] | None = ()
        self._next_report = 0.0

    @property
    def proved(self) -> bool:
        return self.bound >= self.cutoff

    @property
    def stopped_by(self) -> Limit | None:
        if self.proved:
            return None
        gap = gap_percent(self.cost, self.bound) if self.routing is not None else None
        return "gap" if gap is not None and gap <= self._gap else self.halter.cause

    @property
    def finished(self) -> bool:
        return self.proved or self.stopped_by is not None or self.has_enough()

    def offer(self, routing: Routing | None) -> None:
        cost = math.inf if routing is None else self._problem.cost_of(routing)
        if cost < self.cost:
            self.cost, self.routing, self._routes = cost, routing, None
            self.cutoff = self._problem.precision.cutoff(cost)
            self.raise_bound(self.bound)
            self.report()

    def exchange(self, routing: Routing) -> None:
        """Take a routing that costs the same as the best one, but for rounding."""
        was_proved = self.proved
        self.cost, self.routing, self._routes = self._problem.cost_of(routing), routing, None
        self.cutoff = self._problem.precision.cutoff(self.cost)
        self.raise_bound(math.inf if was_proved else self.bound)

    def raise_bound(self, bound: float) -> None:
        """Take a bound on all routings that are cheaper than the best one known."""
        before = self.bound
        if (known := self.cheapest_cost if self.routing is None else self.cost) is not None:
            bound = self._problem.precision.round_up(bound, known)
        self.bound = max(before, bound)
        if self.proved:
            self.bound = self.cost
        elif self.bound > before and time.perf_counter() >= self._next_report:
            self.report()

    def report(self) -> None:
        if self._on_progress is not None and self.bound < math.inf:
            seconds = self.halter.seconds
            self._on_progress(Progress(seconds, self.bound, self.known_cost, self.routes))
            self._next_report = time.perf_counter() + min(_REPORT_INTERVAL, seconds / 20)

    @property
    def known_cost(self) -> float | None:
        return None if self.routing is None else self.cost

    @property
    def routes(self) -> tuple[Route, ...]:
        """The best routing in names, which the independent checker has passed."""
        if self._routes is None:
            indexed = self._problem.indexed
            routes = tuple([indexed.route(demand, path) for demand, path in enumerate(self.routing or ())])
            if faults := routing_faults(indexed.network, indexed.vpn, routes, indexed.promise):
                raise RuntimeError(f"The solver made an invalid routing, which is a bug: {faults[0]}")
            self._routes = routes
        return self._routes
