"""mcdpp least-shared"""

from mcdpp.cli.inputs import JsonFlag, ProblemInput, TimeLimitFlag, reads_problem
from mcdpp.cli.outputs import RoutesOutput, kind_of, write_file
from mcdpp.cli.terminal import number, print_json, say
from mcdpp.cli.views import print_routes, print_shared
from mcdpp.cli.work import routed, run_least_shared
from mcdpp.formats import ROUTE_EXPORTS, export_routes
from mcdpp.model import Promise


@reads_problem
def least_shared(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    output: RoutesOutput = None,
    as_json: JsonFlag = False,
) -> None:
    """Where no disjoint routing exists, find the one that shares least, and list what it shares."""
    kind = kind_of(output, ROUTE_EXPORTS) if output else ""
    found = routed(run_least_shared(problem, promise=promise, time_limit=time_limit), as_json)
    if as_json:
        print_json(found.to_dict())
    else:
        print_routes(found.routes)
        print_shared("Shared", found.shared, problem.network)
        say(found.reason)
        say(f"Cost {number(found.cost)}   Time {found.seconds:.3f} s")
    if output:
        write_file(output, export_routes(found, problem.network, kind))
