"""Proves that two node-disjoint routes would have to cross, which no LP can see.

Add the cycle s1-s2-t1-t2 and a new node joined to all four. Two disjoint routes would complete a K5. So if
the graph is still planar, they do not exist.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from mcdpp.solver.setting_up.problem import Problem, Routing

_MAX_LINKS = 4_000
"""The test cannot be interrupted, and takes a quarter of a second at this size."""


def suspects(problem: Problem, paths: Routing) -> Iterator[tuple[int, int]]:
    """The pairs with four different sites whose `paths` collide, as those of a crossing pair must."""
    if problem.links <= _MAX_LINKS and problem.indexed.promise.disjoint == "node":
        taken = [set(path.tolist()) for path in paths]
        ends = [
            set(pair)
            for pair in zip(problem.demands.source.tolist(), problem.demands.target.tolist(), strict=True)
        ]
        for first, second in itertools.combinations(range(len(paths)), 2):
            meet = ends[first].isdisjoint(ends[second]) and not taken[first].isdisjoint(taken[second])
            if meet and problem.layers_parting(first, second):
                yield first, second


def must_cross(problem: Problem, first: int, second: int) -> bool:
    import networkx as nx

    source, target = problem.demands.source, problem.demands.target
    corners = [int(node) for node in (source[first], source[second], target[first], target[second])]
    room = np.min(
        [layer.capacity for layer in (problem.layers[0], *problem.layers_parting(first, second))], axis=0
    )
    usable = room[problem.links :] > 0
    usable[corners] = True
    ends = problem.graph.link_ends
    links = np.flatnonzero(usable[ends].all(axis=1) & (room[: problem.links] > 0))
    graph = nx.Graph()
    graph.add_edges_from(ends[links].tolist())
    nx.add_cycle(graph, corners)
    nx.add_star(graph, ["apex", *corners])
    return bool(nx.is_planar(graph.subgraph(nx.node_connected_component(graph, "apex"))))
