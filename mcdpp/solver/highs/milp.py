"""The method `milp`: Model (ILP) as it stands, solved by HiGHS."""

import math

from mcdpp.solver.highs.highs_model import Message
from mcdpp.solver.highs.highs_runner import MAX_VARIABLES, run_highs, scaled_costs, variable_count
from mcdpp.solver.kernels.arrays import Floats
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.router import Router


def milp(router: Router, monitor: Monitor) -> None:
    problem, typical_link_cost = router.problem.plain(), router.typical_link_cost
    router = router.for_problem(problem)
    router.typical_link_cost = typical_link_cost
    if (variables := variable_count(problem)) > MAX_VARIABLES:
        monitor.reason = (
            f"The model would have {variables:,} variables, too many for HiGHS. Use the method auto."
        )
        return

    if all(_solved(router, monitor, *scaled) for scaled in scaled_costs(router, lambda: monitor.cost)):
        monitor.raise_bound(math.inf)


def _solved(router: Router, monitor: Monitor, cost: Floats, unit: float) -> bool:
    solved = False

    def receive(message: Message) -> None:
        nonlocal solved
        match message:
            case "bound", bound:
                # Only HiGHS's final word counts as a proof.
                monitor.raise_bound(min((bound * (1 - 1e-7) - 1e-4) * unit, monitor.cutoff - 2 * unit))
            case "paths", paths:
                monitor.offer(paths)
            case "end", "kOptimal":
                solved = True
            case "end", "kInfeasible" if monitor.routing is None:
                solved = True
            case "end", status if not monitor.finished:
                monitor.reason = f"HiGHS gave up with the status {status}. Use the method auto."

    run_highs(router, {"cost": cost}, receive, lambda: monitor.finished)
    return solved
