"""mcdpp failures"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated

import typer

from mcdpp.analysis import Failure, contact_after, single_failures
from mcdpp.analysis.resilience.failures import things_named
from mcdpp.analysis.routing.claims import risk_data_for
from mcdpp.cli.flags.common_flags import JsonFlag, LeastSharedFlag, RoutesFlag, TimeLimitFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.terminal import numbers, print_columns, print_json, say
from mcdpp.cli.output.views import labels, print_routes, thing
from mcdpp.cli.work import routes_to_examine
from mcdpp.geo.cut import Cut, cut_at
from mcdpp.model import InputError, Network, Promise, Route
from mcdpp.wording import counted, joined, named

_CUT_METRES = 30
_MOST_SITES = 4
_FAIL = "Fail only this; may be repeated, and all fail together."


@reads_problem
def failures(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    least_shared: LeastSharedFlag = False,
    routes_file: RoutesFlag = None,
    fail_link: Annotated[list[str] | None, typer.Option(metavar="ID", help=_FAIL)] = None,
    fail_node: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_FAIL)] = None,
    fail_group: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_FAIL)] = None,
    cut: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LON,LAT[,METRES]",
            help=f"Fail all within this radius, {_CUT_METRES} m by default. May be repeated.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show what each single failure takes down, beside shortest paths."""
    network, vpn = problem.network, problem.vpn
    cuts = [_cut(network, text) for text in cut or ()]
    routes = routes_to_examine(problem, routes_file, least_shared, promise, time_limit, as_json)
    data = risk_data_for(network, routes, promise)
    listed = {"routes": [route.to_dict() for route in routes], "risk_data": data and data.to_dict()}
    if fail_link or fail_node or fail_group or cuts:
        links = [*(fail_link or ()), *(link for found in cuts for link in found.links)]
        nodes = [*(fail_node or ()), *(node for found in cuts for node in found.nodes)]
        contact = contact_after(network, vpn, routes, things_named(network, links, nodes, fail_group or ()))
        down = contact.down
        if as_json:
            print_json(contact.to_dict() | ({"cuts": list(map(asdict, cuts))} if cuts else {}) | listed)
            return
        print_routes(network, vpn, routes)
        for hit in cuts:
            things = [
                named(noun, names) for noun, names in (("link", hit.links), ("node", hit.nodes)) if names
            ]
            say(f"The cut takes down {', and '.join(things) or 'nothing'}.")
        say(
            f"Down: {len(down)} of {counted(len(routes), 'demand')}"
            + (f" ({labels(routes, down)})." if down else ".")
        )
        say(contact.sentence)
        return
    found = single_failures(network, vpn, routes, promise)
    if as_json:
        print_json(found.to_dict() | listed)
        return
    print_routes(network, vpn, routes)
    _print_failures("Failure", found.failures, found.breaches, network, routes)
    _print_failures("Failure of a site", found.site_failures, found.breaches, network, routes)
    say(found.summary)
    if data:
        say(data.sentence)


def _cut(network: Network, text: str) -> Cut:
    try:
        lon, lat, *radius = map(float, text.split(","))
        (metres,) = radius or [_CUT_METRES]
    except ValueError:
        raise InputError(
            f"--cut takes LON,LAT or LON,LAT,METRES, such as 8.68,50.11,30, not '{text}'."
        ) from None
    return cut_at(network, lon, lat, metres)


def _print_failures(
    title: str,
    failures: Sequence[Failure],
    breaches: Sequence[Failure],
    network: Network,
    routes: Sequence[Route],
) -> None:
    broken = set(breaches)
    columns = {
        title: [thing(network, f.kind, f.name) for f in failures],
        "Demands down": [labels(routes, f.down) for f in failures],
        "Sites cut off": [joined(f.cut_off, _MOST_SITES) for f in failures],
        "With shortest paths": [numbers(f.down_if_shortest) for f in failures],
        "Breach": ["yes" * (f in broken) for f in failures],
    }
    print_columns(columns)
    say()
