"""Branch, cut and price for one set of demands, on one thread."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from mcdpp.solver.auto.branching import (
    Decision,
    bars,
    children,
    cut_children,
    fixed_sides,
    side_children,
    subproblem,
)
from mcdpp.solver.crossings.crossing_sides import sides_for
from mcdpp.solver.frontier import Frontier
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Subproblem
from mcdpp.solver.kernels.pricing import PAUSED
from mcdpp.solver.relaxations.path_lp import Centre, Fractional, PathLp
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Routing

_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 30, 2
_SLACK = 0.1
"""The share of the gap to within which an LP of walks is solved. Its last rounds are slow and gain little."""
_NODE_EFFORT = 60_000
"""What the Python around one node is worth in kernel steps."""


Node = tuple[Decision | None, Centre | None]
"""What was decided on the way to it, and the prices of its parent."""
ROOT: Node = None, None


@dataclass
class _Visit:
    """The node that is being worked on."""

    bound: float
    decision: Decision | None
    sub: Subproblem
    cut_rounds_left: int
    estimate_before_cuts: float = -math.inf


class Tree:
    """A search that runs in instalments. Its `frontier` starts empty; the node ROOT is all of `root`."""

    def __init__(self, router: Router, root: Subproblem, start: Routing) -> None:
        """`start` holds a path for each demand of `root`; they may be in conflict."""
        self.frontier: Frontier[Node] = Frontier()
        self.routing: Routing | None = None
        self.uses_sides = False
        """Whether crossing cuts are wanted. Set it before the first instalment."""
        self.hint: Routing | None = None
        """More paths for the LP to start with."""
        self.cost, self.cutoff = math.inf, router.problem.precision.ceiling
        self._router, self._problem, self._root = router, router.problem, root
        self._start, self._start_cost = start, self._problem.cost_of(start)
        self._visit: _Visit | None = None
        self._effort_spent = self._heuristic_effort = 0

    @classmethod
    def planted(cls, router: Router, root: Subproblem, start: Routing, bound: float = 0.0) -> Self:
        tree = cls(router, root, start)
        tree.frontier.push(bound, ROOT)
        return tree

    @property
    def bound(self) -> float:
        """No routing within this tree's open nodes costs less."""
        return min(self._visit.bound if self._visit else math.inf, self.frontier.bound, self.cost)

    @property
    def exhausted(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, routing: Routing | None) -> None:
        if routing is not None and (cost := self._problem.cost_of(routing)) < self.cost:
            self.routing, self.cost, self.cutoff = routing, cost, self._problem.precision.cutoff(cost)

    def advance(self, effort: int) -> None:
        router = self._router
        effort_limit = router.effort + effort
        while not self.exhausted and not router.halted and router.effort <= effort_limit:
            before = router.effort
            self._visit = self._visit or self._next_visit()
            # A node that a halt cut short stays open, so that the bound stays true.
            if self._visit and self._work_on(self._visit, effort_limit) and not router.halted:
                self._visit = None
            self._effort_spent += router.effort - before
        if self.exhausted:
            # Hundreds of small trees can end within one round, and the LP is most of their memory.
            self._visit = None
            vars(self).pop("_lp", None)

    @cached_property
    def _lp(self) -> PathLp:
        size = self._start_cost or self._router.typical_link_cost
        least_difference = size - self._problem.precision.cutoff(size)
        lp = PathLp(
            self._router,
            self._root,
            self._start,
            least_difference / 100,
            sides_for(self._problem, self._root) if self.uses_sides else None,
        )
        if self.hint:
            lp.add_paths(self.hint)
        return lp

    def _next_visit(self) -> _Visit | None:
        if (entry := self.frontier.pop(self.cutoff)) is None:
            return None
        cut_rounds = _LATER_CUT_ROUNDS if "_lp" in vars(self) else _FIRST_CUT_ROUNDS
        bound, (decision, centre) = entry
        visit = _Visit(bound, decision, subproblem(self._problem, self._root, decision), cut_rounds)
        self._lp.enter(visit.sub, fixed_sides(decision), bars(decision), centre)
        self._router.scratch.effort[0] += _NODE_EFFORT
        return visit

    def _work_on(self, visit: _Visit, effort_limit: int) -> bool:
        """Solve the node's LP, then add cuts or branch. True once the node is dealt with."""
        lp = self._lp
        outcome = lp.solve(
            self.cutoff,
            effort_limit,
            _SLACK * self._lp.has_sides * (min(self.cutoff, 1.1 * visit.bound) - visit.bound),
        )
        if self._settled_by(visit, lp.bound):
            return True
        if outcome == PAUSED:
            return False
        solution = lp.solution()
        self._look_for_routing(solution.heaviest_paths)
        if self._settled_by(visit, lp.bound):
            return True
        gap = min(self.cutoff, 1.1 * visit.bound) - visit.bound
        cuts_pay = lp.estimate - visit.estimate_before_cuts >= 0.002 * gap
        if visit.cut_rounds_left and cuts_pay and lp.add_cuts(self._root):
            visit.cut_rounds_left, visit.estimate_before_cuts = visit.cut_rounds_left - 1, lp.estimate
            return False
        self._branch(visit, solution)
        return True

    def _branch(self, visit: _Visit, solution: Fractional) -> None:
        found = []
        if solution.split_cut:
            found = cut_children(visit.decision, solution.split_cut)
        elif solution.split_side:
            found = side_children(visit.decision, *solution.split_side)
        elif contested := solution.contested or self._unpriced_conflict(visit):
            found = children(self._problem, self._root, visit.decision, *contested)
        centre = self._lp.centre
        for child in found:
            self.frontier.push(visit.bound, (child, centre))

    def _settled_by(self, visit: _Visit, bound: float) -> bool:
        visit.bound = max(visit.bound, self._problem.precision.round_up(bound, self._start_cost))
        return visit.bound >= self.cutoff or self._router.halted

    def _look_for_routing(self, paths: Routing) -> None:
        router, share = self._router, 0.5
        if self.routing:
            share = 0.03 if self._lp.has_sides else 0.1
        if all(map(len, paths)) and not len(self._problem.conflicts(paths, self._root)):
            self.offer(paths)
        elif self._heuristic_effort <= share * self._effort_spent:
            before = router.effort
            self.offer(router.negotiate(self._root, paths, self._lp.weight, 100))
            self._heuristic_effort += router.effort - before

    def _unpriced_conflict(self, visit: _Visit) -> tuple[int, int] | None:
        """Where the LP shows no conflict and yet proves nothing, the plain cheapest paths decide."""
        cheapest = self._router.route_alone(visit.sub)
        if self._settled_by(visit, cheapest.bound * (1 - ROUNDING_ERROR)):
            return None
        problem, conflicts = self._problem, self._problem.conflicts(cheapest.paths, self._root)
        if not len(conflicts):
            self.offer(cheapest.paths)
            return None
        paths = dict(zip(visit.sub.demands.tolist(), cheapest.paths, strict=True))
        for demand, path in paths.items():
            if (repeat := problem.repeat_in(demand, path, self._router.scratch)) is not None:
                return demand, repeat
        thing, seats = int(conflicts[0]) % problem.things, visit.sub.seats.tolist()
        users = (
            demand for demand, path in paths.items() if conflicts[0] in problem.resources_of(demand, path)
        )
        return next(demand for demand in users if [demand, thing] not in seats), thing
