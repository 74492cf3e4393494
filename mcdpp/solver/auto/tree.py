"""Branch, cut and price for one set of demands."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from mcdpp.solver.auto.branching import Brancher, Decision, subproblem
from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Ints, Subproblem
from mcdpp.solver.kernels.pricing import PAUSED, PRUNED
from mcdpp.solver.path_lp import Fractional, PathLp
from mcdpp.solver.precision import TOLERANCE
from mcdpp.solver.problem import Routing
from mcdpp.solver.toolkit import Toolkit

_ROOT_CUT_ROUNDS, _NODE_CUT_ROUNDS = 30, 2
_MAX_PAUSES = 200
_HEURISTIC_SHARE = 0.1


class Tree:
    """A search that runs in instalments, so that several can share a core."""

    def __init__(self, toolkit: Toolkit, root: Subproblem, start: Routing, bound: float = 0.0) -> None:
        """`start` holds a path for each demand of `root`; they may be in conflict."""
        self.root, self.bound = root, bound
        self.routing: Routing | None = None
        self.cost, self.cutoff = math.inf, toolkit.problem.precision.ceiling
        self.nodes = 0
        self._toolkit, self._problem = toolkit, toolkit.problem
        self._start_cost = self._problem.cost_of(start)
        step = self._problem.precision.step
        self.lp = PathLp(toolkit, root, start, max(step / 100, TOLERANCE / 10 * self._start_cost) or 1e-12)
        self._brancher = Brancher(toolkit, self.lp)
        self._frontier: Frontier[Decision | None] = Frontier()
        self._effort_limit = self._effort_spent = self._heuristic_effort = 0
        self._steps = self._search()

    @property
    def solved(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, routing: Routing | None) -> None:
        if routing is not None and (cost := self._problem.cost_of(routing)) < self.cost:
            self.routing, self.cost, self.cutoff = routing, cost, self._problem.precision.cutoff(cost)

    def advance(self, effort: int) -> None:
        toolkit = self._toolkit
        self._effort_limit = toolkit.effort + effort
        while not self.solved and not toolkit.halted and toolkit.effort <= self._effort_limit:
            before = toolkit.effort
            next(self._steps)
            self._effort_spent += toolkit.effort - before

    def _search(self) -> Iterator[None]:
        """Yields wherever it can be paused. It is never resumed after a halt, which leaves results unfinished."""
        self._frontier.push(self.bound, None)
        while entry := self._frontier.pop(self.cutoff):
            yield from self._explore(*entry)
            if self._toolkit.halted:
                yield
            self.nodes += 1
            self._toolkit.scratch.effort[0] += 100_000
            self.bound = max(self.bound, min(self._frontier.bound, self.cost))
            yield
        self.bound = self.cost
        yield

    def _explore(self, bound: float, decision: Decision | None) -> Iterator[None]:
        lp, sub = self.lp, subproblem(self.root, decision)
        lp.enter(sub)
        cut_rounds, last_estimate = _NODE_CUT_ROUNDS if decision else _ROOT_CUT_ROUNDS, -math.inf
        for _ in range(_MAX_PAUSES if decision else 100 * _MAX_PAUSES):
            outcome = lp.solve(self.cutoff, self._effort_limit)
            bound = max(bound, self._problem.precision.round_up(lp.bound, self._start_cost))
            self.bound = max(self.bound, min(bound, self._frontier.bound, self.cost))
            if outcome == PRUNED or bound >= self.cutoff or self._toolkit.halted:
                return
            if outcome == PAUSED:
                yield
                continue
            solution = lp.solution()
            self._round(solution, always=not decision and last_estimate == -math.inf)
            if bound >= self.cutoff:
                return
            stalled = lp.estimate - last_estimate < 0.002 * (min(self.cutoff, 1.1 * bound) - bound)
            if not cut_rounds or stalled or not lp.add_cuts(self.root):
                break
            cut_rounds, last_estimate = cut_rounds - 1, lp.estimate
        else:
            solution = lp.solution()
        if decision:
            self._brancher.learn(decision, lp.estimate, self.cutoff)
        children = self._brancher.split(sub, decision, solution, self.cutoff) or self._split_unpriced(
            sub, decision
        )
        for child_bound, child in children:
            self._frontier.push(
                max(bound, self._problem.precision.round_up(child_bound, self._start_cost)), child
            )

    def _round(self, solution: Fractional, always: bool) -> None:
        """Look for a routing near the LP's solution."""
        toolkit, paths = self._toolkit, solution.heaviest_paths
        if all(map(len, paths)) and not len(self._problem.conflicts(paths)):
            self.offer(paths)
        elif (
            always
            or self._heuristic_effort < (_HEURISTIC_SHARE if self.routing else 0.5) * self._effort_spent
        ):
            before = toolkit.effort
            self.offer(toolkit.negotiate(self.root, paths, self.lp.weight, 100 if self.routing else 400))
            self._heuristic_effort += toolkit.effort - before

    def _split_unpriced(self, sub: Subproblem, decision: Decision | None) -> list[tuple[float, Decision]]:
        """Where the LP shows no conflict and yet proves nothing, fall back on the plain cheapest paths."""
        cheapest = self._toolkit.route_alone(sub)
        if not cheapest.complete:
            return []
        conflicts: Ints = self._problem.conflicts(cheapest.paths)
        if not len(conflicts):
            self.offer(cheapest.paths)
            return []
        resource = int(conflicts[0])
        demand = int(sub.demands[np.argmax([resource in path for path in cheapest.paths])])
        bound = cheapest.bound * (1 - ROUNDING_ERROR)
        return [(bound, Decision(demand, resource, grants, decision)) for grants in (False, True)]
