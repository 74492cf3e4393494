import numpy as np

from mcdpp.model import Promise
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.problem import Problem


def problem_of(network, vpn, promise=Promise()):
    indexed = Indexed(network, vpn, promise, np.zeros(1, np.bool_))
    problem = Problem.of(indexed, list(range(len(vpn.demands))), promise.line_sets(vpn))
    problem.measure(indexed.scratch)
    return problem
