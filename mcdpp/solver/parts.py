"""Solves a VPN in parts: the demands that no diversity group ties together are problems of their own.

The cap and the capacities tie parts only where they bind. So the parts are solved apart, which gives a bound,
and those whose routings collide are merged and solved again.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcdpp.model import Explanation, Limit, LineSet, Method
from mcdpp.solver.auto import route_pairs
from mcdpp.solver.grouping import meeting_groups
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Ints, OutOfRoomError
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.layers import bandwidth_layers, line_set_layer, open_layer
from mcdpp.solver.setting_up.problem import Problem, Routing
from mcdpp.solver.settling import settle, typical_link_cost

_FIRST_PATIENCE = 30_000_000
"""The effort after which a part that has a routing lets the others have their turn."""
_FEW_DEMANDS = 80
"""So few are merged all at once, which is quicker than finding out which need not be."""


@dataclass
class Part:
    members: list[int]
    line_sets: list[LineSet]
    """Its diversity groups."""
    routing: Routing | None = None
    bound: float = 0.0
    solved: bool = False
    hint: Routing | None = None


def split(count: int, line_sets: Sequence[LineSet]) -> list[Part]:
    """The smallest parts first. If all lines are diverse, or a cap is all there is, there is only one."""
    groups = [lines for lines in line_sets if lines.diversity_group]
    if not groups and line_sets:
        return [Part(list(range(count)), [])]
    sets_of: list[list[int]] = [[] for _ in range(count)]
    for index, lines in enumerate(groups):
        for number in lines.demands:
            sets_of[number - 1].append(index)
    return [
        Part(sorted(members), [groups[index] for index in sorted({i for m in members for i in sets_of[m]})])
        for members in sorted(meeting_groups(sets_of), key=len)
    ]


def tying_problem(indexed: Indexed, line_sets: Sequence[LineSet]) -> Problem:
    """All demands, under no limits but those that tie parts together."""
    everyone = list(range(len(indexed.vpn.demands)))
    caps = [line_set_layer(indexed, s, everyone, plain=False) for s in line_sets if not s.diversity_group]
    first = caps or [open_layer(indexed, everyone)]
    return Problem(indexed, everyone, first + bandwidth_layers(indexed, everyone, plain=True))


def independent_problems(indexed: Indexed) -> Iterator[Problem]:
    """The parts, unless the cap or a capacity may tie them."""
    count, line_sets = len(indexed.vpn.demands), indexed.promise.line_sets(indexed.vpn)
    parts = split(count, line_sets)
    is_tied = indexed.promise.cap(indexed.vpn) or len(tying_problem(indexed, line_sets).layers) > 1
    for part in [Part(list(range(count)), list(line_sets))] if is_tied else parts:
        yield Problem.of(indexed, part.members, part.line_sets)


class Parts:
    def __init__(
        self,
        method: Method,
        router: Router,
        monitor: Monitor,
        parts: list[Part],
        line_sets: Sequence[LineSet],
    ) -> None:
        """`router` and `monitor` are those of the `tying_problem`."""
        self.parts, self.monitor = parts, monitor
        self._method, self._router, self._ties, self._line_sets = method, router, router.problem, line_sets
        self._caps = [lines for lines in line_sets if not lines.diversity_group]
        self._bound_of_others, self._others_are_routed = 0.0, False

    def solve(self) -> None:
        monitor, patience = self.monitor, _FIRST_PATIENCE
        if self._method == "auto":
            self._route_pairs()
        while not monitor.finished:
            waiting = [part for part in self.parts if not part.solved]
            is_last = len(self.parts) == 1 or (len(waiting) == 1 and waiting[0].routing is not None)
            bound, unrouted = self._bound(), sum(part.routing is None for part in self.parts)
            for part in waiting:
                unrouted -= part.routing is None
                self._bound_of_others, self._others_are_routed = bound - part.bound, not unrouted
                self._work_on(part, math.inf if is_last else patience)
                bound = self._bound_of_others + part.bound
                if monitor.finished or monitor.reason:
                    return
            patience *= 1 if all(part.solved for part in waiting) else 8
            self._merge_colliding()

    def problem_of(self, part: Part) -> Problem:
        return Problem.of(self._ties.indexed, part.members, part.line_sets + self._caps)

    def take_news(self, part: Part, own: Monitor) -> None:
        is_better = own.routing is not None and own.routing is not part.routing
        part.routing, part.bound = own.routing, max(part.bound, own.bound)
        if is_better and self._others_are_routed and not len(self._ties.conflicts(paths := self._paths())):
            self.monitor.offer(paths)
        if own.bound < math.inf:
            self.monitor.raise_bound(
                (self._bound_of_others + part.bound) * (1 - ROUNDING_ERROR * len(self.parts))
            )

    def _route_pairs(self) -> None:
        """All at once, since setting each up as a problem would take longer than its flow."""
        simple = [part for part in self.parts if len(part.line_sets) == 1]
        for part, routing in zip(
            simple, route_pairs(self._router, [part.members for part in simple]), strict=True
        ):
            if routing:
                part.routing, part.bound, part.solved = routing, self._ties.cost_of(routing), True

    def _work_on(self, part: Part, patience: float) -> None:
        router = self._router.for_problem(self.problem_of(part))
        own = _PartMonitor(self, part, router, patience)
        known = self.monitor.routing
        own.bound = part.bound
        own.offer(part.routing or (known and [known[member] for member in part.members]))
        settle(self._method, router, own, part.hint)
        self.take_news(part, own)
        part.solved, self.monitor.reason = own.proved, own.reason
        if own.proved and own.routing is None:
            found = own.explanation or Explanation("conflict", tuple(range(1, len(part.members) + 1)))
            self.monitor.explanation = replace(
                found, demands=tuple(part.members[n - 1] + 1 for n in found.demands)
            )
            self.monitor.raise_bound(math.inf)

    def _merge_colliding(self) -> None:
        ties, parts, paths = self._ties, self.parts, self._paths()
        overloaded = np.zeros(len(ties.root.room), np.bool_)
        overloaded[ties.conflicts(paths)] = True
        if not overloaded.any():
            self.monitor.offer(paths)
            if all(part.solved for part in parts):
                self.monitor.raise_bound(math.inf)
            return
        self.monitor.raise_bound(self._bound() * (1 - ROUNDING_ERROR))
        taken = [np.concatenate([ties.resources_of(m, paths[m]) for m in part.members]) for part in parts]
        groups = meeting_groups([own[overloaded[own]].tolist() for own in taken])
        largest = max(sum(len(parts[index].members) for index in group) for group in groups)
        if len(paths) <= _FEW_DEMANDS or 2 * largest > len(paths):
            groups = [list(range(len(parts)))]
        else:
            self._negotiate(paths)
        merged = (_merged([parts[index] for index in group], paths) for group in groups)
        self.parts = sorted(merged, key=lambda part: len(part.members))

    def _negotiate(self, paths: Routing) -> None:
        """A routing of the whole, for the time that the merged parts take."""
        try:
            problem = Problem.of(self._ties.indexed, self._ties.members, self._line_sets)
        except OutOfRoomError:
            return
        router = self._router.for_problem(problem)
        problem.measure(router.scratch)
        router.typical_link_cost = typical_link_cost(problem, paths)
        self.monitor.offer(router.negotiate(problem.root, paths, problem.graph.cost, 40))

    def _bound(self) -> float:
        return math.fsum(part.bound for part in self.parts)

    def _paths(self) -> list[Ints]:
        paths = {
            m: path for part in self.parts for m, path in zip(part.members, part.routing or (), strict=True)
        }
        return [paths[member] for member in range(len(paths))]


def _merged(parts: list[Part], paths: Routing) -> Part:
    if len(parts) == 1:
        return parts[0]
    members = sorted(member for part in parts for member in part.members)
    line_sets = [lines for part in parts for lines in part.line_sets]
    bound = math.fsum(part.bound for part in parts) * (1 - ROUNDING_ERROR)
    return Part(members, line_sets, bound=bound, hint=[paths[member] for member in members])


class _PartMonitor(Monitor):
    def __init__(self, parts: Parts, part: Part, router: Router, patience: float) -> None:
        super().__init__(router.problem, parts.monitor.halter, 0, None)
        self._parts, self._part, effort_limit = parts, part, router.effort + patience
        self.has_enough = lambda: (
            parts.monitor.proved or (self.routing is not None and router.effort > effort_limit)
        )

    @property
    def stopped_by(self) -> Limit | None:
        return self._parts.monitor.stopped_by

    def report(self) -> None:
        self._parts.take_news(self._part, self)
