"""The kernels that every method uses, behind a plain interface. One router serves one thread."""

from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np

from mcdpp.solver.kernels.arrays import Floats, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.fan import has_flow, route_fan
from mcdpp.solver.kernels.lists import Lists, new_lists, pack, unpack
from mcdpp.solver.kernels.negotiation import Negotiation, negotiate
from mcdpp.solver.kernels.shortest import route_alone
from mcdpp.solver.setting_up.problem import Problem, Routing


@dataclass(frozen=True)
class Relaxed:
    """Each demand's cheapest path, whatever the others do. It is empty if there is none, or after a halt."""

    bound: float
    paths: list[Ints]

    @property
    def complete(self) -> bool:
        return all(map(len, self.paths))


class Router:
    def __init__(self, problem: Problem, scratch: Scratch, seed: int | Random) -> None:
        self.problem, self.scratch = problem, scratch
        self._seed = seed
        self.typical_link_cost = 1.0
        """The scale for prices and penalties."""
        self._last_talks_succeeded = True

    @cached_property
    def random(self) -> Random:
        """Seeding takes a while, and most solves draw no number."""
        return Random(self._seed) if isinstance(self._seed, int) else self._seed

    def twin(self) -> "Router":
        """A router for another thread."""
        twin = Router(self.problem, self.problem.indexed.new_scratch(), self.random.getrandbits(31))
        twin.typical_link_cost = self.typical_link_cost
        return twin

    def for_problem(self, problem: Problem) -> "Router":
        """A router for other demands of the same VPN, on the same thread."""
        return Router(problem, self.scratch, self.random)

    @property
    def effort(self) -> int:
        return int(self.scratch.effort[0])

    @property
    def halted(self) -> bool:
        return bool(self.scratch.halt[0])

    def new_paths(self, sub: Subproblem) -> Lists:
        return new_lists(len(sub.demands), len(self.scratch.path))

    def route_alone(self, sub: Subproblem, weight: Floats | None = None) -> Relaxed:
        graph, paths = self.problem.graph, self.new_paths(sub)
        weight = graph.cost if weight is None else weight
        bound = route_alone(graph, self.problem.demands, sub, self.scratch, weight, paths)
        return Relaxed(bound, unpack(paths))

    def has_flow(self) -> bool:
        """False proves that there is no routing. Each demand starts at its busier end."""
        problem, (source, target) = self.problem, self.problem.demands[:2]
        ending = np.bincount(np.concatenate([source, target]))
        turns = (ending[source] < ending[target]) | ((ending[source] == ending[target]) & (source > target))
        starts, ends = np.where(turns, target, source), np.where(turns, source, target)
        # A site cannot be both, since a flow would take that for passing it.
        kept = ~np.isin(ends, starts)
        return has_flow(
            problem.graph, problem.root.room, self.scratch, problem.indexed.flow, starts[kept], ends[kept]
        )

    def route_fan(self, hub: int, toll: float) -> list[Ints] | None:
        """The cheapest paths for demands that all end at `hub`, if each use beyond the room costs `toll`."""
        problem = self.problem
        graph, paths = problem.graph, self.new_paths(problem.root)
        found = route_fan(
            graph,
            problem.demands,
            problem.root.room,
            self.scratch,
            problem.indexed.flow,
            problem.root.demands,
            hub,
            toll,
            paths,
        )
        return unpack(paths) if found else None

    def negotiate(self, sub: Subproblem, start: Routing, weight: Floats, rounds: int) -> list[Ints] | None:
        """A routing found by the heuristic from the paths `start`, guided by the prices within `weight`."""
        graph = self.problem.graph
        base = np.maximum(weight, graph.cost)
        (tolled, load), order = np.empty((2, len(base))), np.empty(len(start), np.int32)
        seed = np.array([self.random.getrandbits(30)], np.int64)
        talks = Negotiation(pack(start, self.new_paths(sub)), base, tolled, load, order, seed)
        toll = self.typical_link_cost * 2 ** self.random.uniform(-4, -1)
        # Low tolls find cheap routings. High ones find one at all, even over links at a prohibitive cost.
        last_toll = 400 * toll if self._last_talks_succeeded else max(400 * toll, 50 * graph.cost.max())
        found = negotiate(graph, self.problem.demands, sub, self.scratch, talks, toll, last_toll, rounds)
        self._last_talks_succeeded = found
        return unpack(talks.paths) if found else None
