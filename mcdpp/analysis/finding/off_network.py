"""Joins the sites of a VPN that are off the network, by the lead-ins that serve its promise best."""

import threading
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING

from mcdpp.model import Demand, Network, Promise, Vpn
from mcdpp.wording import amount, counted, distance, named

if TYPE_CHECKING:
    from mcdpp.geo.lead_ins.entries import Entry

_SPARE_ENTRIES = 10
_CHOOSING_SECONDS = 10.0
_DIGGING_FACTOR = 10
"""At the network's own cost of a km, a long straight trench would beat every cable that is there already."""


def join_sites(
    network: Network,
    vpn: Vpn,
    sites: Collection[str],
    promise: Promise,
    cost_per_km: float | None = None,
    stop: threading.Event | None = None,
) -> tuple[Network, Vpn]:
    """`sites` are nodes with a position and no links yet. The VPN's rules follow the links that are split."""
    if not (sites := [site for site in vpn.sites if site in sites]):
        return network, vpn
    from mcdpp.geo.lead_ins import build_lead_ins
    from mcdpp.geo.splitting import carried_over, usual_cost_per_km

    entries = choose_lead_ins(network, vpn, sites, promise, cost_per_km, stop=stop)
    joined, pieces = build_lead_ins(network, entries, cost_per_km)
    rate = (
        f"{amount(usual_cost_per_km(network))} a km, as the network's links do"
        if cost_per_km is None
        else f"{amount(cost_per_km)} a km"
    )
    note = (
        f"Joined {named('site', sites)} by {counted(len(entries), 'lead-in')}, still to be built: "
        f"{distance(sum(entry.metres for entry in entries))} in straight lines, which cost {rate}."
    )
    return replace(joined, notes=(*joined.notes, note)), carried_over(vpn, joined, pieces)


def choose_lead_ins(
    network: Network,
    vpn: Vpn,
    sites: Collection[str],
    promise: Promise,
    cost_per_km: float | None,
    *,
    time_limit: float = _CHOOSING_SECONDS,
    stop: threading.Event | None = None,
) -> "list[Entry]":
    """Those that `vpn` needs beside the ones that its sites have.

    Each site is offered lead-ins in many directions, and keeps those that the cheapest routing takes. If
    there is no routing it keeps the most promising, so that a solve can say what stands in the way.
    """
    from mcdpp import solver
    from mcdpp.geo.lead_ins import MOST_LEAD_INS, build_lead_ins
    from mcdpp.geo.lead_ins.entries import choose_entries
    from mcdpp.geo.splitting import carried_over, usual_cost_per_km

    sites = [site for site in vpn.sites if site in sites]
    has = Counter(link.source for link in network.links if link.to_be_built)
    offered, promising = [], []
    for site in sites:
        towards = Counter(
            d.target if d.source == site else d.source for d in vpn.demands if site in (d.source, d.target)
        )
        needed = min(_lead_ins_needed(vpn, site, promise), MOST_LEAD_INS)
        own = choose_entries(network, site, needed, towards, _SPARE_ENTRIES)
        offered += own
        promising += own[: max(needed - has[site], 0)]
    if not offered:
        return []
    rate = _DIGGING_FACTOR * usual_cost_per_km(network) if cost_per_km is None else cost_per_km
    trial, pieces = build_lead_ins(network, offered, rate)
    order = _around(carried_over(vpn, trial, pieces), sites)
    if not (routes := solver.search(trial, order, promise, time_limit=time_limit, stop=stop).routes):
        return promising
    used = {link_id for route in routes for link_id in route.links}
    return [e for e, link in zip(offered, trial.links[-len(offered) :], strict=True) if link.id in used]


def _around(vpn: Vpn, sites: Collection[str]) -> Vpn:
    """Nothing is dug for a line that would only take a short cut through someone's building."""

    def kept_out(demand: Demand) -> Demand:
        own = (demand.source, demand.target, *demand.via, *demand.avoid_nodes)
        others = [site for site in sites if site not in own and not demand.pinned]
        return replace(demand, avoid_nodes=(*demand.avoid_nodes, *others)) if others else demand

    return replace(vpn, demands=tuple(map(kept_out, vpn.demands)))


def _lead_ins_needed(vpn: Vpn, site: str, promise: Promise) -> int:
    here = {n for n, demand in enumerate(vpn.demands, start=1) if site in (demand.source, demand.target)}
    return (
        max((-(-len(here.intersection(s.demands)) // s.at_most) for s in promise.line_sets(vpn)), default=1)
        or 1
    )
