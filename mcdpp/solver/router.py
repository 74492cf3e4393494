"""The kernels that every method uses, behind a plain interface. One router serves one thread."""

import random
from dataclasses import dataclass

import numpy as np

from mcdpp.solver.kernels.arrays import Floats, Ints, Scratch, Subproblem, new_scratch
from mcdpp.solver.kernels.lists import Lists, new_lists, pack, unpack
from mcdpp.solver.kernels.negotiation import Negotiation, negotiate
from mcdpp.solver.kernels.shortest import route_alone
from mcdpp.solver.problem import Problem, Routing


@dataclass(frozen=True)
class Relaxed:
    """Each demand's cheapest path, whatever the others do. It is empty if there is none, or after a halt."""

    bound: float
    paths: list[Ints]

    @property
    def complete(self) -> bool:
        return all(map(len, self.paths))


class Router:
    def __init__(self, problem: Problem, scratch: Scratch, seed: int) -> None:
        self.problem, self.scratch = problem, scratch
        self.random = random.Random(seed)
        self.typical_link_cost = 1.0
        """The scale for prices and penalties."""
        self._last_talks_succeeded = True

    def twin(self) -> "Router":
        """A router for another thread."""
        problem = self.problem
        twin = Router(
            problem, new_scratch(problem.graph, problem.demands, problem.halt), self.random.getrandbits(31)
        )
        twin.typical_link_cost = self.typical_link_cost
        return twin

    @property
    def effort(self) -> int:
        return int(self.scratch.effort[0])

    @property
    def halted(self) -> bool:
        return bool(self.scratch.halt[0])

    def new_paths(self, sub: Subproblem) -> Lists:
        return new_lists(len(sub.demands), len(self.problem.graph.cost))

    def route_alone(self, sub: Subproblem, weight: Floats | None = None) -> Relaxed:
        graph, paths = self.problem.graph, self.new_paths(sub)
        weight = graph.cost if weight is None else weight
        bound = route_alone(graph, self.problem.demands, sub, self.scratch, weight, paths)
        return Relaxed(bound, unpack(paths))

    def negotiate(self, sub: Subproblem, start: Routing, weight: Floats, rounds: int) -> list[Ints] | None:
        """A routing found by the heuristic from the paths `start`, guided by the prices within `weight`."""
        graph = self.problem.graph
        base = np.maximum(weight, graph.cost)
        load, order = np.empty(len(base), np.int32), np.empty(len(start), np.int32)
        talks = Negotiation(pack(start, self.new_paths(sub)), base, np.empty(len(base)), load, order)
        toll = self.typical_link_cost * 2 ** self.random.uniform(-4, -1)
        # Low tolls find cheap routings. High ones find one at all, even over links at a prohibitive cost.
        last_toll = 400 * toll if self._last_talks_succeeded else max(400 * toll, 50 * graph.cost.max())
        seed = self.random.getrandbits(31)
        found = negotiate(
            graph, self.problem.demands, sub, self.scratch, talks, toll, last_toll, rounds, seed
        )
        self._last_talks_succeeded = found
        return unpack(talks.paths) if found else None
