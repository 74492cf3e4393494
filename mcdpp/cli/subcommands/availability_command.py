"""mcdpp availability"""

from collections.abc import Sequence

from mcdpp.analysis import Availability, FailureRates, Split, estimate_availability
from mcdpp.analysis.resilience.failure_rates import downtime_text, percent_up
from mcdpp.cli.flags.common_flags import JsonFlag, LeastSharedFlag, RoutesFlag, TimeLimitFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.terminal import print_json, print_table, say
from mcdpp.cli.output.views import labels, thing
from mcdpp.cli.work import routes_to_examine
from mcdpp.model import Promise, Route
from mcdpp.wording import joined

_MOST_SINGLES = 20


@reads_problem
def availability(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    least_shared: LeastSharedFlag = False,
    routes_file: RoutesFlag = None,
    rates: FailureRates = FailureRates(),
    as_json: JsonFlag = False,
) -> None:
    """Estimate the downtime of each line, diversity group and site, and list what cuts sites off."""
    routes = routes_to_examine(problem, routes_file, least_shared, promise, time_limit, as_json)
    found = estimate_availability(problem.network, problem.vpn, routes, rates)
    if as_json:
        print_json(found.to_dict() | {"routes": [route.to_dict() for route in routes]})
    else:
        _print(problem, routes, found)


def _print(problem: ProblemInput, routes: Sequence[Route], found: Availability) -> None:
    lines = {
        f"{problem.vpn.label(number)} {route.source} - {route.target}": minutes
        for number, (route, minutes) in enumerate(zip(routes, found.lines, strict=True), start=1)
    }
    for title, downtimes in (
        ("Line", lines),
        ("Diversity group", found.diversity_groups),
        ("Site", found.sites),
    ):
        if downtimes:
            rows = (
                (name, downtime_text(minutes), percent_up(minutes)) for name, minutes in downtimes.items()
            )
            print_table((title, "Down a year", "Up"), rows, numeric=("Down a year", "Up"))
            say()

    def row(split: Split) -> tuple[str, ...]:
        failed = " and ".join(thing(problem.network, *each) for each in split.failed)
        return failed, joined(split.cut_off, 6), labels(routes, split.down)

    for title, splits in (("single", found.singles[:_MOST_SINGLES]), ("double", found.doubles)):
        if splits:
            print_table((f"Worst {title} failures", "Sites cut off", "Demands down"), map(row, splits))
            say()
    say(found.summary)
    say(f"Assumed: {' '.join(found.assumptions)}")
