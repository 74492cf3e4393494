"""Of equally cheap routings, finds one that moves the fewest lines from where they ran before."""

from collections.abc import Callable, Sequence

import numpy as np

from mcdpp.check import route_faults
from mcdpp.model import Route
from mcdpp.solver.auto.tree import Tree
from mcdpp.solver.kernels.arrays import Ints
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.parts import Parts
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.problem import Routing
from mcdpp.solver.settling import typical_link_cost

_INSTALMENT = 500_000
_PYTHON_EFFORT = 300_000
"""What setting up one try is worth in kernel steps."""
_DEEPEST = 100
_LEAST_EFFORT = 40_000_000
"""Some 0.1 s. After a longer solve, half of what that took."""


def steady(router: Router, monitor: Monitor, prefer: Sequence[Route | None], parts: Parts | None) -> None:
    """Replace the monitor's routing. `router` is that of the whole, and `parts` how it was solved."""
    indexed, routing = router.problem.indexed, list(monitor.routing or ())
    wishes = {
        d: path
        for d, route in enumerate(prefer[: len(routing)])
        if (path := _wished(indexed, d, route, routing[d])) is not None
    }
    effort_limit = router.effort + max(_LEAST_EFFORT, router.effort // 2)
    moved = {d for d, wish in wishes.items() if wish is not routing[d]}
    problems = (
        (parts.problem_of(part) for part in parts.parts if moved.intersection(part.members))
        if parts
        else [router.problem]
    )
    for problem in problems if moved else ():

        def joined(paths: Routing, members: list[int] = problem.members) -> list[Ints]:
            own = dict(zip(members, paths, strict=True))
            return [own.get(demand, path) for demand, path in enumerate(routing)]

        own_wishes = {
            place: wishes[member] for place, member in enumerate(problem.members) if member in wishes
        }
        search = _Steadying(
            router.for_problem(problem),
            own_wishes,
            lambda paths: not len(router.problem.conflicts(joined(paths))),
            effort_limit,
        )
        routing[:] = joined(search.improve([routing[member] for member in problem.members]))
    if moved:
        monitor.exchange(routing)


def _wished(indexed: Indexed, demand: int, route: Route | None, present: Ints) -> Ints | None:
    """The earlier route, by its links alone, if the demand could still take it."""
    network, vpn = indexed.network, indexed.vpn
    if not (route and route.links and all(link_id in network.link_by_id for link_id in route.links)):
        return None
    first, source = network.link_by_id[route.links[0]], vpn.demands[demand].source
    links = indexed.links_named(route.links if source in (first.source, first.target) else route.links[::-1])
    if links == indexed.links_of(present):
        return present
    if route_faults(network, vpn.part([demand + 1]), [indexed.route(demand, np.array(links, np.int32))]):
        return None
    return indexed.path_along(demand, links)


class _Steadying:
    """Exact, unless its effort runs out: each moved line either goes back, or is counted as moved."""

    def __init__(
        self, router: Router, wishes: dict[int, Ints], fits: Callable[[Routing], bool], effort_limit: int
    ) -> None:
        """`fits` has the last word on a routing, for the sake of other parts."""
        self._router, self._problem, self._wishes, self._fits = router, router.problem, wishes, fits
        self._effort_limit, self._best, self._most = effort_limit, list[Ints](), 0.0

    def improve(self, routing: Routing) -> Routing:
        problem = self._problem
        problem.measure(self._router.scratch)
        self._router.typical_link_cost = typical_link_cost(problem, routing)
        cost = problem.cost_of(routing)
        self._most = cost + (
            problem.precision.step / 2 if cost < 1e11 * problem.precision.step else 1e-12 * cost + 1e-300
        )
        self._best = self._swapped_back(routing)
        for demand in self._moved(self._best):
            if demand in (moved := self._moved(self._best)):
                self._best = self._solve(self._wishes.keys() - moved | {demand}) or self._best
        self._explore(set(), set(), self._best)
        return self._best

    def _explore(self, kept: set[int], given_up: set[int], routing: list[Ints]) -> None:
        moved = self._moved(routing)
        if len(moved) < len(self._moved(self._best)):
            self._best = routing
        for demand in moved:
            if demand not in given_up:
                if len(given_up) >= len(self._moved(self._best)) or len(kept) > _DEEPEST:
                    return
                if found := self._solve(kept | {demand}):
                    self._explore(kept | {demand}, given_up, self._swapped_back(found))
                given_up = given_up | {demand}

    def _moved(self, routing: Routing) -> list[int]:
        links_of = self._problem.indexed.links_of
        return [
            d
            for d, wish in self._wishes.items()
            if routing[d] is not wish and links_of(routing[d]) != links_of(wish)
        ]

    def _swapped_back(self, start: Routing) -> list[Ints]:
        """Most ties concern one line alone."""
        problem, routing, load = self._problem, list(start), self._problem.load_of(start)
        for demand in self._moved(start):
            wish, path = self._wishes[demand], routing[demand]
            if problem.cost_of([wish]) <= problem.cost_of([path]):
                swapped = load + problem.load_of([wish], [demand]) - problem.load_of([path], [demand])
                tried = [*routing[:demand], wish, *routing[demand + 1 :]]
                if not (swapped > problem.root.room).any() and self._fits(tried):
                    routing, load = tried, swapped
        return routing

    def _solve(self, kept: set[int]) -> list[Ints] | None:
        """A routing as cheap as the best, in which the demands `kept` have their earlier paths."""
        router, problem = self._router, self._problem
        router.scratch.effort[0] += _PYTHON_EFFORT
        paths = {demand: self._wishes[demand] for demand in kept}
        if self._is_spent or (problem.load_of(list(paths.values()), list(paths)) > problem.root.room).any():
            return None
        left = self._most - problem.cost_of(list(paths.values()))
        if free := [demand for demand in range(len(problem.members)) if demand not in kept]:
            sub = problem.around(problem.root, paths, free)
            cheapest = router.route_alone(sub)
            if not cheapest.complete or cheapest.bound >= left:
                return None
            tree = Tree.planted(router, sub, cheapest.paths)
            tree.cost = tree.cutoff = left
            while tree.routing is None and not tree.exhausted and not self._is_spent:
                tree.advance(_INSTALMENT)
            if tree.routing is None:
                return None
            paths |= zip(free, tree.routing, strict=True)
        routing = [paths[demand] for demand in range(len(paths))]
        return routing if left > 0 and self._fits(routing) else None

    @property
    def _is_spent(self) -> bool:
        return self._router.halted or self._router.effort > self._effort_limit
