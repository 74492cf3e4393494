"""The questions around a solve: why there is no routing, what fails, what today's routes share, what if.

Every answer is a frozen dataclass of plain data with `to_dict`. Demands are numbered from 1, in the VPN's
order. The solver is imported where it is called, since it loads Numba, which reading a stored answer or
`mcdpp --help` should not wait for.
"""

from mcdpp.analysis.auditing import Audit, audit
from mcdpp.analysis.compromise import Compromise, least_shared
from mcdpp.analysis.diversity import DiversityPrice, Premium, price_of_diversity
from mcdpp.analysis.executors import dask_executor
from mcdpp.analysis.failures import Failure, Resilience, demands_down, single_failures
from mcdpp.analysis.matching import pin_routes
from mcdpp.analysis.outages import Outage, WhatIf, what_if
from mcdpp.analysis.quotes import Batch, Quote, batch
from mcdpp.analysis.sharing import Kind, Shared, find_shared
from mcdpp.analysis.solving import solve

__all__ = [
    "Audit",
    "Batch",
    "Compromise",
    "DiversityPrice",
    "Failure",
    "Kind",
    "Outage",
    "Premium",
    "Quote",
    "Resilience",
    "Shared",
    "WhatIf",
    "audit",
    "batch",
    "dask_executor",
    "demands_down",
    "find_shared",
    "least_shared",
    "pin_routes",
    "price_of_diversity",
    "single_failures",
    "solve",
    "what_if",
]
