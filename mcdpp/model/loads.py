"""How many lines, and how much bandwidth, a routing puts on each link."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from mcdpp.model.lines import require_routes_of
from mcdpp.model.network import Network
from mcdpp.model.result import Route
from mcdpp.model.vpn import Vpn


@dataclass(frozen=True, slots=True)
class LinkLoad:
    link: str
    demands: tuple[int, ...]
    bandwidth: float | None
    """In Mbit/s, both directions together. None if none of its demands states one."""
    capacity: float | None

    @property
    def percent(self) -> float | None:
        return 100 * self.bandwidth / self.capacity if self.bandwidth is not None and self.capacity else None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"demands": list(self.demands), "percent": self.percent}


def link_loads(network: Network, vpn: Vpn, routes: Sequence[Route]) -> tuple[LinkLoad, ...]:
    """The links that carry a route: the fullest first, and then those with the most lines."""
    require_routes_of(vpn, routes)
    users: dict[str, list[int]] = defaultdict(list)
    for number, route in enumerate(routes, start=1):
        for link_id in route.links:
            users[link_id].append(number)
    loads = []
    for link_id, numbers in users.items():
        stated = [b for number in numbers if (b := vpn.demands[number - 1].bandwidth) is not None]
        capacity = network.require_link(link_id).capacity
        loads.append(LinkLoad(link_id, tuple(numbers), math.fsum(stated) if stated else None, capacity))
    return tuple(sorted(loads, key=lambda load: (-(load.percent or 0), -len(load.demands))))
