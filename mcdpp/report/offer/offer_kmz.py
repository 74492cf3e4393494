"""The offer as a KMZ, for Google Earth."""

from mcdpp.analysis import Offer, OfferedTier
from mcdpp.analysis.offer.disclosure import in_sections
from mcdpp.analysis.resilience.failure_rates import downtime_text
from mcdpp.formats.writers.kml_export import as_kmz, routes_kml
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
    network, routes = in_sections(proposal.network, tier.routes)
    kml = routes_kml(
        routes,
        network,
        offer.heading,
        about,
        costs=False,
        facts=facts,
        overlay=_LOGO * bool(pictures),
    )
    return as_kmz(kml, pictures)


def _figures(offer: Offer, tier: OfferedTier) -> str:
    if tier.availability is None:
        return f"{tier.title}. {tier.why_not}"
    price = "" if tier.price is None else f", {offer.money(tier.price)}"
    return (
        f"{tier.title}{price}. Worst single failure: {', '.join(tier.worst_failure)}. "
        f"An average site is cut off for {downtime_text(tier.availability.average_site)} a year."
    )
