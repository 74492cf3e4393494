"""What an offer says, whatever its format: the chosen tier in full, and of the others only figures."""

from dataclasses import dataclass

from mcdpp.analysis import Availability, Offer, OfferedTier
from mcdpp.analysis.offer.disclosure import disclosed_network
from mcdpp.model import InputError, Network, Thing
from mcdpp.model.lines import Line, lines_of


@dataclass(frozen=True)
class Proposal:
    offer: Offer
    tier: OfferedTier
    network: Network
    """Only what the chosen tier uses."""
    lines: list[Line]
    availability: Availability

    @classmethod
    def of(cls, offer: Offer) -> "Proposal":
        tier = offer.tier()
        if tier.availability is None:
            raise InputError(f"The tier '{tier.title}' cannot be offered. {tier.why_not}")
        network = disclosed_network(offer.network, offer.vpn, tier.routes)
        return cls(offer, tier, network, lines_of(network, offer.vpn, tier.routes), tier.availability)

    @property
    def day(self) -> str:
        return f"{self.offer.day.day} {self.offer.day:%B %Y}"

    @property
    def proof(self) -> str:
        if self.tier.status == "optimal":
            return "These routes are proved to be the most economical for this tier."
        return "For this tier, more economical routes may exist."

    def thing(self, thing: Thing) -> str:
        kind, name = thing
        if kind == "link":
            link = self.network.link_by_id[name]
            return f"link {link.source} – {link.target}"
        if kind == "node":
            return f"node {name}"
        ends = (self.offer.network.link_by_id[k] for k in self.offer.network.risk_groups[name])
        shared = next((link for link in ends if link.id in self.network.link_by_id), None)
        return f"the risk group of link {shared.source} – {shared.target}" if shared else "a shared building"
