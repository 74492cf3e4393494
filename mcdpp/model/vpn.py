"""The customer's VPN: the pairs of sites that each need a line."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from mcdpp.model.errors import InputError
from mcdpp.model.network import Network

MAX_DEMANDS = 5_000
RULES = ("avoid_nodes", "avoid_links", "max_hops", "max_length", "pinned")
"""The fields of a demand that restrict its route."""


@dataclass(frozen=True, slots=True)
class Demand:
    """One line to lease between two different nodes, and the rules that its route must keep."""

    source: str
    target: str
    avoid_nodes: tuple[str, ...] = ()
    avoid_links: tuple[str, ...] = ()
    max_hops: int | None = None
    max_length: float | None = None
    """In the units of `Network.length_of`."""
    pinned: tuple[str, ...] = ()
    """The ids of the links that the route must take, from source to target; empty if it is free."""

    def __post_init__(self) -> None:
        for site in (self.source, self.target):
            if not isinstance(site, str) or not site.strip():
                raise InputError(f"A demand needs the names of two nodes as text, not {site!r}.")
        if self.source == self.target:
            raise InputError(f"A demand joins '{self.source}' to itself; it needs two different sites.")
        for rule in ("avoid_nodes", "avoid_links", "pinned"):
            names = getattr(self, rule)
            if isinstance(names, str) or not all(isinstance(name, str) for name in names):
                raise InputError(f"{rule} must be a list of names as text, not {names!r}.")
            object.__setattr__(self, rule, tuple(names))
        for site in {self.source, self.target}.intersection(self.avoid_nodes):
            raise InputError(f"A demand cannot avoid '{site}', where it ends.")
        if self.max_hops is not None and not (isinstance(self.max_hops, Integral) and self.max_hops >= 1):
            raise InputError(f"A limit on hops is a whole number from 1, not {self.max_hops!r}.")
        if self.max_length is not None and not (
            isinstance(self.max_length, Real) and 0 <= self.max_length < math.inf
        ):
            raise InputError(f"A limit on length is a number of zero or more, not {self.max_length!r}.")
        # So that a limit is written the same before and after it is saved.
        for rule, kind in (("max_hops", int), ("max_length", float)):
            if (limit := getattr(self, rule)) is not None:
                object.__setattr__(self, rule, kind(limit))

    @property
    def has_rules(self) -> bool:
        limited = self.max_hops is not None or self.max_length is not None
        return limited or bool(self.avoid_nodes or self.avoid_links or self.pinned)

    def require_fit(self, network: Network) -> None:
        """Raise `InputError` unless all that the demand names is in `network`, and its pin is a path."""
        for name in (self.source, self.target, *self.avoid_nodes):
            network.require_node(name)
        for link_id in self.avoid_links:
            network.require_link(link_id)
        visited = [self.source]
        for link in map(network.require_link, self.pinned):
            if visited[-1] not in (link.source, link.target):
                raise InputError(
                    f"Its pinned route breaks off at '{visited[-1]}': '{link.id}' does not go on."
                )
            visited.append(link.target if link.source == visited[-1] else link.source)
        if self.pinned and (visited[-1] != self.target or len(set(visited)) < len(visited)):
            raise InputError(f"Its pinned route does not lead to '{self.target}' without a loop.")


@dataclass(frozen=True, slots=True)
class Vpn:
    """Demands in a fixed order. A pair may repeat: each repeat is a line of its own."""

    demands: tuple[Demand, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "demands", tuple(self.demands))
        if len(self.demands) > MAX_DEMANDS:
            raise InputError(f"The VPN has {len(self.demands):,} demands; the limit is {MAX_DEMANDS:,}.")

    @property
    def sites(self) -> tuple[str, ...]:
        """The nodes where demands end, in order of first mention."""
        return tuple(dict.fromkeys(end for demand in self.demands for end in (demand.source, demand.target)))

    def require_sites_in(self, network: Network) -> None:
        """Raise `InputError` unless every site, and all that the rules name or measure, is in `network`."""
        for number, demand in enumerate(self.demands, start=1):
            try:
                demand.require_fit(network)
            except InputError as error:
                raise InputError(f"Demand {number}: {error}") from None
        if any(demand.max_length is not None for demand in self.demands):
            for link in network.links:
                if network.length_of(link) is None:
                    raise InputError(
                        f"A demand has a limit on length, but link '{link.id}' has no length, "
                        "and its ends have no positions."
                    )
