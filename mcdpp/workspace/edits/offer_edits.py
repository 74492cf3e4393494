"""The terms of an offer and the assumptions behind its downtimes, from what was typed."""

from collections.abc import Mapping
from dataclasses import replace

from mcdpp.analysis import FailureRates, OfferTerms
from mcdpp.workspace.edits.typed import typed_number
from mcdpp.workspace.project import Project

_RATE_NAMES = {
    "cuts_per_1000_km": "number of cuts",
    "repair_hours": "time to repair",
    "node_availability": "availability of a node",
    "default_km": "length",
}


def set_terms(project: Project, *, customer: str, carrier: str, markup: str, currency: str) -> Project:
    offering = project.offering
    percent = typed_number(markup.replace("%", "").strip(), "markup") if markup.strip() else None
    terms = OfferTerms(customer, carrier, percent, currency, offering.terms.rates)
    customers = offering.customers | {project.vpn_id: terms.customer}
    offering = replace(offering, terms=replace(terms, customer=""), customers=customers)
    return replace(project, offering=offering)


def set_logo(project: Project, logo: bytes) -> Project:
    return replace(project, offering=replace(project.offering, logo=logo))


def set_rates(project: Project, texts: Mapping[str, str]) -> Project:
    """`texts` are by the fields of `FailureRates`. An empty one goes back to its usual value."""
    rates = FailureRates(**{field: _rate(field, text) for field, text in texts.items() if text.strip()})
    offering = project.offering
    return replace(project, offering=replace(offering, terms=replace(offering.terms, rates=rates)))


def _rate(field: str, text: str) -> float:
    if field == "node_availability":
        # A share of time has no thousands, so 99,999 is a little under 100.
        text = text.replace(",", ".").replace("%", "")
    return typed_number(text.strip(), _RATE_NAMES[field])
