"""The tiers as a customer may see them.

An `Offer` holds no cost, no markup, and no node or link that none of its tiers uses. So whatever is made from
it alone cannot give these away.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from mcdpp.analysis.many_solves.tiers import Tier, TierKey, Tiers
from mcdpp.analysis.offer import phrases
from mcdpp.analysis.offer.disclosure import disclosed_network, disclosed_routes, disclosed_vpn
from mcdpp.analysis.offer.prices import prices_of, require_markup
from mcdpp.analysis.resilience.availability import Availability, estimate_availability
from mcdpp.analysis.resilience.contact import Contact, contact_after
from mcdpp.analysis.resilience.failure_rates import FailureRates
from mcdpp.check import route_faults, routing_faults
from mcdpp.model import InputError, Network, Route, Status, Thing, Vpn
from mcdpp.wording import joined


@dataclass(frozen=True, slots=True)
class OfferTerms:
    """What the planner enters. The markup stays here."""

    customer: str = ""
    carrier: str = ""
    markup: float | None = None
    """In percent. With none, or with 0, which would show the cost itself, the offer has no prices."""
    currency: str = ""
    rates: FailureRates = FailureRates()

    def __post_init__(self) -> None:
        require_markup(self.markup)
        for field in ("customer", "carrier", "currency"):
            if not isinstance(text := getattr(self, field), str):
                raise InputError(f"The {field} is text, not {text!r}.")
            object.__setattr__(self, field, " ".join(text.split()))


@dataclass(frozen=True, slots=True)
class OfferedTier:
    key: TierKey
    title: str
    status: Status
    promise: str
    basis: tuple[str, ...]
    """What the promise rests on."""
    why_not: str
    """Empty if it has routes."""
    routes: tuple[Route, ...]
    """Their costs are 0."""
    price: float | None
    line_prices: tuple[float, ...]
    availability: Availability | None
    close_links: tuple[str, ...] = ()
    """Of the two diverse lines that run near each other for longest, which no downtime here counts."""

    @property
    def runs_close(self) -> bool:
        return bool(self.close_links)

    @property
    def worst_failure(self) -> tuple[str, str]:
        """'No site cut off', and 'up to 3 lines down'."""
        return phrases.worst_failure(self.availability, self.runs_close) if self.availability else ("", "")

    @property
    def site_downtime(self) -> tuple[str, str]:
        """'5.9 min a year', and 'on average; at worst 11 min'."""
        return phrases.site_downtime(self.availability) if self.availability else ("", "")

    def to_dict(self) -> dict[str, Any]:
        """Figures alone: no route, and so no node or link."""
        found = self.availability
        return {
            name: getattr(self, name) for name in ("key", "title", "status", "promise", "why_not", "price")
        } | {
            "basis": list(self.basis),
            "worst_failure": ", ".join(filter(None, self.worst_failure)),
            "worst_site_minutes": found and found.worst_site,
            "average_site_minutes": found and found.average_site,
        }


@dataclass(frozen=True, slots=True)
class Offer:
    customer: str
    carrier: str
    currency: str
    day: date
    network: Network
    """Only the sites, and what the tiers' routes use."""
    vpn: Vpn
    tiers: tuple[OfferedTier, ...]
    chosen: TierKey
    """The tier that is offered. Files show the routes of this one alone."""

    @property
    def heading(self) -> str:
        return f"Offer for {self.customer}" if self.customer else "Offer"

    @property
    def price_heading(self) -> str:
        return f"Price ({self.currency})" if self.currency else "Price"

    def tier(self, key: str = "") -> OfferedTier:
        """By default the chosen one."""
        key = key or self.chosen
        for tier in self.tiers:
            if tier.key == key:
                return tier
        raise InputError(f"This network has no tier '{key}'; it has {joined([t.key for t in self.tiers])}.")

    def money(self, price: float) -> str:
        return f"{self.figure(price)} {self.currency}".strip()

    def figure(self, price: float) -> str:
        """Without the currency. It has the same decimals throughout, so that columns line up."""
        is_whole = all(part.is_integer() for tier in self.tiers for part in tier.line_prices)
        return f"{price:,.{0 if is_whole else 2}f}"

    def cut(self, failed: Iterable[Thing], key: str = "") -> Contact:
        """What a failure leaves of a tier that has routes, beside what it leaves of the shortest paths."""
        routes = self.tier(key).routes
        return contact_after(self.network, self.vpn, routes, failed, self.tier("shortest").routes or routes)

    def to_dict(self) -> dict[str, Any]:
        chosen = self.tier()
        prices = chosen.line_prices or [None] * len(chosen.routes)
        return {
            **{name: getattr(self, name) for name in ("customer", "carrier", "currency", "chosen")},
            "date": self.day.isoformat(),
            "price": chosen.price,
            "tiers": [tier.to_dict() for tier in self.tiers],
            "lines": [
                {key: value for key, value in route.to_dict().items() if key != "cost"} | {"price": price}
                for route, price in zip(chosen.routes, prices, strict=True)
            ],
            "availability": chosen.availability and chosen.availability.to_dict(),
        }


def make_offer(
    network: Network, vpn: Vpn, tiers: Tiers, terms: OfferTerms, chosen: TierKey | None = None
) -> Offer:
    """Nothing is solved. The routes are checked again, so that stale tiers cannot make a false promise."""
    shown = disclosed_network(network, vpn, [route for tier in tiers.tiers for route in tier.result.routes])
    order, offered = disclosed_vpn(vpn), []
    for tier in tiers.tiers:
        result, routes = tier.result, disclosed_routes(tier.result.routes)
        if routes and _is_stale(network, vpn, tier):
            raise InputError("The network or the VPN has changed since the tiers were solved. Solve again.")
        costs = [route.cost for route in result.routes]
        price, line_prices = prices_of(costs, terms.markup) if terms.markup and routes else (None, ())
        too_near = result.closeness.too_near if result.closeness else ()
        offered.append(
            OfferedTier(
                tier.key,
                phrases.title(network, vpn, tier),
                result.status,
                phrases.promise_of(vpn, tier),
                phrases.basis(network, tier),
                phrases.why_not(network, vpn, tier),
                routes,
                price,
                line_prices,
                estimate_availability(shown, order, routes, terms.rates) if routes else None,
                tuple(dict.fromkeys(too_near[0].links)) if too_near else (),
            )
        )
    names = terms.customer, terms.carrier, terms.currency
    offer = Offer(*names, date.today(), shown, order, tuple(offered), chosen or tiers.asked)
    offer.tier()
    return offer


def _is_stale(network: Network, vpn: Vpn, tier: Tier) -> bool:
    routes = tier.result.routes
    if tier.key == "shortest":
        return len(routes) != len(vpn.demands) or bool(route_faults(network, vpn, routes))
    return bool(routing_faults(network, vpn, routes, tier.result.promise))
