"""The method `milp`: Model (ILP) as it stands, solved by HiGHS."""

import math

from mcdpp.solver.highs_model import Message
from mcdpp.solver.highs_runner import MAX_VARIABLES, cost_scale, paths_of_flow, run_highs, variable_count
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.toolkit import Toolkit


def milp(toolkit: Toolkit, monitor: Monitor) -> None:
    problem, unit = toolkit.problem, cost_scale(toolkit)
    if (variables := variable_count(problem)) > MAX_VARIABLES:
        monitor.reason = (
            f"The model would have {variables:,} variables, too many for HiGHS. Use the method auto."
        )
        return

    def receive(message: Message) -> None:
        match message:
            case "bound", bound:
                # Only HiGHS's final word counts as a proof.
                monitor.raise_bound(min(bound * unit * (1 - 1e-7), monitor.cutoff - 2 * unit))
            case "flow", chosen:
                monitor.offer(paths_of_flow(problem, chosen))
            case "end", "kOptimal" | "kInfeasible":
                monitor.raise_bound(math.inf)
            case "end", status if not monitor.finished:
                monitor.reason = f"HiGHS gave up with the status {status}. Use the method auto."

    run_highs(toolkit, {"cost": problem.graph.cost / unit}, receive, lambda: monitor.finished)
