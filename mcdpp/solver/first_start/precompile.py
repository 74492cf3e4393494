"""Calls each entry to the kernels on a tiny problem, which tells the compiler the types of its arguments."""

import math

import numpy as np

from mcdpp.model import Demand, Link, Network, Node, Promise, Vpn
from mcdpp.solver.auto import route_pairs
from mcdpp.solver.crossings.crossing_sides import sides_for
from mcdpp.solver.relaxations.lagrangian import Lagrangian
from mcdpp.solver.relaxations.path_lp import PathLp
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.problem import Problem


def call_every_entry() -> None:
    links = Link("1", "a", "b", 1), Link("2", "a", "c", 1), Link("3", "c", "b", 1)
    vpn = Vpn((Demand("a", "b", max_hops=2), Demand("a", "b", via=("c",))))
    router = _router(Network(tuple(map(Node, "abc")), links), vpn, Promise())
    problem, root = router.problem, router.problem.root
    paths = router.route_alone(root).paths
    problem.conflicts(paths)
    problem.repeat_in(1, paths[1], router.scratch)
    router.route_fan(0, math.inf)
    router.has_flow()
    route_pairs(router, [[0, 1]])
    router.negotiate(root, paths, problem.graph.cost, 1)
    Lagrangian(router, root).improve(1.0, 1)
    lp = PathLp(router, root, paths, 1.0)
    lp.enter(root)
    lp.solve(1.0, 1)
    lp.add_cuts(root)
    lp.solution()
    _call_crossing_entries()


def _call_crossing_entries() -> None:
    nodes = tuple(Node(name, x=x, y=y) for name, x, y in zip("abcd", (0, 1, 0, 1), (0, 1, 1, 0), strict=True))
    network = Network(nodes, (Link("1", "a", "b", 1), Link("2", "c", "d", 1)))
    router = _router(network, Vpn((Demand("a", "b"), Demand("c", "d"))), Promise("node"))
    root = router.problem.root
    lp = PathLp(router, root, router.route_alone(root).paths, 1.0, sides_for(router.problem, root))
    lp.enter(root)
    lp.solve(1.0, 1)
    lp.add_cuts(root)
    lp.most_split_side()
    lp.most_split_cut()


def _router(network: Network, vpn: Vpn, promise: Promise) -> Router:
    indexed = Indexed(network, vpn, promise, np.zeros(1, np.bool_))
    problem = Problem.of(indexed, [0, 1], promise.line_sets(vpn))
    problem.measure(indexed.scratch)
    return Router(problem, indexed.scratch, seed=0)
