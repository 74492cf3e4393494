"""mcdpp solve"""

from pathlib import Path
from typing import Annotated

import typer

from mcdpp.cli.inputs import DisjointFlag, JsonFlag, ProblemInput, reads_problem
from mcdpp.cli.outputs import kind_of, write_file
from mcdpp.cli.running import run_stoppable
from mcdpp.cli.terminal import number, print_json, print_table, say
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.model import Method, Progress, Result, Status

EXIT_CODES: dict[Status, int] = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


@reads_problem
def solve(
    problem: ProblemInput,
    disjoint: DisjointFlag = "edge",
    method: Annotated[Method, typer.Option(help="Every method is exact.")] = "auto",
    gap: Annotated[float, typer.Option(metavar="PERCENT", help="Stop this close to the optimum.")] = 0,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="Stop after this time.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same routing.")] = 0,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the routes: .csv, .json, .xlsx or .geojson."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the cheapest disjoint routing. Ctrl-C stops, and keeps the best routing so far.

    Exit codes: 0 routing found, 2 bad input, 3 no routing exists, 4 stopped without an answer.
    """
    kind = kind_of(output, ROUTE_EXPORTS) if output else ""
    from mcdpp import solver

    latest: Progress | None = None

    def remember(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    network, vpn = problem.network, problem.vpn
    result = run_stoppable(
        lambda stop: solver.solve(
            network, vpn, disjoint, method, gap, time_limit, seed, on_progress=remember, stop=stop
        ),
        status=lambda: f"{_figures(latest)}   (Ctrl-C stops)" if latest else "Solving...",
    )
    if as_json:
        print_json(result.to_dict())
    else:
        _print_result(result)
    if output and result.routes:
        write_file(output, export_routes(result, network, kind))
    raise typer.Exit(EXIT_CODES[result.status])


def _figures(state: Progress | Result) -> str:
    gap = "-" if state.gap_percent is None else f"{number(round(state.gap_percent, 3))} %"
    costs = f"Cost {number(state.cost)}   Lower bound {number(state.lower_bound)}"
    return f"{costs}   Gap {gap}   Time {state.seconds:.3f} s"


def _print_result(result: Result) -> None:
    if result.routes:
        rows = (
            (
                str(at),
                route.source,
                route.target,
                number(route.cost),
                " > ".join(route.nodes),
                ", ".join(route.links),
            )
            for at, route in enumerate(result.routes, start=1)
        )
        print_table(("#", "Source", "Target", "Cost", "Nodes", "Links"), rows, numeric=("#", "Cost"))
        say()
    say(f"{result.status.capitalize()} ({result.disjoint}-disjoint). {result.reason}")
    if result.status != "infeasible":
        say(_figures(result))
