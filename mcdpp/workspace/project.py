"""A project: one network, its VPNs and the solver's settings."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache, partial
from typing import Any, get_args

import msgspec

from mcdpp.analysis.routing.measure_closeness import measure_closeness
from mcdpp.model import InputError, Method, Network, Promise, Route, Vpn
from mcdpp.model.closeness import Closeness
from mcdpp.workspace.offering import Offering

DEFAULT_TIME_LIMIT = 600.0
"""Seconds after which a forgotten solve ends."""

_ONLY_DRAWN = frozenset({"lon", "lat", "x", "y", "geometry"})


@dataclass(frozen=True)
class Settings:
    """The arguments of a solve, under the same names."""

    promise: Promise = Promise()
    method: Method = "auto"
    gap_percent: float = 0.0
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            raise InputError("Choose a method.")
        if self.gap_percent < 0 or self.time_limit <= 0 or self.seed < 0:
            raise InputError("The time limit must be above 0; the gap and the seed cannot be below 0.")
        if self.seed >= 2**31:
            raise InputError(f"The seed is below {2**31:,}.")


@dataclass(frozen=True)
class Project:
    """VPNs are kept under ids of their own, so that a renamed VPN keeps its results."""

    name: str
    network: Network = field(default_factory=Network)
    vpns: dict[str, Vpn] = field(default_factory=lambda: {"1": Vpn(name="VPN 1")})
    vpn_id: str = "1"
    """The VPN that the pages show."""
    settings: Settings = Settings()
    credit: str = ""
    on_map: bool = False
    """Whether a network that has no nodes yet is drawn on the map."""
    solves_at_once: bool = True
    """Whether every edit starts a solve."""
    offering: Offering = field(default_factory=Offering)
    lead_in_cost: float | None = None
    """Of a km. By default it is the median of the network's links."""

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("A project needs a name.")
        if self.vpn_id not in self.vpns:
            raise InputError(f"The project has no VPN with the id '{self.vpn_id}'.")
        for vpn in self.vpns.values():
            vpn.require_sites_in(self.network)

    @property
    def vpn(self) -> Vpn:
        return self.vpns[self.vpn_id]

    def with_vpn(self, vpn: Vpn) -> "Project":
        return replace(self, vpns=self.vpns | {self.vpn_id: vpn})

    def looks_like(self, other: "Project") -> bool:
        """Whether both have the same network and VPNs, and show the same one."""
        return (self.network, self.vpns, self.vpn_id) == (other.network, other.vpns, other.vpn_id)

    def problem(self, vpn_id: str | None = None) -> str:
        """A digest of all that a result depends on. Positions count only where a rule measures by them."""
        vpn_id = vpn_id or self.vpn_id
        if vpn_id not in self._problems:
            demands, network = self.vpns[vpn_id].demands, self.network
            digest = self._network_digest + _digest(demands)
            for rule, measure in (("max_length", network.length_of), ("max_latency", network.latency_of)):
                if any(getattr(demand, rule) is not None for demand in demands):
                    # Rounded, since the last digits of a sine differ between machines.
                    digest += _hashed([f"{measure(link):.10g}" for link in network.links])
            if self.settings.promise.separation:
                digest += _hashed(
                    [[(n.lon, n.lat) for n in network.nodes], [k.geometry for k in network.links]]
                )
            self._problems[vpn_id] = digest
        return self._problems[vpn_id]

    def all_problems(self) -> str:
        """Like `problem`, for a result about every VPN, which lists them by name."""
        return _hashed([(vpn.name, self.problem(vpn_id)) for vpn_id, vpn in self.vpns.items()])

    def closeness(self, routes: tuple[Route, ...]) -> Closeness | None:
        """Measured on today's courses, which may have changed without outdating a result."""
        return self._measure(routes)

    @cached_property
    def _measure(self) -> Callable[[tuple[Route, ...]], Closeness | None]:
        return lru_cache(4)(partial(measure_closeness, self.network, self.vpn, promise=self.settings.promise))

    @cached_property
    def _problems(self) -> dict[str, str]:
        return {}

    @cached_property
    def _network_digest(self) -> str:
        return _digest(self.network.nodes) + _digest(self.network.links)


def with_promise(project: Project, promise: Promise) -> Project:
    return replace(project, settings=replace(project.settings, promise=promise))


def new_project(name: str, network: Network, vpns: Iterable[Vpn] = (), **others: Any) -> Project:
    named: dict[str, Vpn] = {}
    for number, vpn in enumerate(tuple(vpns) or (Vpn(),), start=1):
        taken = [other.name for other in named.values()]
        named[str(number)] = replace(vpn, name=unused_name(vpn.name.strip() or f"VPN {number}", taken))
    return Project(name.strip() or "Untitled project", network, named, **others)


def unused_name(wish: str, taken: Iterable[str]) -> str:
    names = set(taken)
    candidates = (f"{wish} ({number})" if number > 1 else wish for number in range(1, len(names) + 2))
    return next(name for name in candidates if name not in names)


def _digest(items: tuple[Any, ...]) -> str:
    """Fields at their defaults are left out, so that a field added later outdates no stored result."""
    defaults = {f.name: f.default for f in fields(items[0]) if f.name not in _ONLY_DRAWN} if items else {}
    content = [
        {name: value for name, default in defaults.items() if (value := getattr(item, name)) != default}
        for item in items
    ]
    return _hashed(content)


def _hashed(content: object) -> str:
    return hashlib.blake2b(msgspec.json.encode(content, order="deterministic"), digest_size=8).hexdigest()
