"""What may be said of a routing: the promise in a few words, and how much is known of ducts."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.model import Network, Promise, Route, Vpn
from mcdpp.model.result import RiskData
from mcdpp.wording import counted


def claim(network: Network, vpn: Vpn, promise: Promise) -> str:
    """'node-disjoint in each diversity group'. Lines that may share are never called disjoint."""
    promise = backed_promise(network, promise)
    apart, cap = str(replace(promise, at_most=None)), promise.cap(vpn)
    capped = f"at most {counted(cap or 1, 'line')} to a {promise.covered}"
    if not vpn.diversity_groups:
        return apart if cap == 1 else capped
    mode, comma, rest = apart.partition(",")
    return f"{mode} in each diversity group{comma}{rest}" + (f", and {capped}" if cap else "")


def risk_data(network: Network, routes: Sequence[Route]) -> RiskData:
    return RiskData(len(network.risk_groups), tuple(_percent(network, route) for route in routes))


def risk_data_for(network: Network, routes: Sequence[Route], promise: Promise) -> RiskData | None:
    """None if the promise makes no claim about risk groups."""
    return risk_data(network, routes) if promise.srlg else None


def with_caveat(reason: str, data: RiskData | None) -> str:
    """Whoever reads only the reason must still learn that there were no risk groups to keep apart."""
    return f"{reason} {data.sentence}" if data and not data.risk_groups else reason


def backed_promise(network: Network, promise: Promise) -> Promise:
    """The promise as it may be told: of ducts nothing can be promised where none is known.

    Nor can a separation, where nothing is drawn.
    """
    if promise.separation and not any(link.geometry for link in network.links):
        promise = replace(promise, separation=None)
    return promise if network.risk_groups else replace(promise, srlg=False)


def _percent(network: Network, route: Route) -> float:
    if not network.risk_groups:
        return 0.0
    links = list(map(network.require_link, route.links))
    lengths = [network.length_of(link) for link in links]
    weights = [length or 0.0 for length in lengths] if all(lengths) else [1.0] * len(links)
    known = math.fsum(weight for weight, link in zip(weights, links, strict=True) if link.risk_groups)
    # Rounded down, so that 100 means all of it.
    return math.floor(1000 * (known / (math.fsum(weights) or 1)) + 1e-9) / 10
