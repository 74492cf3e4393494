"""The paper's three lower bounds (its Table 2), and the routes that the demands would take alone."""

import math
import sys
import threading
import time
from collections.abc import Callable

from mcdpp.model import Bound, Bounds, Network, Promise, Route, Vpn
from mcdpp.solver import warm_up
from mcdpp.solver.halting import Halter
from mcdpp.solver.kernels.arrays import ROUNDING_ERROR
from mcdpp.solver.lagrangian import Lagrangian
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.path_lp import PathLp
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Relaxed, Router
from mcdpp.solver.run import begin

_LAGRANGIAN_BATCHES = 40


def find_bounds(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    stop: threading.Event | None = None,
) -> Bounds:
    """Each bound is worked out on its own, so that their times can be compared."""
    vpn.require_sites_in(network)
    if not warm_up.wait(stop):
        return Bounds(*[Bound(None, 0.0)] * 3)

    def timed(find: Callable[[Router, Relaxed], float]) -> Bound:
        with Halter(None, stop) as halter:
            problem = Problem(network, vpn, promise, halter.flag)
            start = time.perf_counter()
            monitor = Monitor(problem, halter, 0, None)
            router, cheapest = begin(problem, monitor, seed=0)
            value = cheapest.bound if monitor.finished else find(router, cheapest)
            if router.halted or not value < math.inf:
                return Bound(None, time.perf_counter() - start)
            return Bound(_tidy(max(value, cheapest.bound), problem, monitor), time.perf_counter() - start)

    return Bounds(timed(lambda _, cheapest: cheapest.bound), timed(_lagrangian), timed(_lp))


def cheapest_routes(network: Network, vpn: Vpn) -> tuple[Route | None, ...]:
    """Each demand's cheapest route under its own rules, with no regard to the others; None if it has none."""
    vpn.require_sites_in(network)
    warm_up.wait(None)
    with Halter(None, None) as halter:
        problem = Problem(network, vpn, Promise(), halter.flag)
        paths = Router(problem, problem.scratch, seed=0).route_alone(problem.root).paths
    return tuple(problem.route(demand, path) if len(path) else None for demand, path in enumerate(paths))


def _tidy(bound: float, problem: Problem, monitor: Monitor) -> float:
    """Without the digits that are mere rounding errors, unless that would lift it past a possible cost."""
    rounded, highest = float(f"{bound:.10g}"), problem.precision.round_up(bound, monitor.cheapest_cost)
    return rounded if rounded <= highest * (1 + ROUNDING_ERROR) else bound


def _lagrangian(router: Router, _cheapest: Relaxed) -> float:
    ceiling = router.problem.precision.ceiling
    lagrangian = Lagrangian(router, router.problem.root)
    for _ in range(_LAGRANGIAN_BATCHES):
        if not lagrangian.improve(ceiling, 50):
            break
    return lagrangian.bound if lagrangian.bound < ceiling else math.inf


def _lp(router: Router, cheapest: Relaxed) -> float:
    """Infinite if the LP has no solution. If it gets stuck, the bound that it has reached."""
    ceiling = router.problem.precision.ceiling
    lp = PathLp(router, router.problem.root, cheapest.paths, 1e-8 * router.typical_link_cost)
    lp.solve(ceiling, effort_limit=sys.maxsize)
    return lp.bound if lp.bound < ceiling else math.inf
