"""The offer as a KMZ, for Google Earth."""

from collections.abc import Sequence
from dataclasses import replace

from mcdpp.analysis import Offer, OfferedTier
from mcdpp.analysis.resilience.failure_rates import downtime_text
from mcdpp.formats.writers.kml_export import as_kmz, routes_kml
from mcdpp.model import Network, Route
from mcdpp.report.offer.logo import Logo
from mcdpp.report.offer.proposal import Proposal

_LOGO = "logo.png"


def offer_kmz(offer: Offer, logo: Logo | None = None, credit: str = "") -> bytes:
    proposal = Proposal.of(offer)
    tier, found = proposal.tier, proposal.availability
    about = {
        "Customer": offer.customer,
        "Carrier": offer.carrier,
        "Date": proposal.day,
        "Tier": tier.title,
        "Price": "" if tier.price is None else offer.money(tier.price),
        "Promise": " ".join((tier.promise, *tier.basis)),
        **{f"Tier {at}": _figures(offer, other) for at, other in enumerate(offer.tiers, start=1)},
        "Downtime assumes": " ".join(found.assumptions),
        "Network data": credit,
    }
    facts = [
        {
            "Number": str(line.number),
            "Diversity group": ", ".join(line.diversity_groups),
            **({"Length": ""} if line.km is None else {}),
            "Latency": line.latency_text and f"{line.latency_text} ms",
            "Expected downtime": f"{downtime_text(minutes)} a year",
            "Price": offer.money(tier.line_prices[line.number - 1]) if tier.line_prices else "",
        }
        for line, minutes in zip(proposal.lines, found.lines, strict=True)
    ]
    pictures = {_LOGO: logo.content} if logo and logo.pixels else {}
    routes, network = _in_sections(tier.routes, proposal.network)
    kml = routes_kml(
        routes,
        network,
        proposal.heading,
        about,
        costs=False,
        facts=facts,
        overlay=_LOGO * bool(pictures),
    )
    return as_kmz(kml, pictures)


def _in_sections(routes: Sequence[Route], network: Network) -> tuple[list[Route], Network]:
    """Links get numbers, since the id of one may tell where its cable goes on to."""
    ids = {link.id: f"section {number}" for number, link in enumerate(network.links, start=1)}
    return (
        [replace(route, links=tuple(ids[link_id] for link_id in route.links)) for route in routes],
        replace(network, links=tuple(replace(link, id=ids[link.id]) for link in network.links)),
    )


def _figures(offer: Offer, tier: OfferedTier) -> str:
    if tier.availability is None:
        return f"{tier.title}. {tier.why_not}"
    price = "" if tier.price is None else f", {offer.money(tier.price)}"
    return (
        f"{tier.title}{price}. Worst single failure: {', '.join(tier.worst_failure)}. "
        f"An average site is cut off for {downtime_text(tier.availability.average_site)} a year."
    )
