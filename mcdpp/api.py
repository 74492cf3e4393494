"""The public functions that take a promise. Each builds it from its keywords, and hands on one value."""

import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Unpack

from mcdpp import analysis
from mcdpp.analysis import (
    Audit,
    Batch,
    Compromise,
    Contact,
    CostByCap,
    FailureRates,
    Offer,
    Resilience,
    TierKey,
)
from mcdpp.analysis.finding import off_network
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress
from mcdpp.analysis.resilience.failures import things_named
from mcdpp.check import routing_faults
from mcdpp.formats.parsing.assumptions import TableOptions
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.vpns import read_vpn_and_sites, vpn_assumptions, with_sites
from mcdpp.geo.cut import require_point
from mcdpp.model import Bounds, Disjoint, Method, Network, Progress, Promise, Result, Route, Vpn
from mcdpp.model.promise import SITE_RADIUS


def solve(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    method: Method = "auto",
    gap_percent: float = 0,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the cheapest routing of `vpn` that keeps the promise, or prove that there is none and say why.

    The solve ends early, and keeps its best routing, once cost ≤ (1 + gap_percent/100) × bound, after
    `time_limit` seconds, or when `stop` is set. `on_progress` is called on this thread as things improve.
    """
    promise = Promise(disjoint, srlg, at_most, separation, site_radius)
    return analysis.solve_explained(
        network, vpn, promise, method, gap_percent, time_limit, seed, on_progress=on_progress, stop=stop
    )


def lower_bounds(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    stop: threading.Event | None = None,
) -> Bounds:
    """Three lower bounds on the cost. Each is worked out on its own, so that their times can be compared."""
    from mcdpp import solver

    return solver.find_bounds(network, vpn, Promise(disjoint, srlg, at_most, separation, site_radius), stop)


def check_routing(
    network: Network,
    vpn: Vpn,
    routes: Sequence[Route],
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
) -> list[str]:
    """Every way in which `routes` breaks the rules, one sentence each; empty if it is valid."""
    return routing_faults(network, vpn, routes, Promise(disjoint, srlg, at_most, separation, site_radius))


def least_shared(
    network: Network,
    vpn: Vpn,
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Compromise:
    """The routing with the fewest extra uses of links, nodes and risk groups; among those the cheapest."""
    promise = Promise(disjoint, srlg, at_most, separation, site_radius)
    return analysis.find_least_shared(network, vpn, promise, time_limit=time_limit, stop=stop)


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


def single_failures(
    network: Network,
    vpn: Vpn,
    routes: Sequence[Route],
    disjoint: Disjoint | None = None,
    *,
    srlg: bool | None = None,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
) -> Resilience:
    """Fail each link, node and risk group in turn. Without `disjoint` and `srlg`, every kind counts."""
    promise = Promise(disjoint or "edge", bool(srlg), at_most, separation, site_radius)
    is_stated = disjoint is not None or srlg is not None
    return analysis.single_failures(network, vpn, routes, promise if is_stated else promise.widest)


def pin_routes(
    vpn: Vpn,
    routes: Sequence[Route],
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    network: Network | None = None,
) -> Vpn:
    """`vpn` with each route pinned on its demand: by name, else so that the rules and the promise hold."""
    return analysis.pin_routes(
        vpn, routes, network, Promise(disjoint, srlg, at_most, separation, site_radius)
    )


def audit(
    network: Network,
    routes: Sequence[Route],
    vpn: Vpn | None = None,
    disjoint: Disjoint = "edge",
    *,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Audit:
    """Check `routes` and solve their demands afresh. With `vpn`, its order and its rules hold for both."""
    promise = Promise(disjoint, srlg, at_most, separation, site_radius)
    return analysis.audit_routes(network, routes, vpn, promise, time_limit=time_limit, stop=stop)


def connectivity(
    network: Network,
    vpn: Vpn,
    routes: Sequence[Route],
    *,
    links: Iterable[str] = (),
    nodes: Iterable[str] = (),
    groups: Iterable[str] = (),
    cuts: Iterable[tuple[float, float, float]] = (),
) -> Contact:
    """Which sites still reach each other over the VPN's own lines when all of these fail."""
    return analysis.contact_after(network, vpn, routes, things_named(network, links, nodes, groups, cuts))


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


def join_sites(
    network: Network,
    vpn: Vpn | StrPath,
    disjoint: Disjoint = "edge",
    *,
    sites: Mapping[str, tuple[float, float]] | None = None,
    lead_in_cost: float | None = None,
    srlg: bool = False,
    at_most: int | None = None,
    separation: float | None = None,
    site_radius: float = SITE_RADIUS,
    stop: threading.Event | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Network, Vpn]:
    """The network with lead-ins to the sites that are off it, and the VPN to solve on that network.

    `sites` gives their longitudes and latitudes, and so may a VPN file, read with `options`. `lead_in_cost`
    is for a km. The lead-ins are those that serve this promise best.
    """
    promise, placed = Promise(disjoint, srlg, at_most, separation, site_radius), dict(sites or {})
    for name, point in placed.items():
        require_point(point, f"The site '{name}'")
    network = with_sites(network, placed)
    if not isinstance(vpn, Vpn):
        assumptions = vpn_assumptions(options)
        network, vpn = read_vpn_and_sites(SourceFile.load(vpn), network, assumptions)
        network, placed = (
            replace(network, notes=(*network.notes, *assumptions.notes)),
            placed | assumptions.placed,
        )
    vpn.require_sites_in(network)
    return off_network.join_sites(network, vpn, placed, promise, lead_in_cost, stop)
