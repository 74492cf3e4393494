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
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.parts import independent_problems
from mcdpp.solver.relaxations.lagrangian import Lagrangian
from mcdpp.solver.relaxations.path_lp import PathLp
from mcdpp.solver.router import Relaxed, Router
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.layers import layers_of
from mcdpp.solver.setting_up.problem import Problem, Routing
from mcdpp.solver.settling import begin, settle

_LAGRANGIAN_BATCHES = 40
_EFFORT_ALONE = 2_000_000_000
"""Some seconds. Whether via nodes can be passed without a loop is a hard question of its own."""

Finder = Callable[[Router, Relaxed], float]


def find_bounds(network: Network, vpn: Vpn, promise: Promise, stop: threading.Event | None = None) -> Bounds:
    """Each bound is worked out on its own, so that their times can be compared."""
    vpn.require_sites_in(network)
    promise.require_fit(vpn)
    if not warm_up.wait(stop):
        return Bounds(*[Bound(None, 0.0)] * 3)

    def timed(find: Finder) -> Bound:
        with Halter(None, stop) as halter:
            indexed = Indexed(network, vpn, promise, halter.flag)
            start = time.perf_counter()
            value = math.fsum(_bound_of(problem, halter, find) for problem in independent_problems(indexed))
            return Bound(
                value if value < math.inf and not halter.cause else None, time.perf_counter() - start
            )

    return Bounds(timed(lambda _, cheapest: cheapest.bound), timed(_lagrangian), timed(_lp))


def cheapest_routes(network: Network, vpn: Vpn) -> tuple[Route | None, ...]:
    """Each demand's cheapest route under its own rules, with no regard to the others; None if it has none."""
    vpn.require_sites_in(network)
    with warm_up.head_start(network, vpn) as seconds:
        if not seconds or any(demand.via for demand in vpn.demands):
            warm_up.wait(None)
    with Halter(None, None) as halter:
        indexed, everyone = Indexed(network, vpn, Promise(), halter.flag), list(range(len(vpn.demands)))
        problem = Problem(indexed, everyone, layers_of(indexed, (), ())[:1])
        problem.measure(indexed.scratch, walled=False)
        router = Router(problem, indexed.scratch, seed=0)
        paths = router.route_alone(problem.root).paths
        for demand in everyone:
            if problem.repeat_in(demand, paths[demand], router.scratch) is not None:
                simple = _solve_alone(router.for_problem(Problem.of(indexed, [demand], ())), halter)
                paths[demand] = simple[0] if simple else paths[demand][:0]
    return tuple(indexed.route(demand, path) if len(path) else None for demand, path in enumerate(paths))


def _solve_alone(router: Router, halter: Halter) -> Routing | None:
    monitor, effort_limit = Monitor(router.problem, halter, 0, None), router.effort + _EFFORT_ALONE
    monitor.has_enough = lambda: router.effort > effort_limit
    settle("auto", router, monitor)
    return monitor.routing


def _bound_of(problem: Problem, halter: Halter, find: Finder) -> float:
    router, monitor = Router(problem, problem.indexed.scratch, seed=0), Monitor(problem, halter, 0, None)
    cheapest = begin(router, monitor)
    value = cheapest.bound if monitor.finished else max(cheapest.bound, find(router, cheapest))
    if router.halted or not value < math.inf:
        return math.inf
    # Without the digits that are mere rounding errors, unless that would lift it past a possible cost.
    rounded, highest = float(f"{value:.10g}"), problem.precision.round_up(value, monitor.cheapest_cost or 0.0)
    return rounded if rounded <= highest * (1 + ROUNDING_ERROR) else value


def _lagrangian(router: Router, _cheapest: Relaxed) -> float:
    ceiling = router.problem.precision.ceiling
    lagrangian = Lagrangian(router, router.problem.root)
    for _ in range(_LAGRANGIAN_BATCHES):
        if not lagrangian.improve(ceiling, 50):
            break
    return lagrangian.bound if lagrangian.bound < ceiling else math.inf


def _lp(router: Router, cheapest: Relaxed) -> float:
    """Infinite if the LP has no solution. If it gets stuck, the bound that it has reached."""
    ceiling, root = router.problem.precision.ceiling, router.problem.root
    lp = PathLp(router, root, cheapest.paths, 1e-8 * router.typical_link_cost)
    lp.enter(root)
    lp.solve(ceiling, effort_limit=sys.maxsize)
    return lp.bound if lp.bound < ceiling else math.inf
