"""mcdpp least-shared"""

from mcdpp.cli.flags.common_flags import JsonFlag, TimeLimitFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.output_files import RoutesOutput, kind_of, write_file
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.cli.output.views import (
    labels,
    print_closeness,
    print_loads,
    print_risk_data,
    print_routes,
    print_shared,
)
from mcdpp.cli.work import routed, run_least_shared
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.formats.writers.route_exports import routes_document
from mcdpp.model import Promise


@reads_problem
def least_shared(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    output: RoutesOutput = None,
    as_json: JsonFlag = False,
) -> None:
    """Where no routing keeps the promise, find the one that shares least, and list what it shares."""
    network, vpn = problem.network, problem.vpn
    kind = kind_of(output, ROUTE_EXPORTS) if output else ""
    found = routed(problem, run_least_shared(problem, promise=promise, time_limit=time_limit), as_json)
    if as_json:
        print_json(routes_document(found, network, vpn))
    else:
        print_routes(network, vpn, found.routes)
        print_loads(network, vpn, found.routes)
        print_shared("Shared", found.shared, network, found.routes)
        if found.reached:
            rows = ((r.diversity_group, labels(found.routes, r.demands), r.text) for r in found.reached)
            print_table(("Diversity group", "Demands", "Reached"), rows)
            say()
        say(found.reason)
        print_risk_data(found.risk_data)
        print_closeness(found.closeness, promise, found.reason)
        say(f"Cost {number(found.cost)}   Time {found.seconds:.3f} s")
    if output:
        write_file(output, export_routes(found, network, kind, vpn))
