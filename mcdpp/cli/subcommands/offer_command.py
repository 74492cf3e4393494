"""mcdpp offer"""

from pathlib import Path
from typing import Annotated

import typer

from mcdpp.analysis import FailureRates, Offer, OfferTerms, TierKey, Tiers, make_offer, solve_tiers
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.analysis.resilience.failure_rates import downtime_text
from mcdpp.cli.flags.common_flags import EachTimeLimitFlag, JsonFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.output_files import kind_of, write_file
from mcdpp.cli.output.terminal import print_columns, print_json, say, tell
from mcdpp.cli.work import routed, run_many
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.model import Promise


@reads_problem
def offer(
    problem: ProblemInput,
    outputs: Annotated[
        list[Path], typer.Argument(metavar="OUTPUT...", help="Names ending in .html, .kmz or .xlsx.")
    ],
    promise: Promise = Promise(),
    markup: Annotated[
        float | None,
        typer.Option(
            metavar="PERCENT", help="The price is the cost plus this. Without it, no money is shown."
        ),
    ] = None,
    customer: Annotated[str, typer.Option(metavar="NAME", help="Whom it is for.")] = "",
    carrier: Annotated[str, typer.Option(metavar="NAME", help="Who makes it.")] = "",
    logo: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The carrier's, as PNG, JPEG or SVG.")
    ] = None,
    currency: Annotated[str, typer.Option(metavar="TEXT", help="Stands after each price.")] = "",
    tier: Annotated[
        TierKey | None, typer.Option(help="The one to offer; by default that of the promise.")
    ] = None,
    time_limit: EachTimeLimitFlag = DEFAULT_TIME_LIMIT,
    rates: FailureRates = FailureRates(),
    as_json: JsonFlag = False,
) -> None:
    """Solve each tier, and write the offer for a customer: no cost, and only the network that the lines use.

    Exit codes: 0 written, 2 bad input, 3 the tier has no routing, 4 it was left undecided.
    """
    from mcdpp.formats.writers.route_courses import route_course
    from mcdpp.report.offer import OFFER_EXPORTS, read_logo

    kinds = [kind_of(output, OFFER_EXPORTS) for output in outputs]
    terms = OfferTerms(customer, carrier, markup, currency, rates)
    picture = read_logo(SourceFile.load(logo).data) if logo else None
    network, vpn = problem.network, problem.vpn
    tiers: Tiers = run_many(
        lambda executor, **hooks: solve_tiers(network, vpn, promise, time_limit=time_limit, **hooks),
        scheduler=None,
    )
    made = make_offer(network, vpn, tiers, terms, tier)
    if not as_json:
        _print_tiers(made)
    if not made.tier().routes and (others := [other.key for other in made.tiers if other.routes]):
        tell(f"Nothing was written. These can be offered with --tier: {', '.join(others)}.")
    routed(problem, next(each.result for each in tiers.tiers if each.key == made.chosen), as_json)
    contents = [OFFER_EXPORTS[kind].write(made, picture, "") for kind in kinds]
    if markup == 0:
        tell("With a markup of 0 the prices would be your costs, so no money is shown.")
    if promise.separation and tiers.asked != "separated":
        tell("The network has no drawn courses, so no separation is offered.")
    if picture and not picture.pixels and set(kinds) != {"html"}:
        tell("Only the page can show an SVG logo. For the workbook and the KMZ, give a PNG.")
    if "kmz" in kinds and not all(route_course(route, network) for route in made.tier().routes):
        tell("Some lines have nodes that are not on the map. The KMZ lists them, but cannot draw them.")
    for output, content in zip(outputs, contents, strict=True):
        write_file(output, content)
        (tell if as_json else say)(f"Wrote {output}.")
    if as_json:
        print_json(made.to_dict())


def _print_tiers(made: Offer) -> None:
    tiers = made.tiers
    columns: dict[str, list[str]] = {
        "Tier": [tier.title + " (offered)" * (tier.key == made.chosen) for tier in tiers],
        "Status": [tier.status for tier in tiers],
        "Price": ["" if tier.price is None else made.money(tier.price) for tier in tiers],
        "Site down a year": [
            downtime_text(t.availability.average_site) if t.availability else "" for t in tiers
        ],
        "Worst single failure": [tier.why_not or ", ".join(tier.worst_failure) for tier in tiers],
    }
    print_columns(columns, numeric=("Price", "Site down a year"))
    say()
    say(" ".join((made.tier().promise, *made.tier().basis)) if made.tier().routes else made.tier().why_not)
