"""The offer as one HTML file for A4, which loads nothing and runs no script."""

from collections.abc import Iterator, Sequence

from mcdpp.analysis import Offer
from mcdpp.analysis.resilience.failure_rates import downtime_text, percent_up
from mcdpp.report.offer.logo import Logo
from mcdpp.report.offer.proposal import Proposal
from mcdpp.report.picture import Picture, draw
from mcdpp.report.rendering import render
from mcdpp.report.viewport import Size
from mcdpp.wording import joined
from mcdpp.workspace.layout import full_layout

_COVER = Size(900, 640, 720, 45, 110)
_DETAIL = Size(380, 290, 290, 30, 70)
_DETAILS_FROM_LINES = 17
_LINES_A_DETAIL = 4
_MOST_DETAILS = 400
_MOST_LINES_WITH_NODES = 60


def offer_html(offer: Offer, logo: Logo | None = None, credit: str = "") -> bytes:
    proposal = Proposal.of(offer)
    network, routes = proposal.network, dict(enumerate(proposal.tier.routes, start=1))
    layout = full_layout(network)
    cover = draw(network, routes, size=_COVER, layout=layout, whole=False)
    colours = cover.colours

    def detail(numbers: Sequence[int]) -> Picture:
        chosen, own = {n: routes[n] for n in numbers}, [colours[n - 1] for n in numbers]
        return draw(network, chosen, colours=own, size=_DETAIL, layout=layout, whole=False)

    parts = list(_parts(offer)) if len(routes) >= _DETAILS_FROM_LINES else []
    return render(
        "offer.html",
        offer=offer,
        proposal=proposal,
        cover=cover,
        colours=colours,
        details=[(title, numbers, detail(numbers)) for title, numbers in parts[:_MOST_DETAILS]],
        has_more_details=len(parts) > _MOST_DETAILS,
        lists_nodes=len(routes) <= _MOST_LINES_WITH_NODES,
        is_on_map=layout.on_map,
        logo=logo,
        credit=credit,
        downtime=downtime_text,
        percent_up=percent_up,
    ).encode()


def _parts(offer: Offer) -> Iterator[tuple[str, Sequence[int]]]:
    """A few lines at a time, so that each can be followed: each diversity group, and then the others."""
    groups = offer.vpn.diversity_groups
    others = sorted(set(range(1, len(offer.vpn.demands) + 1)).difference(*groups.values()))
    for name, members in (*groups.items(), ("", others)):
        for start in range(0, len(members), _LINES_A_DETAIL):
            numbers = members[start : start + _LINES_A_DETAIL]
            yield name or f"Line{'s' if numbers[1:] else ''} {joined(numbers)}", numbers
