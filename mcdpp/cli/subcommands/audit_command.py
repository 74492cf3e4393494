"""mcdpp audit"""

from pathlib import Path
from typing import Annotated

import typer

from mcdpp import analysis
from mcdpp.cli.flags.common_flags import JsonFlag, LeadInCostFlag, TimeLimitFlag
from mcdpp.cli.inputs import NetworkInput, load_problem, load_routes, reads_network
from mcdpp.cli.output.exits import EXIT_AUDIT_FAILED
from mcdpp.cli.output.terminal import print_json, say
from mcdpp.cli.output.views import print_loads, print_routes, print_shared
from mcdpp.cli.running import run_stoppable
from mcdpp.model import Promise


@reads_network
def audit(
    given: NetworkInput,
    routes_file: Annotated[
        Path, typer.Argument(metavar="ROUTES", help="An export of routes, or one list of nodes a row.")
    ],
    vpn_file: Annotated[
        Path | None,
        typer.Option(
            "--vpn", metavar="FILE", help="The VPN, if its diversity groups and rules are to be checked too."
        ),
    ] = None,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    lead_in_cost: LeadInCostFlag = None,
    as_json: JsonFlag = False,
) -> None:
    """Show what the routes in use today share, and compare their cost with the optimum.

    Exit codes: 0 they keep the promise, 2 bad input, 5 they share or break a rule.
    """
    network = given.announced()
    problem = load_problem(vpn_file, network, {}, promise, lead_in_cost) if vpn_file else None
    network, vpn = (problem.network, problem.vpn) if problem else (network, None)
    routes = load_routes(routes_file, network)
    found = run_stoppable(
        lambda stop: analysis.audit_routes(network, routes, vpn, promise, time_limit=time_limit, stop=stop),
        status=lambda: "Looking for the optimum...   (Ctrl-C stops)",
    )
    if as_json:
        print_json(found.to_dict())
    else:
        print_routes(network, vpn, found.routes)
        if vpn is not None:
            print_loads(network, vpn, found.routes)
        print_shared("Shared", found.shared, network, found.routes)
        print_shared("Shared, but allowed in this mode", found.also_shared, network, found.routes)
        for line in (*found.faults, found.summary):
            say(line)
        if found.shared and vpn is None and not promise.at_most:
            say("All routes were taken to be diverse from each other. For diversity groups, give --vpn.")
    raise typer.Exit(0 if found.passed else EXIT_AUDIT_FAILED)
