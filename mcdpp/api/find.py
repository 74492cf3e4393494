"""The functions that find a routing, or what it must at least cost."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Unpack

from mcdpp import analysis
from mcdpp.analysis import (
    Compromise,
)
from mcdpp.analysis.finding import off_network
from mcdpp.formats.parsing.assumptions import TableOptions
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.vpns import read_vpn_and_sites, vpn_assumptions, with_sites
from mcdpp.geo.cut import require_point
from mcdpp.model import Bounds, Disjoint, Method, Network, Progress, Promise, Result, Vpn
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
