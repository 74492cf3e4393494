"""Calls each kernel once on a tiny problem, so that no solve has to wait for the compiler halfway."""

import math

import numpy as np

from mcdpp.model import Demand, Link, Network, Node, Promise, Vpn
from mcdpp.solver.indexing import Indexed
from mcdpp.solver.lagrangian import Lagrangian
from mcdpp.solver.path_lp import PathLp
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Router


def call_every_kernel() -> None:
    links = Link("1", "a", "b", 1), Link("2", "a", "c", 1), Link("3", "c", "b", 1)
    vpn = Vpn((Demand("a", "b", max_hops=2), Demand("a", "b", via=("c",))))
    indexed = Indexed(Network(tuple(map(Node, "abc")), links), vpn, Promise(), np.zeros(1, np.bool_))
    problem = Problem.of(indexed, [0, 1], Promise().line_sets(vpn))
    router, root = Router(problem, indexed.scratch, seed=0), problem.root
    problem.measure(router.scratch)
    paths = router.route_alone(root).paths
    problem.conflicts(paths)
    problem.repeat_in(1, paths[1], router.scratch)
    router.route_fan(0, math.inf)
    router.negotiate(root, paths, problem.graph.cost, 1)
    Lagrangian(router, root).improve(1.0, 1)
    lp = PathLp(router, root, paths, 1.0)
    lp.enter(root)
    lp.solve(1.0, 1)
    lp.add_cuts(root)
    lp.solution()
