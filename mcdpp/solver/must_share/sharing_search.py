"""The search for the fewest extra uses, and then the least cost, among one part's demands."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from mcdpp.model import LineSet
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import Ints, OutOfRoomError
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.must_share.excess_bound import bound_on_excess
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.problem import Problem, Routing
from mcdpp.solver.settling import settle, typical_link_cost

_PASSES = 15
_KEEPING_EFFORT = 1_000_000_000
"""Some seconds, to find out whether a part can keep its promise."""
_MAX_VARIABLES = 600_000
"""HiGHS needs about a kilobyte for each, and would not prove a larger case."""


class SharingSearch:
    def __init__(
        self, indexed: Indexed, members: list[int], line_sets: Sequence[LineSet], halter: Halter
    ) -> None:
        self.members, self.paths, self.proved, self.least_excess = members, list[Ints](), False, 0
        self._indexed, self._line_sets, self._halter = indexed, line_sets, halter
        self._excess, self._cost = math.inf, math.inf

    def start(self, *, may_keep: bool, hint: Routing = ()) -> bool:
        """Find a fair routing at once, for HiGHS can take minutes. False if there is none."""
        router = self._new_router()
        problem = router.problem
        if self._route_fan(router):
            return True
        if may_keep:
            monitor = self._solve(self._line_sets, any_routing=False)
            if monitor.routing is not None:
                self._offer(problem, monitor.routing)
                self.proved = monitor.proved
                return True
            self.least_excess = int(monitor.proved and not self._indexed.separation)
        monitor = self._solve((), any_routing=True)
        if monitor.routing is None:
            self.proved = monitor.proved
            return False
        for paths in filter(None, (monitor.routing, hint)):
            self._offer(problem, paths)
        router.typical_link_cost = typical_link_cost(problem, self.paths)
        free = router.for_problem(Problem.of(self._indexed, self.members, ()))
        with suppress(OutOfRoomError):
            # A second or so, at most.
            for _ in range(max(1, min(problem.links // 5, 600 // len(self._indexed.vpn.demands)))):
                self._negotiate(router, free)
        return True

    def finish(self) -> None:
        """First the fewest extra uses, then the least cost with those."""
        if self.proved:
            return
        from mcdpp.solver.highs import highs_runner

        router, statuses = self._new_router(), list[str]()
        problem = router.problem
        router.typical_link_cost = typical_link_cost(problem, self.paths)
        if highs_runner.variable_count(problem) > _MAX_VARIABLES:
            self.least_excess = max(self.least_excess, bound_on_excess(router, self._excess))
            return

        def solved(changes: dict[str, Any]) -> bool:
            def receive(message: tuple[str, Any]) -> None:
                if message[0] == "paths":
                    self._offer(problem, message[1])
                elif message[0] == "end":
                    statuses.append(message[1])
                elif changes["sharing"][2]:
                    self.least_excess = max(self.least_excess, math.ceil(message[1] - 0.34))

            statuses.clear()
            highs_runner.run_highs(router, changes, receive, lambda: router.halted)
            return statuses == ["kOptimal"]

        # Costs guide the first stage too, but all of them together weigh less than a third of an extra use.
        faint_cost = self._indexed.graph.cost / (3 * self._toll())
        first = {"cost": faint_cost, "sharing": (self.least_excess, self._excess, 1), "absolute_gap": 0.5}
        if self._excess <= self.least_excess or solved(first):
            self.least_excess = int(self._excess)
            self.proved = all(
                solved({"cost": cost, "sharing": (0, self._excess, 0)})
                for cost, _ in highs_runner.scaled_costs(router, lambda: self._cost)
            )

    def _new_router(self) -> Router:
        """Made when needed, since hundreds of parts would not fit in memory."""
        problem = Problem.of(self._indexed, self.members, self._line_sets, plain=True, separated=False)
        return Router(problem, self._indexed.scratch, seed=0)

    def _toll(self) -> float:
        """More than any routing costs."""
        return len(self.members) * float(self._indexed.graph.cost.sum()) + (self._indexed.step or 1e-300)

    def _route_fan(self, router: Router) -> bool:
        """Exact for demands with a common hub, unless the toll drowns the costs."""
        problem, toll = router.problem, 2 * self._toll()
        is_plain = (
            len(problem.layers) == 1 and not len(problem.graph.groups) and not any(problem.has_rules_each)
        )
        if problem.hub is None or not is_plain or not (paths := router.route_fan(problem.hub, toll)):
            return False
        self._offer(problem, paths)
        finest = max(problem.precision.step, 1e-9 * self._cost)
        self.proved = toll * (1 + self._excess) < 1e13 * finest
        self.least_excess = int(self._excess) * self.proved
        return True

    def _solve(self, line_sets: Sequence[LineSet], *, any_routing: bool) -> Monitor:
        router = Router(Problem.of(self._indexed, self.members, line_sets), self._indexed.scratch, seed=0)
        router.problem.measure(router.scratch, walled=False)
        limit = router.effort + _KEEPING_EFFORT
        monitor = Monitor(router.problem, self._halter, 0, None)
        monitor.has_enough = lambda: monitor.routing is not None if any_routing else router.effort > limit
        settle("auto", router, monitor)
        return monitor

    def _negotiate(self, router: Router, free: Router) -> None:
        """Reroute each demand in turn while sharing gets dearer, most of all where it has lasted."""
        problem, paths, things = router.problem, list(self.paths), router.problem.things
        load, history = problem.load_of(paths), np.zeros(len(problem.root.room))
        tolls = router.typical_link_cost * np.geomspace(router.random.uniform(0.5, 8), 50, _PASSES)
        weight = free.problem.graph.cost.copy()
        for toll in [*tolls, self._toll(), self._toll()]:
            for demand in router.random.sample(range(len(paths)), len(paths)):
                load -= problem.load_of(paths[demand : demand + 1], [demand])
                weight[:things] = self._indexed.graph.cost
                for number, layer in enumerate(problem.layers):
                    if amount := layer.amounts.get(self.members[demand]):
                        own = slice(number * things, (number + 1) * things)
                        is_full = load[own] + amount > layer.capacity
                        weight[:things] += history[own] + np.where(
                            is_full, toll if layer.is_promised else math.inf, 0
                        )
                found = free.route_alone(
                    free.problem.root._replace(demands=problem.root.demands[demand : demand + 1]), weight
                )
                if not found.complete:
                    return
                if free.problem.repeat_in(demand, found.paths[0], free.scratch) is None:
                    paths[demand] = found.paths[0]
                load += problem.load_of(paths[demand : demand + 1], [demand])
            history = (history + 0.2 * toll * (load > problem.root.room)) * (toll < tolls[-1])
            self._offer(problem, paths)

    def _offer(self, problem: Problem, paths: Routing) -> None:
        beyond = (
            np.maximum(0, problem.load_of(paths) - problem.root.room)
            .reshape(len(problem.layers), -1)
            .sum(axis=1)
        )
        if any(
            amount and not layer.is_promised for layer, amount in zip(problem.layers, beyond, strict=True)
        ):
            return
        if (excess := float(beyond.sum()), cost := problem.cost_of(paths)) < (self._excess, self._cost):
            self.paths, self._excess, self._cost = list(paths), excess, cost
