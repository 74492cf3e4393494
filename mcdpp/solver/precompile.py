"""Calls each kernel once on a tiny problem, so that no solve has to wait for the compiler halfway."""

import numpy as np

from mcdpp.model import Demand, Link, Network, Node, Promise, Vpn
from mcdpp.solver.lagrangian import Lagrangian
from mcdpp.solver.path_lp import PathLp
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Router


def call_every_kernel() -> None:
    network = Network((Node("a"), Node("b")), (Link("1", "a", "b", 1), Link("2", "a", "b", 2)))
    problem = Problem(network, Vpn((Demand("a", "b"),) * 2), Promise(), np.zeros(1, np.bool_))
    router, root = Router(problem, problem.scratch, seed=0), problem.root
    paths = router.route_alone(root).paths
    router.negotiate(root, paths, problem.graph.cost, 1)
    Lagrangian(router, root).improve(1.0, 1)
    lp = PathLp(router, root, paths, 1.0)
    lp.solve(1.0, 1)
    lp.add_cuts(root)
    lp.solution()
