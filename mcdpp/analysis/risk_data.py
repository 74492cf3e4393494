"""What a claim about risk groups rests on: how much of each route has such data at all."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.model import Network, Promise, Route
from mcdpp.model.result import RiskData


def risk_data(network: Network, routes: Sequence[Route]) -> RiskData:
    return RiskData(len(network.risk_groups), tuple(_percent(network, route) for route in routes))


def risk_data_for(network: Network, routes: Sequence[Route], promise: Promise) -> RiskData | None:
    """None if the promise makes no claim about risk groups."""
    return risk_data(network, routes) if promise.srlg else None


def backed_promise(network: Network, promise: Promise) -> Promise:
    """The promise as it may be told: of ducts nothing can be promised where none is known."""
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
