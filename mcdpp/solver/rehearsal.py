"""Calls each kernel once on a tiny problem, so that no solve has to wait for the compiler halfway."""

import numpy as np

from mcdpp.model import Demand, Link, Network, Node, Vpn
from mcdpp.solver.lagrangian import Lagrangian
from mcdpp.solver.path_lp import PathLp
from mcdpp.solver.problem import Problem
from mcdpp.solver.toolkit import Toolkit


def call_every_kernel() -> None:
    network = Network((Node("a"), Node("b")), (Link("1", "a", "b", 1), Link("2", "a", "b", 2)))
    problem = Problem(network, Vpn((Demand("a", "b"),) * 2), "edge", False, np.zeros(1, np.bool_))
    toolkit, root = Toolkit(problem, problem.scratch, seed=0), problem.root
    paths = toolkit.route_alone(root).paths
    toolkit.negotiate(root, paths, problem.graph.cost, 1)
    Lagrangian(toolkit, root).improve(1.0, 1)
    lp = PathLp(toolkit, root, paths, 1.0)
    lp.solve(1.0, 1)
    lp.add_cuts(root)
    lp.solution()
