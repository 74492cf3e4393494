"""The functions that examine routes which are given."""

import threading
from collections.abc import Iterable, Sequence

from mcdpp import analysis
from mcdpp.analysis import (
    Audit,
    Contact,
    Resilience,
)
from mcdpp.analysis.resilience.failures import things_named
from mcdpp.check import routing_faults
from mcdpp.model import Disjoint, Network, Promise, Route, Vpn
from mcdpp.model.promise import SITE_RADIUS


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
