"""The method `auto`: one tree for easy problems; clusters, neighbourhoods and two cores for the rest.

The two cores work in rounds of equal effort, counted in steps, and exchange results only between rounds. So
the outcome does not depend on which of them is faster.
"""

import itertools
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from mcdpp.model import Explanation
from mcdpp.solver.auto.clusters import Cluster, all_paths, first_clusters, merge_colliding, total_bound
from mcdpp.solver.auto.crossing import must_cross, suspects
from mcdpp.solver.auto.neighbourhoods import Neighbourhoods
from mcdpp.solver.auto.tree import Tree
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.relaxations.lagrangian import Lagrangian, solve_root
from mcdpp.solver.router import Relaxed, Router
from mcdpp.solver.setting_up.problem import Routing

_MANY_DEMANDS = 400
_LAGRANGIAN_BATCHES = 3
_ONE_TREE_EFFORT = 15_000_000
_ROUND_EFFORT = 30_000_000
"""Some 70 ms."""
_MAX_CROSSING_TESTS = 30
_LONGEST_REST = 16
"""Rounds without neighbourhoods, once they have stopped paying."""


def auto(router: Router, monitor: Monitor, cheapest: Relaxed, hint: Routing | None) -> None:
    if hint and monitor.routing is None and not router.has_flow():
        monitor.raise_bound(math.inf)
    elif len(cheapest.paths) <= _MANY_DEMANDS:
        _try_one_tree(router, monitor, cheapest.paths, hint)
    if monitor.routing is None and not monitor.finished and not router.has_flow():
        monitor.raise_bound(math.inf)
    if monitor.routing is None and not monitor.finished:
        monitor.offer(
            router.negotiate(router.problem.root, hint or cheapest.paths, router.problem.graph.cost, 200)
        )
    if not monitor.finished:
        lagrangian = solve_root(router, monitor, _LAGRANGIAN_BATCHES)
        if not monitor.finished:
            _Rounds(router, monitor, cheapest.paths, lagrangian).run()


def _try_one_tree(router: Router, monitor: Monitor, cheapest: Routing, hint: Routing | None) -> None:
    tree = Tree.planted(router, router.problem.root, cheapest, monitor.bound)
    tree.hint = hint
    tree.offer(monitor.routing)
    spent, instalment = 0, 500_000
    while spent < _ONE_TREE_EFFORT and not monitor.finished:
        tree.advance(instalment)
        monitor.offer(tree.routing)
        monitor.raise_bound(tree.bound)
        spent, instalment = spent + instalment, 2 * instalment


class _Rounds:
    def __init__(self, router: Router, monitor: Monitor, cheapest: Routing, lagrangian: Lagrangian) -> None:
        self._problem = problem = router.problem
        self._monitor, self._lagrangian, self._lagrangian_rising = monitor, lagrangian, True
        self._first, self._second = router, router.twin()
        self._start_paths, self._start_weight = lagrangian.paths, lagrangian.weight
        priced = lagrangian.weight > problem.graph.cost + 0.01 * router.typical_link_cost
        guides = [lagrangian.paths, monitor.routing or cheapest]
        self._clusters = first_clusters(problem, cheapest, guides, priced)
        self._neighbourhoods = Neighbourhoods(self._second, cheapest)
        self._suspects = itertools.islice(suspects(problem, cheapest), _MAX_CROSSING_TESTS)
        self._handed_out: Routing | None = None
        self._joined_cost = math.nan
        self._rest = self._rest_left = self._search_effort = 0

    def run(self) -> None:
        monitor = self._monitor
        with ThreadPoolExecutor(1, "mcdpp-second-core") as second_core:
            while self._exchange():
                own_task, other_task = self._plan_round()
                other = second_core.submit(other_task)
                own_task()
                monitor.offer(other.result())
                if monitor.routing is None and not monitor.finished:
                    self._test_crossing()

    def _exchange(self) -> bool:
        """Pass routings and bounds between the clusters and the whole. True if work remains."""
        monitor, problem = self._monitor, self._problem
        for cluster in self._clusters:
            cluster.gather()
        monitor.raise_bound(max(self._lagrangian.bound, total_bound(self._clusters)))
        if monitor.finished:
            return False
        paths = all_paths(self._clusters)
        if not len(problem.conflicts(paths)):
            monitor.offer(paths)
        elif monitor.routing and (cost := problem.cost_of(paths)) != self._joined_cost:
            self._joined_cost = cost
            monitor.offer(self._first.negotiate(problem.root, paths, problem.graph.cost, 30))
        if monitor.routing is not self._handed_out:
            self._handed_out = monitor.routing
            for cluster in self._clusters:
                cluster.offer_part_of(monitor.routing)
        self._clusters = merge_colliding(problem, self._clusters, monitor.routing)
        if all(cluster.solved for cluster in self._clusters):
            monitor.offer(all_paths(self._clusters))
            monitor.raise_bound(math.inf)
        return not monitor.finished

    def _plan_round(self) -> tuple[Callable[[], None], Callable[[], Routing | None]]:
        """A task for each core."""
        unsolved = sorted(
            (part for part in self._clusters if not part.solved), key=lambda part: len(part.demands)
        )
        if len(unsolved[-1].demands) > _MANY_DEMANDS and self._lagrangian_rising:
            return self._raise_lagrangian, self._search_for_routing
        self._rest_left -= 1
        both_prove = self._rest_left >= 0 and (len(unsolved) > 1 or unsolved[0].divisible)
        own, other = list[Cluster](), list[Cluster]()
        for index, cluster in enumerate(unsolved):
            if len(cluster.trees) > 1 or (both_prove and cluster.divisible):
                cluster.tree_for(self._first).frontier.share(cluster.tree_for(self._second).frontier)
            for router in cluster.trees or [self._second if both_prove and index % 2 else self._first]:
                (own if router is self._first else other).append(cluster)
        other_task = (
            partial(_advance, self._second, other, _ROUND_EFFORT) if other and self._rest_left >= 0 else None
        )
        # The heuristic cannot be paused. While it runs long, the first core takes as long a turn.
        effort = _ROUND_EFFORT if other_task else max(_ROUND_EFFORT, self._search_effort)
        return partial(_advance, self._first, own, effort), other_task or self._search_for_routing

    def _raise_lagrangian(self) -> None:
        """While a cluster is too large for a quick LP, subgradient steps raise the bound faster."""
        self._lagrangian_rising = self._lagrangian.improve(self._monitor.cutoff, 10)

    def _search_for_routing(self) -> Routing | None:
        monitor, problem, router = self._monitor, self._problem, self._second
        effort_before = router.effort
        if monitor.routing is not None:
            found: Routing | None = self._neighbourhoods.improve(monitor.routing, _ROUND_EFFORT)
        else:
            found = router.negotiate(problem.root, self._start_paths, self._start_weight, 300)
        self._search_effort = router.effort - effort_before
        paid = found is not None and problem.cost_of(found) < monitor.cost
        self._rest = self._rest_left = 0 if paid else min(_LONGEST_REST, self._rest + 1)
        return found

    def _test_crossing(self) -> None:
        pair = next(self._suspects, None)
        if pair is not None and must_cross(self._problem, *pair):
            self._monitor.explanation = Explanation("crossing", (pair[0] + 1, pair[1] + 1))
            self._monitor.raise_bound(math.inf)


def _advance(router: Router, clusters: list[Cluster], effort: int) -> None:
    """Share `effort` among `clusters`. What a small one leaves goes to the larger ones after it."""
    effort_limit = router.effort + effort
    for index, cluster in enumerate(clusters):
        left = effort_limit - router.effort
        if left <= 0 or router.halted:
            return
        cluster.tree_for(router).advance(max(left // (len(clusters) - index), min(left, effort // 8)))
