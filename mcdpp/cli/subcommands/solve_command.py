"""mcdpp solve"""

from typing import Annotated

import typer

from mcdpp.analysis import Remedies, find_remedies
from mcdpp.cli.flags.common_flags import JsonFlag, TimeLimitFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.exits import exit_code
from mcdpp.cli.output.output_files import RoutesOutput, kind_of, write_file
from mcdpp.cli.output.terminal import print_json, say
from mcdpp.cli.output.views import (
    figures,
    print_closeness,
    print_loads,
    print_risk_data,
    print_routes,
    verdict,
)
from mcdpp.cli.running import run_stoppable
from mcdpp.cli.work import run_solve
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.formats.writers.route_exports import routes_document
from mcdpp.model import Method, Promise, Result

_REMEDY_SECONDS = 3.0
"""The most that is spent, within the time limit, on what would give a routing where there is none."""


@reads_problem
def solve(
    problem: ProblemInput,
    promise: Promise = Promise(),
    method: Annotated[Method, typer.Option(help="Every method is exact.")] = "auto",
    gap: Annotated[float, typer.Option(metavar="PERCENT", help="Stop this close to the optimum.")] = 0,
    time_limit: TimeLimitFlag = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same routing.")] = 0,
    output: RoutesOutput = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the cheapest routing that keeps the promise. Ctrl-C stops, and keeps the best routing so far.

    Exit codes: 0 routing found, 2 bad input, 3 no routing exists, 4 stopped without an answer.
    """
    kind = kind_of(output, ROUTE_EXPORTS) if output else ""
    result = run_solve(
        problem,
        promise=promise,
        method=method,
        gap_percent=gap,
        time_limit=time_limit,
        seed=seed,
    )
    remedies = _remedies(problem, result, time_limit)
    if as_json:
        print_json(routes_document(result, problem.network, problem.vpn) | {"remedies": remedies.to_dict()})
    else:
        _print_result(problem, result, remedies)
    if output and result.routes:
        write_file(output, export_routes(result, problem.network, kind, problem.vpn))
    raise typer.Exit(exit_code(result))


def _remedies(problem: ProblemInput, result: Result, time_limit: float | None) -> Remedies:
    if not _sharing_may_help(result):
        return Remedies()
    seconds = _REMEDY_SECONDS if time_limit is None else min(_REMEDY_SECONDS, time_limit - result.seconds)
    return run_stoppable(
        lambda stop: find_remedies(
            problem.network, problem.vpn, result.promise, time_limit=seconds, stop=stop
        ),
        status=lambda: "There is no routing. Looking for what would give one...   (Ctrl-C stops)",
    )


def _sharing_may_help(result: Result) -> bool:
    why = result.explanation
    is_counted_bandwidth = why and why.kind == "capacity" and not (why.minimal and why.demands[1:])
    return why is not None and why.kind not in ("disconnected", "rules") and not is_counted_bandwidth


def _print_result(problem: ProblemInput, result: Result, remedies: Remedies) -> None:
    if result.routes:
        print_routes(problem.network, problem.vpn, result.routes)
        print_loads(problem.network, problem.vpn, result.routes)
    say(verdict(problem.network, problem.vpn, result))
    if result.explanation is None:
        print_risk_data(result.risk_data)
        print_closeness(result.closeness, result.promise, result.reason)
        say(figures(result))
    if remedies.grouping:
        say(f"{remedies.grouping.sentence} The VPN's column 'diversity_group' states them.")
    if remedies.cap:
        say(f"{remedies.cap.sentence} Ask for it with --at-most {remedies.cap.promise.at_most}.")
    if _sharing_may_help(result):
        say("`mcdpp least-shared` finds the routing that shares least.")
