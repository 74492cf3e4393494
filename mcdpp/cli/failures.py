"""mcdpp failures"""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from mcdpp.analysis import Failure, demands_down, single_failures
from mcdpp.analysis.matching import match_all_routes
from mcdpp.cli.inputs import (
    JsonFlag,
    ProblemInput,
    TimeLimitFlag,
    load_routes,
    reads_problem,
)
from mcdpp.cli.terminal import numbers, print_json, print_table, say
from mcdpp.cli.views import print_routes, thing
from mcdpp.cli.work import LeastSharedFlag, find_routing, routed
from mcdpp.model import Network, Promise
from mcdpp.wording import counted

_FAIL = "Fail only this; may be repeated, and all fail together."


@reads_problem
def failures(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    least_shared: LeastSharedFlag = False,
    routes_file: Annotated[
        Path | None, typer.Option("--routes", metavar="FILE", help="Test these routes instead of solving.")
    ] = None,
    fail_link: Annotated[list[str] | None, typer.Option(metavar="ID", help=_FAIL)] = None,
    fail_node: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_FAIL)] = None,
    fail_group: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_FAIL)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show what each single failure takes down, beside plain shortest-path routing."""
    network, vpn = problem.network, problem.vpn
    if routes_file:
        routes = match_all_routes(vpn, load_routes(routes_file, network))
    else:
        answer = find_routing(problem, least_shared, promise=promise, time_limit=time_limit)
        routes = routed(answer, as_json).routes
    listed = {"routes": [route.to_dict() for route in routes]}
    if fail_link or fail_node or fail_group:
        down = demands_down(
            network, routes, links=fail_link or (), nodes=fail_node or (), groups=fail_group or ()
        )
        if as_json:
            print_json({"down": down} | listed)
            return
        print_routes(routes)
        say(
            f"Down: {len(down)} of {counted(len(routes), 'demand')}"
            + (f" ({numbers(down)})." if down else ".")
        )
        return
    found = single_failures(network, vpn, routes)
    if as_json:
        print_json(found.to_dict() | listed)
        return
    print_routes(routes)
    _print_failures("Failure", found.failures, network)
    _print_failures("Failure of a site", found.site_failures, network)
    say(found.summary)


def _print_failures(title: str, failures: Sequence[Failure], network: Network) -> None:
    rows = ((thing(network, f.kind, f.name), numbers(f.down), numbers(f.down_if_shortest)) for f in failures)
    print_table((title, "Demands down", "With shortest paths"), rows)
    say()
