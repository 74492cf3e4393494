"""The functions that price several promises or VPNs."""

import threading
from collections.abc import Iterable
from concurrent.futures import Executor

from mcdpp import analysis
from mcdpp.analysis import (
    Batch,
    CostByCap,
    FailureRates,
    Offer,
    TierKey,
)
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.model import Disjoint, Network, Promise, Vpn
from mcdpp.model.promise import SITE_RADIUS


def cost_by_cap(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> CostByCap:
    """The cost for each `at_most`, from the least possible up to where the cap no longer binds."""
    promise = Promise(disjoint, srlg, None, separation, site_radius)
    return analysis.cost_by_cap(
        network, vpn, promise, time_limit=time_limit, on_progress=on_progress, stop=stop
    )


def offer(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    markup: float | None = None,
    customer: str = "",
    carrier: str = "",
    currency: str = "",
    tier: TierKey | None = None,
    rates: FailureRates = FailureRates(),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    stop: threading.Event | None = None,
) -> Offer:
    """Solve each tier, and keep only what a customer may see. `time_limit` is for each solve."""
    terms = analysis.OfferTerms(customer, carrier, markup, currency, rates)
    promise = Promise(disjoint, srlg, at_most, separation, site_radius)
    tiers = analysis.solve_tiers(network, vpn, promise, time_limit=time_limit, stop=stop)
    return analysis.make_offer(network, vpn, tiers, terms, tier)


def batch(
    network: Network,
    vpns: Iterable[Vpn | StrPath | SourceFile],
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    lead_in_cost: float | None = None,
    gap_percent: float = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    executor: Executor | None = None,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Batch:
    """Solve each VPN or VPN file. A bad one gets a row that says so. `time_limit` is for each solve."""
    return analysis.solve_batch(
        network,
        vpns,
        Promise(disjoint, srlg, at_most, separation, site_radius),
        gap_percent=gap_percent,
        time_limit=time_limit,
        lead_in_cost=lead_in_cost,
        executor=executor,
        on_progress=on_progress,
        stop=stop,
    )
