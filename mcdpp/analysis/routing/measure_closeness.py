"""How near the diverse lines of any routing come on the ground."""

from collections.abc import Sequence

from mcdpp.check import distances, diverse_sets
from mcdpp.model import Network, Promise, Route, Vpn
from mcdpp.model.closeness import Closeness


def measure_closeness(
    network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise
) -> Closeness | None:
    """None if no lines are diverse; or if nothing is drawn, and no separation was asked for."""
    return distances.measure(network, routes, diverse_sets(vpn, promise), promise)


def with_unchecked(reason: str, closeness: Closeness, promise: Promise) -> str:
    """Whoever reads only the reason must still learn that a separation was not checked everywhere."""
    return f"{reason} {closeness.unchecked}".rstrip() if promise.separation else reason


def breaks_separation(closeness: Closeness | None, promise: Promise) -> bool:
    return bool(promise.separation and closeness and closeness.too_near)
