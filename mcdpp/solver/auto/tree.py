"""Branch, cut and price for one set of demands, on one thread."""

import math
from collections.abc import Iterator

import numpy as np

from mcdpp.solver.auto.branching import Decision, most_contested, subproblem
from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Subproblem
from mcdpp.solver.kernels.pricing import PAUSED
from mcdpp.solver.path_lp import PathLp
from mcdpp.solver.precision import TOLERANCE
from mcdpp.solver.problem import Routing
from mcdpp.solver.toolkit import Toolkit

_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 30, 2
_MAX_PAUSES = 2000
"""An LP that has not settled by then is branched on as it stands."""
_NODE_EFFORT = 60_000
"""What the Python around one node is worth in kernel steps."""


class Tree:
    """A search that runs in instalments. Its `frontier` starts empty; the node None is all of `root`."""

    def __init__(self, toolkit: Toolkit, root: Subproblem, start: Routing) -> None:
        """`start` holds a path for each demand of `root`; they may be in conflict."""
        self.frontier: Frontier[Decision | None] = Frontier()
        self.routing: Routing | None = None
        self.cost, self.cutoff = math.inf, toolkit.problem.precision.ceiling
        self._toolkit, self._problem, self._root = toolkit, toolkit.problem, root
        self._start_cost = self._problem.cost_of(start)
        precision = max(self._problem.precision.step / 100, TOLERANCE / 10 * self._start_cost)
        self.lp = PathLp(toolkit, root, start, precision or TOLERANCE * toolkit.typical_link_cost)
        self._node_bound = math.inf
        self._node_steps: Iterator[bool] = iter(())
        self._nodes = self._effort_limit = self._effort_spent = self._heuristic_effort = 0

    @classmethod
    def planted(cls, toolkit: Toolkit, root: Subproblem, start: Routing, bound: float = 0.0) -> "Tree":
        tree = cls(toolkit, root, start)
        tree.frontier.push(bound, None)
        return tree

    @property
    def bound(self) -> float:
        """No routing within this tree's open nodes costs less."""
        return min(self._node_bound, self.frontier.bound, self.cost)

    @property
    def exhausted(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, routing: Routing | None) -> None:
        if routing is not None and (cost := self._problem.cost_of(routing)) < self.cost:
            self.routing, self.cost, self.cutoff = routing, cost, self._problem.precision.cutoff(cost)

    def advance(self, effort: int) -> None:
        toolkit = self._toolkit
        self._effort_limit = toolkit.effort + effort
        while not self.exhausted and not toolkit.halted and toolkit.effort <= self._effort_limit:
            before = toolkit.effort
            # A node that a halt cut short stays open, so that the bound stays true.
            if not next(self._node_steps, False) and not toolkit.halted:
                self._node_bound = math.inf
                if entry := self.frontier.pop(self.cutoff):
                    self._node_bound, self._node_steps = entry[0], self._explore(entry[1])
                    toolkit.scratch.effort[0] += _NODE_EFFORT
            self._effort_spent += toolkit.effort - before

    def _explore(self, decision: Decision | None) -> Iterator[bool]:
        """Bound one node, and branch unless that settles it. Yields True wherever it can be paused."""
        lp, sub = self.lp, subproblem(self._root, decision)
        lp.enter(sub)
        self._nodes += 1
        cut_rounds, last_estimate = _FIRST_CUT_ROUNDS if self._nodes == 1 else _LATER_CUT_ROUNDS, -math.inf
        for _ in range(_MAX_PAUSES):
            outcome = lp.solve(self.cutoff, self._effort_limit)
            if self._settled_by(lp.bound):
                return
            solution = lp.solution()
            if outcome == PAUSED:
                yield True
                continue
            self._look_for_routing(solution.heaviest_paths)
            if self._settled_by(lp.bound):
                return
            gap = min(self.cutoff, 1.1 * self._node_bound) - self._node_bound
            if not cut_rounds or lp.estimate - last_estimate < 0.002 * gap or not lp.add_cuts(self._root):
                break
            cut_rounds, last_estimate = cut_rounds - 1, lp.estimate
        prices = lp.weight - self._problem.graph.cost
        contested = most_contested(sub, solution, prices, self._toolkit.typical_link_cost)
        if contested := contested or self._unpriced_conflict(sub):
            for grants in False, True:
                self.frontier.push(self._node_bound, Decision(*contested, grants, decision))

    def _settled_by(self, bound: float) -> bool:
        self._node_bound = max(self._node_bound, self._problem.precision.round_up(bound, self._start_cost))
        return self._node_bound >= self.cutoff or self._toolkit.halted

    def _look_for_routing(self, paths: Routing) -> None:
        toolkit, share = self._toolkit, 0.1 if self.routing else 0.5
        if all(map(len, paths)) and not len(self._problem.conflicts(paths)):
            self.offer(paths)
        elif self._heuristic_effort <= share * self._effort_spent:
            before = toolkit.effort
            self.offer(toolkit.negotiate(self._root, paths, self.lp.weight, 100))
            self._heuristic_effort += toolkit.effort - before

    def _unpriced_conflict(self, sub: Subproblem) -> tuple[int, int] | None:
        """Where the LP shows no conflict and yet proves nothing, the plain cheapest paths decide."""
        cheapest = self._toolkit.route_alone(sub)
        if self._settled_by(cheapest.bound * (1 - ROUNDING_ERROR)):
            return None
        conflicts = self._problem.conflicts(cheapest.paths)
        if not len(conflicts):
            self.offer(cheapest.paths)
            return None
        slot = np.argmax([conflicts[0] in path for path in cheapest.paths])
        return int(sub.demands[slot]), int(conflicts[0])
