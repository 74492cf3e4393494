"""What a project keeps for its offers."""

from dataclasses import dataclass, field, replace

from mcdpp.analysis import OfferTerms


@dataclass(frozen=True)
class Offering:
    terms: OfferTerms = field(default_factory=OfferTerms)
    """For every VPN, and so without a customer."""
    customers: dict[str, str] = field(default_factory=dict)
    """By the id of the VPN."""
    logo: bytes = b""

    def terms_for(self, vpn_id: str) -> OfferTerms:
        return replace(self.terms, customer=self.customers.get(vpn_id, ""))
