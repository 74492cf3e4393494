"""Demands that all end at one hub need no search: most real orders are hundreds of such pairs."""

import math

from mcdpp.solver.kernels.arrays import ROUNDING_ERROR
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.router import Router


def try_fan(router: Router, monitor: Monitor) -> None:
    """The flow knows no rules and no risk groups. Where it breaks one of these, it is still a bound."""
    problem = router.problem
    if (hub := problem.hub) is None:
        return
    paths = router.route_fan(hub, math.inf)
    if paths is None:
        if not router.halted:
            monitor.raise_bound(math.inf)
        return
    monitor.cheapest_cost = problem.cost_of(paths)
    is_plain = len(problem.layers) == 1 and not len(problem.graph.groups)
    if not problem.has_rules and (is_plain or not len(problem.conflicts(paths))):
        monitor.offer(paths)
        monitor.raise_bound(math.inf)
    else:
        monitor.raise_bound(monitor.cheapest_cost * (1 - ROUNDING_ERROR - problem.precision.drift))
