"""What a customer gets for more money: the same VPN, solved under ever stronger promises."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from mcdpp.analysis.finding.solving import solve_explained
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT, OnProgress
from mcdpp.analysis.routing.measure_closeness import measure_closeness
from mcdpp.model import InputError, Network, Promise, Result, Vpn

TierKey = Literal["shortest", "link", "node", "duct", "separated"]

USUAL_SEPARATION = 30.0
"""In metres, where none was asked for."""

_PROVED = ("optimal", "infeasible")


@dataclass(frozen=True, slots=True)
class Tier:
    key: TierKey
    result: Result

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class Tiers:
    """The planner's view: it holds costs, and its reasons name any part of the network."""

    tiers: tuple[Tier, ...]
    """The weakest first."""
    asked: TierKey
    """The one that answers the promise that was given."""

    @property
    def are_proved(self) -> bool:
        return all(tier.result.status in _PROVED for tier in self.tiers)

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def solve_tiers(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    known: Result | None = None,
    on_progress: OnProgress | None = None,
    on_tiers: Callable[[Tiers], object] | None = None,
    stop: threading.Event | None = None,
) -> Tiers:
    """Every tier that the network has the data for. `time_limit` is for each solve.

    All but the shortest paths keep the diversity groups and the cap. The demands' own rules, their pins
    and the capacities hold in every tier, since each must be fit to be built.

    `known` is a result for this network and VPN. If it is proved, the tier with its promise takes it over.
    `on_tiers` is called before each solve, with the tiers that are still to come as "unknown".
    """
    if not vpn.demands:
        raise InputError("The VPN has no demands.")
    promise.require_fit(vpn)
    keys = _keys(network, vpn, promise)
    results: dict[TierKey, Result] = {}

    def so_far() -> Tiers:
        every = dict(results)
        for key in keys[len(results) :]:
            terms = _promise_of(key, network, vpn, promise, every)
            every[key] = Result("unknown", None, None, 0.0, "Not solved yet.", promise=terms)
        return Tiers(tuple(Tier(key, result) for key, result in every.items()), _asked(keys, promise))

    for key in keys:
        if on_progress is not None:
            on_progress(len(results), len(keys))
        if on_tiers is not None:
            on_tiers(so_far())
        terms = _promise_of(key, network, vpn, promise, results)
        if key != "shortest" and known and known.promise == terms and known.status in _PROVED:
            # Nodes may have been moved since.
            near = measure_closeness(network, vpn, known.routes, terms)
            results[key] = replace(known, closeness=near)
        else:
            order = _ungrouped(vpn) if key == "shortest" else vpn
            # From one tier to the next, a line should move only where it has to.
            below = next((result.routes for result in reversed(results.values()) if result.routes), ())
            results[key] = solve_explained(
                network, order, terms, time_limit=time_limit, prefer=below, stop=stop
            )
    if on_progress is not None:
        on_progress(len(keys), len(keys))
    return so_far()


def _asked(keys: list[TierKey], promise: Promise) -> TierKey:
    wanted = {
        "link": True,
        "node": promise.disjoint == "node",
        "duct": promise.srlg,
        "separated": promise.separation,
    }
    return [key for key in keys if wanted.get(key)][-1]


def _keys(network: Network, vpn: Vpn, promise: Promise) -> list[TierKey]:
    keys: list[TierKey] = ["shortest", "link", "node"]
    if network.risk_groups:
        keys.append("duct")
    if promise.diverse_sets(vpn) and any(link.geometry for link in network.links):
        keys.append("separated")
    return keys


def _promise_of(
    key: TierKey, network: Network, vpn: Vpn, asked: Promise, before: dict[TierKey, Result]
) -> Promise:
    """An upper tier is as it was asked for; or else it adds to the strongest one below that has a routing."""
    if key == "shortest":
        return Promise(at_most=len(vpn.demands))
    if key in ("link", "node"):
        return Promise("node" if key == "node" else "edge", at_most=asked.at_most)
    below = [result.promise for other, result in before.items() if result.routes or other == "link"][-1]
    if key == "duct":
        return Promise(asked.disjoint if asked.srlg else below.disjoint, True, asked.at_most)
    if asked.separation:
        return replace(asked, srlg=asked.srlg and bool(network.risk_groups))
    return replace(below, separation=USUAL_SEPARATION, site_radius=asked.site_radius)


def _ungrouped(vpn: Vpn) -> Vpn:
    return replace(vpn, demands=tuple(replace(d, diversity_group=(), diverse_from=()) for d in vpn.demands))
