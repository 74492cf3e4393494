"""One line that a customer orders."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from mcdpp.model.errors import InputError
from mcdpp.model.network import MAX_BANDWIDTH, Network

RULES = ("via", "avoid_nodes", "avoid_links", "avoid_srlg", "max_hops", "max_length", "max_latency", "pinned")
"""The fields of a demand that restrict its route, whatever the other demands do."""
_LISTS = ("avoid_nodes", "avoid_links", "pinned", "diversity_group", "diverse_from", "via", "avoid_srlg")
_LIMITS = {"max_length": "A limit on length", "max_latency": "A limit on latency", "bandwidth": "A bandwidth"}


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
    name: str = ""
    diversity_group: tuple[str, ...] = ()
    """The diversity groups that it belongs to. A lone text is one group."""
    diverse_from: tuple[str, ...] = ()
    """The names of other demands. It forms a diversity group of two with each."""
    via: tuple[str, ...] = ()
    """The nodes to pass, in order from the source."""
    avoid_srlg: tuple[str, ...] = ()
    bandwidth: float | None = None
    """In Mbit/s."""
    max_latency: float | None = None
    """In ms."""

    def __post_init__(self) -> None:
        for site in (self.source, self.target):
            if not isinstance(site, str) or not site.strip():
                raise InputError(f"A demand needs the names of two nodes as text, not {site!r}.")
        if self.source == self.target:
            raise InputError(f"A demand joins '{self.source}' to itself; it needs two different sites.")
        if not isinstance(self.name, str):
            raise InputError(f"The name of a demand is text, not {self.name!r}.")
        self._tidy_lists()
        self._tidy_limits()
        self._refuse_contradictions()

    @property
    def has_rules(self) -> bool:
        limited = self.max_hops is not None or self.max_length is not None or self.max_latency is not None
        return limited or bool(
            self.avoid_nodes or self.avoid_links or self.pinned or self.via or self.avoid_srlg
        )

    def require_fit(self, network: Network) -> None:
        """Raise `InputError` unless all that the demand names is in `network`, and its pin is a path."""
        for name in (self.source, self.target, *self.avoid_nodes, *self.via):
            network.require_node(name)
        for link_id in self.avoid_links:
            network.require_link(link_id)
        for group in self.avoid_srlg:
            network.require_risk_group(group)
            for name in self.via:
                if group in network.node_by_name[name].risk_groups:
                    raise InputError(f"It must pass '{name}', which is in the avoided risk group '{group}'.")
        if self.pinned:
            self._require_pinned_path(network)

    def _require_pinned_path(self, network: Network) -> None:
        visited = [self.source]
        for link in map(network.require_link, self.pinned):
            if visited[-1] not in (link.source, link.target):
                raise InputError(
                    f"Its pinned route breaks off at '{visited[-1]}': '{link.id}' does not go on."
                )
            visited.append(link.target if link.source == visited[-1] else link.source)
        if visited[-1] != self.target or len(set(visited)) < len(visited):
            raise InputError(f"Its pinned route does not lead to '{self.target}' without a loop.")

    def _tidy_lists(self) -> None:
        if isinstance(self.diversity_group, str):
            object.__setattr__(self, "diversity_group", [self.diversity_group] * bool(self.diversity_group))
        for field in _LISTS:
            if (names := getattr(self, field)) != ():
                if isinstance(names, str) or not all(isinstance(name, str) for name in names):
                    raise InputError(f"{field} must be a list of names as text, not {names!r}.")
                object.__setattr__(self, field, tuple(names))
        for field in ("diversity_group", "diverse_from"):
            if not all(map(str.strip, getattr(self, field))):
                raise InputError(f"{field} holds an empty name.")

    def _tidy_limits(self) -> None:
        """So that a limit is written the same before and after it is saved."""
        if self.max_hops is not None:
            if not (isinstance(self.max_hops, Integral) and self.max_hops >= 1):
                raise InputError(f"A limit on hops is a whole number from 1, not {self.max_hops!r}.")
            object.__setattr__(self, "max_hops", int(self.max_hops))
        for field, subject in _LIMITS.items():
            if (value := getattr(self, field)) is not None:
                if not (isinstance(value, Real) and not value < 0 and value < math.inf):
                    raise InputError(f"{subject} is a number of zero or more, not {value!r}.")
                object.__setattr__(self, field, float(value))
        if (self.bandwidth or 0) > MAX_BANDWIDTH:
            raise InputError(f"A bandwidth is at most {MAX_BANDWIDTH:g} Mbit/s, not {self.bandwidth:g}.")

    def _refuse_contradictions(self) -> None:
        for site in (self.source, self.target):
            if site in self.avoid_nodes:
                raise InputError(f"A demand cannot avoid '{site}', where it ends.")
            if site in self.via:
                raise InputError(f"A demand cannot go via '{site}', where it ends.")
        for at, name in enumerate(self.via):
            if name in self.avoid_nodes:
                raise InputError(f"A demand cannot both go via '{name}' and avoid it.")
            if name in self.via[:at]:
                raise InputError(f"A demand cannot go via '{name}' twice: a route has no loop.")
        if self.name in self.diverse_from:
            raise InputError(f"'{self.name}' cannot be diverse from itself.")
