"""The questions around a solve: why there is no routing, what fails, what today's routes share, what if.

Every answer is a frozen dataclass of plain data with `to_dict`. Demands are numbered from 1, in the VPN's
order. The solver is imported where it is called, since it loads Numba, which reading a stored answer or
`mcdpp --help` should not wait for.
"""

from mcdpp.analysis.finding.least_shared import Compromise, Reached, find_least_shared
from mcdpp.analysis.finding.remedies import Remedies, Remedy, find_remedies
from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.in_use.auditing import Audit, audit_routes
from mcdpp.analysis.in_use.matching import pin_routes
from mcdpp.analysis.many_solves.batch import Batch, Quote, solve_batch
from mcdpp.analysis.many_solves.cluster import dask_executor
from mcdpp.analysis.many_solves.cost_by_cap import CapCost, CostByCap, cost_by_cap
from mcdpp.analysis.many_solves.tiers import Tier, TierKey, Tiers, solve_tiers
from mcdpp.analysis.many_solves.what_if import Outage, WhatIf, what_if
from mcdpp.analysis.offer import Offer, OfferedTier, OfferTerms, make_offer
from mcdpp.analysis.resilience.availability import Availability, Split, estimate_availability
from mcdpp.analysis.resilience.contact import Contact, contact_after
from mcdpp.analysis.resilience.failure_rates import FailureRates
from mcdpp.analysis.resilience.failures import Failure, Resilience, demands_down, single_failures
from mcdpp.analysis.routing.claims import backed_promise, claim, risk_data
from mcdpp.analysis.routing.price_of_diversity import DiversityPrice, Premium, price_of_diversity
from mcdpp.analysis.routing.sharing import Shared, find_shared
from mcdpp.model.loads import LinkLoad, link_loads

__all__ = [
    "Audit",
    "Availability",
    "Batch",
    "CapCost",
    "Compromise",
    "Contact",
    "CostByCap",
    "DiversityPrice",
    "Failure",
    "FailureRates",
    "LinkLoad",
    "Offer",
    "OfferTerms",
    "OfferedTier",
    "Outage",
    "Premium",
    "Quote",
    "Reached",
    "Remedies",
    "Remedy",
    "Resilience",
    "Shared",
    "Split",
    "Tier",
    "TierKey",
    "Tiers",
    "WhatIf",
    "audit_routes",
    "backed_promise",
    "claim",
    "contact_after",
    "cost_by_cap",
    "dask_executor",
    "demands_down",
    "estimate_availability",
    "find_least_shared",
    "find_remedies",
    "find_shared",
    "link_loads",
    "make_offer",
    "pin_routes",
    "price_of_diversity",
    "risk_data",
    "single_failures",
    "solve_batch",
    "solve_explained",
    "solve_tiers",
    "what_if",
]
