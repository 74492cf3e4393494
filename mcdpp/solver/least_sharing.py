"""The routing that shares least, and among those the cheapest, for a VPN that has no disjoint one.

Sharing is counted in extra uses: the routes on a resource, less one. Passing a site is an extra use of it.
"""

import math
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcdpp.check import route_faults
from mcdpp.model import Network, Promise, Route, Vpn
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import FREE, Ints, OutOfRoomError, Subproblem
from mcdpp.solver.problem import Problem, Routing
from mcdpp.solver.router import Router
from mcdpp.solver.run import search, typical_link_cost

_PASSES = 15


@dataclass(frozen=True, slots=True)
class LeastShared:
    routes: tuple[Route, ...]
    """Empty if a demand has no route even alone, or if the search was stopped before it had any."""
    proved: bool


def least_shared_routes(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> LeastShared:
    # Half of the time is kept for the case that this solve ends without an answer.
    plain = search(network, vpn, promise, time_limit=time_limit and time_limit / 2, stop=stop)
    if plain.status in ("optimal", "feasible") or plain.stopped_by == "user":
        return LeastShared(plain.routes, plain.status == "optimal")
    with Halter(time_limit and time_limit - plain.seconds, stop) as halter:
        problem = Problem(network, vpn, promise, halter.flag)
        sharing = _Search(Router(problem, problem.scratch, seed=0))
        try:
            if not sharing.start_greedily():
                return LeastShared((), proved=halter.cause is None)
        except OutOfRoomError:
            if not sharing.paths:
                raise
        proved = sharing.finish_with_highs(least_excess=int(plain.status == "infeasible"))
    routes = tuple(problem.route(demand, path) for demand, path in enumerate(sharing.paths))
    if faults := route_faults(network, vpn, routes):
        raise RuntimeError(f"The solver made an invalid route, which is a bug: {faults[0]}")
    return LeastShared(routes, proved)


class _Search:
    def __init__(self, router: Router) -> None:
        self._router, self._problem = router, router.problem
        self._capacity = (self._problem.root.owner == FREE).astype(int)
        self.paths: Routing = []
        self._excess, self._cost = math.inf, math.inf

    def start_greedily(self) -> bool:
        """Find a fair routing at once, for HiGHS can take minutes. False if some demand has no path."""
        router, problem = self._router, self._problem
        owner = problem.root.owner.copy()
        owner[problem.links :] = FREE
        anywhere = problem.root._replace(owner=owner)
        alone = router.route_alone(anywhere)
        if not alone.complete:
            return False
        router.typical_link_cost = typical_link_cost(problem, alone)
        self._offer(alone.paths)
        # A second or so, at most.
        for _ in range(max(1, min(problem.links // 5, 600 // len(alone.paths)))):
            self._negotiate(anywhere, list(self.paths))
        return True

    def _negotiate(self, anywhere: Subproblem, paths: list[Ints]) -> None:
        """Reroute each demand in turn while sharing gets dearer, most of all where it has lasted."""
        router, problem = self._router, self._problem
        load, history = self._load(paths), np.zeros(len(self._capacity))
        tolls = router.typical_link_cost * np.geomspace(router.random.uniform(0.5, 8), 50, _PASSES)
        for toll in [*tolls, problem.precision.ceiling, problem.precision.ceiling]:
            for demand in router.random.sample(range(len(paths)), len(paths)):
                load[paths[demand]] -= 1
                weight = problem.graph.cost + history + toll * (load >= self._capacity)
                found = router.route_alone(
                    anywhere._replace(demands=anywhere.demands[demand : demand + 1]), weight
                )
                if not found.complete:
                    return
                paths[demand] = found.paths[0]
                load[paths[demand]] += 1
            history = (history + 0.2 * toll * (load > self._capacity)) * (toll < tolls[-1])
            self._offer(list(paths))

    def finish_with_highs(self, least_excess: int) -> bool:
        """First the fewest extra uses, then the least cost with those. True if both are proved."""
        from mcdpp.solver import highs_runner

        problem, router = self._problem, self._router
        statuses = []

        def receive(message: tuple[str, Any]) -> None:
            if message[0] == "paths":
                self._offer(message[1])
            elif message[0] == "end":
                statuses.append(message[1])

        def solved(changes: dict[str, Any]) -> bool:
            if router.halted or highs_runner.variable_count(problem) > highs_runner.MAX_VARIABLES:
                return False
            statuses.clear()
            highs_runner.run_highs(router, changes, receive, lambda: router.halted)
            return statuses == ["kOptimal"]

        # Costs guide the first stage too, but all of them together weigh less than a third of an extra use.
        faint_cost = problem.graph.cost / (3 * problem.precision.ceiling * len(self.paths))
        first = {"cost": faint_cost, "sharing": (least_excess, self._excess, 1), "absolute_gap": 0.5}
        if self._excess > least_excess and not solved(first):
            return False
        return all(
            solved({"cost": cost, "sharing": (0, self._excess, 0)})
            for cost, _ in highs_runner.scaled_costs(router, lambda: self._cost)
        )

    def _offer(self, paths: Routing) -> None:
        excess = float(np.maximum(0, self._load(paths) - self._capacity).sum())
        if (excess, cost := self._problem.cost_of(paths)) < (self._excess, self._cost):
            self.paths, self._excess, self._cost = paths, excess, cost

    def _load(self, paths: Routing) -> Ints:
        return np.bincount(np.concatenate(paths), minlength=len(self._capacity)).astype(np.int32)
