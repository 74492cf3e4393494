"""Improves a routing by solving a few neighbouring demands again, exactly, while all others stay put."""

import numpy as np

from mcdpp.solver.auto.tree import Tree
from mcdpp.solver.kernels.arrays import Ints
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Routing

_EFFORT_EACH = 15_000_000


class Neighbourhoods:
    def __init__(self, router: Router, wishes: Routing) -> None:
        """`wishes` are the paths that the demands would like; whoever is in their way is a neighbour."""
        self._router, self._problem, self._wishes = router, router.problem, wishes
        self._size = min(12.0, len(wishes) / 2)
        self._waiting: set[int] = set()

    def improve(self, start: Routing, effort: int) -> Routing:
        router, problem, routing = self._router, self._problem, list(start)
        effort_limit = router.effort + effort
        while router.effort < effort_limit and not router.halted:
            chosen = self._choose(routing)
            staying = {demand: path for demand, path in enumerate(routing) if demand not in chosen}
            paths = [routing[demand] for demand in chosen]
            tree = Tree.planted(router, problem.around(problem.root, staying, chosen), paths)
            tree.offer(paths)
            tree.advance(_EFFORT_EACH)
            router.scratch.effort[0] += 200_000 + 200 * len(routing)
            for demand, path in zip(chosen, tree.routing or paths, strict=True):
                routing[demand] = path
            self._size = min(max(2.0, self._size * (1.02 if tree.exhausted else 0.9)), 0.8 * len(routing))
        return routing

    def _choose(self, routing: list[Ints]) -> dict[int, None]:
        """Grow a set from a demand that has not had its turn yet, through those that meet its members."""
        problem, random = self._problem, self._router.random
        links = np.concatenate(routing)
        users = np.repeat(np.arange(len(routing)), [len(path) for path in routing])[links < problem.links]
        ends = problem.graph.link_ends[links[links < problem.links]]
        self._waiting = self._waiting or set(range(len(routing)))
        chosen = {random.choice(sorted(self._waiting)): None}
        while len(chosen) < self._size:
            paths = np.concatenate(
                [self._wishes[demand] for demand in chosen] + [routing[demand] for demand in chosen]
            )
            near = np.zeros(len(problem.graph.first_arc), np.bool_)
            near[problem.graph.link_ends[paths[paths < problem.links]]] = True
            meeting = [
                demand
                for demand in users[near[ends[:, 0]] | near[ends[:, 1]]].tolist()
                if demand not in chosen
            ]
            if not meeting:
                break
            chosen.update(dict.fromkeys(random.choices(meeting, k=max(1, len(chosen) // 2))))
        self._waiting -= chosen.keys()
        return chosen
