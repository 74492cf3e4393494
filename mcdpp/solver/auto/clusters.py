"""Solves groups of demands apart, so that conflicts in distant places do not multiply in one tree.

A cluster is solved as if the other demands did not exist, so the sum of the clusters' bounds is a bound. If
their best routings fit together, those are optimal. Clusters whose routings collide are merged and solved
again.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from mcdpp.solver.auto.tree import ROOT, Tree
from mcdpp.solver.grouping import meeting_groups
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR, Flags, Ints
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Problem, Routing

_MAX_LONERS = 60


class Cluster:
    def __init__(self, problem: Problem, demands: list[int], paths: Routing, bound: float) -> None:
        """`paths` has one path per demand, to start from."""
        self.demands, self.paths, self.bound = demands, paths, bound
        self.cost = math.inf
        """That of `paths`, once they are a routing."""
        self.trees: dict[Router, Tree] = {}
        self.root = problem.root._replace(demands=np.array(demands, np.int32))
        self._problem = problem

    @property
    def solved(self) -> bool:
        return self.bound >= self._problem.precision.cutoff(self.cost)

    @property
    def divisible(self) -> bool:
        """Whether two threads can work on it."""
        return len(self.trees) > 1 or any(len(tree.frontier) > 1 for tree in self.trees.values())

    def offer_part_of(self, whole: Routing | None) -> None:
        if whole is not None:
            self.offer([whole[demand] for demand in self.demands])
            self.gather()

    def offer(self, routing: Routing) -> None:
        """On a tie the newer routing wins, since those that come from outside fit the other clusters."""
        if (cost := self._problem.cost_of(routing)) <= self.cost:
            self.paths, self.cost = routing, cost
            for tree in self.trees.values():
                tree.offer(routing)

    def tree_for(self, router: Router) -> Tree:
        """The first tree starts with the whole cluster, a second one with nothing."""
        if router not in self.trees:
            tree = Tree(router, self.root, self.paths)
            tree.uses_sides = True
            if not self.trees:
                tree.frontier.push(self.bound, ROOT)
            tree.offer(self.paths if self.cost < math.inf else None)
            self.trees[router] = tree
        return self.trees[router]

    def gather(self) -> None:
        """Take in what the trees have found. None of them may be running."""
        for tree in self.trees.values():
            if tree.routing is not None and tree.cost < self.cost:
                self.offer(tree.routing)
        if self.trees:
            self.bound = max(self.bound, min(tree.bound for tree in self.trees.values()))
        if self.solved:
            self.bound, self.trees = self.cost, {}


def first_clusters(
    problem: Problem, cheapest: Routing, guides: Sequence[Routing], priced: Flags
) -> list[Cluster]:
    """Join the demands whose cheapest or guiding paths meet at a priced resource."""
    wishes = [
        problem.resources_of(demand, np.concatenate(paths))
        for demand, paths in enumerate(zip(cheapest, *guides, strict=True))
    ]
    groups = sorted(meeting_groups([wish[priced[wish]].tolist() for wish in wishes]), key=len, reverse=True)
    loners = [group[0] for group in groups[1:] if len(group) == 1]
    if len(loners) <= 2 * len(groups[0]) <= _MAX_LONERS:
        # A few loners cost a tree little, and tighten its bound where they block its detours.
        groups = [groups[0] + loners, *groups[1 : len(groups) - len(loners)]]
    clusters = []
    for demands in groups:
        paths = [cheapest[demand] for demand in demands]
        cluster = Cluster(problem, demands, paths, problem.cost_of(paths) * (1 - ROUNDING_ERROR))
        if not len(problem.conflicts(paths, cluster.root)):
            cluster.offer(paths)
            cluster.bound = cluster.cost
        clusters.append(cluster)
    return clusters


def merge_colliding(problem: Problem, clusters: list[Cluster], best: Routing | None) -> list[Cluster]:
    """Merge solved clusters until they overload no resource together. `best` routes the whole problem."""
    solved = [cluster for cluster in clusters if cluster.solved]
    result = [cluster for cluster in clusters if not cluster.solved]
    everyone = [demand for cluster in solved for demand in cluster.demands]
    overloaded = (
        problem.load_of([path for cluster in solved for path in cluster.paths], everyone) > problem.root.room
    )
    if not overloaded.any():
        return clusters
    taken = [
        np.concatenate(list(map(problem.resources_of, cluster.demands, cluster.paths))) for cluster in solved
    ]
    for group in meeting_groups([resources[overloaded[resources]].tolist() for resources in taken]):
        parts = [solved[index] for index in group]
        if len(parts) > 1:
            demands = [demand for part in parts for demand in part.demands]
            paths = [path for part in parts for path in part.paths]
            parts = [Cluster(problem, demands, paths, total_bound(parts))]
            parts[0].offer_part_of(best)
        result += parts
    return merge_colliding(problem, result, best)


def total_bound(clusters: Iterable[Cluster]) -> float:
    return math.fsum(cluster.bound for cluster in clusters)


def all_paths(clusters: Iterable[Cluster]) -> list[Ints]:
    paths = {demand: path for part in clusters for demand, path in zip(part.demands, part.paths, strict=True)}
    return [paths[demand] for demand in range(len(paths))]
