"""A demand with its route, and the figures that every table of lines shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from mcdpp.model.errors import InputError
from mcdpp.model.network import Link, Network
from mcdpp.model.result import Route
from mcdpp.model.vpn import Vpn
from mcdpp.wording import amount, distance, named


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    route: Route
    name: str
    diversity_groups: tuple[str, ...]
    bandwidth: float | None
    km: float | None
    latency: float | None
    """In ms, one way."""
    latency_is_estimate: bool
    to_be_built: tuple[str, ...] = ()
    """The ids of its links that do not exist yet."""

    @property
    def latency_text(self) -> str:
        """'4.2', or '~4.2' for an estimate."""
        return "" if self.latency is None else "~" * self.latency_is_estimate + amount(round(self.latency, 2))


def lines_of(network: Network, vpn: Vpn | None, routes: Sequence[Route]) -> list[Line]:
    """Without `vpn` the names are those of the routes, and diversity groups and bandwidths are not known."""
    groups: list[list[str]] = [[] for _ in routes]
    if vpn is not None and routes:
        require_routes_of(vpn, routes)
        for name, numbers in vpn.diversity_groups.items():
            for number in numbers:
                groups[number - 1].append(name)
    lines = []
    for at, route in enumerate(routes):
        demand, links = vpn.demands[at] if vpn else None, list(map(network.require_link, route.links))
        has_km = all(km_of(network, link) is not None for link in links)
        unstated = [link for link in links if link.latency is None]
        # A limit on latency takes a drawing's units for km, so the line has to show what was counted.
        is_timed = all(km_of(network, k) is not None for k in unstated) or (demand and demand.max_latency)
        latency = network.latency_along(route.links) if is_timed else None
        lines.append(
            Line(
                number=at + 1,
                route=route,
                name=(demand and demand.name) or route.name,
                diversity_groups=tuple(groups[at]),
                bandwidth=demand.bandwidth if demand else None,
                km=network.length_along(route.links) if has_km else None,
                latency=None if latency is None else round(latency, 6),
                latency_is_estimate=latency is not None and bool(unstated),
                to_be_built=tuple(link.id for link in links if link.to_be_built),
            )
        )
    return lines


def building_note(network: Network, lines: Sequence[Line]) -> str:
    """A sentence on what has to be built for these lines; empty if nothing has."""
    ids = list(dict.fromkeys(link_id for line in lines for link_id in line.to_be_built))
    km = network.length_along(ids)
    return (
        f"Still to be built: {named('link', ids)}{f', {distance(1000 * km)} in all' if km else ''}."
        * bool(ids)
    )


def latency_matters(network: Network, vpn: Vpn | None) -> bool:
    """A link states one, or a demand limits it."""
    limits = (demand.max_latency for demand in (vpn.demands if vpn else ()))
    return any(ms is not None for ms in (*limits, *(link.latency for link in network.links)))


def km_of(network: Network, link: Link) -> float | None:
    """None unless the link states its length or lies on the map: a drawing has no unit."""
    on_map = all(network.node_by_name[end].lon is not None for end in (link.source, link.target))
    return network.length_of(link) if on_map else link.length


def require_routes_of(vpn: Vpn, routes: Sequence[Route]) -> None:
    if [(r.source, r.target) for r in routes] != [(d.source, d.target) for d in vpn.demands]:
        raise InputError("This needs a routing: one route for each demand of the VPN, in its order.")
