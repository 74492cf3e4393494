"""mcdpp solve"""

from typing import Annotated

import typer

from mcdpp.cli.exits import exit_code
from mcdpp.cli.inputs import JsonFlag, ProblemInput, TimeLimitFlag, reads_problem
from mcdpp.cli.outputs import RoutesOutput, kind_of, write_file
from mcdpp.cli.terminal import print_json, say
from mcdpp.cli.views import figures, print_routes, verdict
from mcdpp.cli.work import run_solve
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.model import Method, Promise, Result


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
    """Find the cheapest disjoint routing. Ctrl-C stops, and keeps the best routing so far.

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
    if as_json:
        print_json(result.to_dict())
    else:
        _print_result(result)
    if output and result.routes:
        write_file(output, export_routes(result, problem.network, kind))
    raise typer.Exit(exit_code(result))


def _print_result(result: Result) -> None:
    if result.routes:
        print_routes(result.routes)
    say(verdict(result))
    if result.explanation is None:
        say(figures(result))
    elif result.explanation.kind not in ("disconnected", "rules"):
        say("`mcdpp least-shared` finds the routing that shares least.")
