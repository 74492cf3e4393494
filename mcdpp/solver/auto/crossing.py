"""Proves that two node-disjoint routes would have to cross, which no LP can see.

Add the cycle s1-s2-t1-t2 and a new node joined to all four. Two disjoint routes would complete a K5. So if
the graph is still planar, they do not exist.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from mcdpp.solver.kernels.arrays import NOBODY
from mcdpp.solver.problem import Problem, Routing

_MAX_LINKS = 4_000
"""The test cannot be interrupted, and takes a quarter of a second at this size."""


def suspects(problem: Problem, paths: Routing) -> Iterator[tuple[int, int]]:
    """The pairs with four different sites whose `paths` collide, as those of a crossing pair must."""
    if not problem.graph.node_disjoint or problem.links > _MAX_LINKS:
        return
    taken = [set(path.tolist()) for path in paths]
    ends = [{demand.source, demand.target} for demand in problem.vpn.demands]
    for first, second in itertools.combinations(range(len(paths)), 2):
        if ends[first].isdisjoint(ends[second]) and not taken[first].isdisjoint(taken[second]):
            yield first, second


def must_cross(problem: Problem, first: int, second: int) -> bool:
    import networkx as nx

    source, target = problem.demands.source, problem.demands.target
    corners = [int(node) for node in (source[first], source[second], target[first], target[second])]
    usable = problem.root.owner[problem.links :] != NOBODY
    usable[corners] = True
    ends = problem.graph.link_ends
    links = np.flatnonzero(usable[ends].all(axis=1) & (problem.root.owner[: problem.links] != NOBODY))
    graph = nx.Graph()
    graph.add_edges_from(ends[links].tolist())
    nx.add_cycle(graph, corners)
    nx.add_star(graph, ["apex", *corners])
    return bool(nx.is_planar(graph.subgraph(nx.node_connected_component(graph, "apex"))))
