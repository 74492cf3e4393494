"""The carrier's network: an undirected multigraph with costs on its links."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

from mcdpp.model.errors import InputError, suggest
from mcdpp.model.geometry import great_circle_km

MAX_COST = 1e15
"""Far above any price, and far enough below the largest float that sums of costs stay finite."""
MAX_BANDWIDTH = 1e15
MS_PER_KM = 0.005
"""Light in glass, for a link that states no latency."""


@dataclass(frozen=True, slots=True)
class Node:
    """A place in the network, at a longitude and latitude, at an x and y (y grows upwards), or nowhere."""

    name: str
    lon: float | None = None
    lat: float | None = None
    x: float | None = None
    y: float | None = None
    in_service: bool = True
    risk_groups: tuple[str, ...] = ()
    """Touched by the routes that pass the node, not by those that end there."""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"A node needs a name as text, not {self.name!r}.")
        for axes, pair in (("lon and lat", (self.lon, self.lat)), ("x and y", (self.x, self.y))):
            if pair != (None, None) and not all(map(_is_finite, pair)):
                raise InputError(f"Node '{self.name}' needs numbers for both {axes}, not {pair}.")
        if self.risk_groups != ():
            _tidy_risk_groups(self, f"Node '{self.name}'")

    @property
    def attributes(self) -> dict[str, Any]:
        """What the node has besides its name, under the names that files and networkx graphs use."""
        groups = list(self.risk_groups) or None
        stated = {"lon": self.lon, "lat": self.lat, "x": self.x, "y": self.y, "srlg": groups}
        return {name: value for name, value in stated.items() if value is not None} | _service(self)


@dataclass(frozen=True, slots=True)
class Link:
    """A two-way connection. Parallel links differ in their ids."""

    id: str
    source: str
    target: str
    cost: float
    length: float | None = None
    risk_groups: tuple[str, ...] = ()
    geometry: tuple[tuple[float, float], ...] = ()
    """The (lon, lat) points that the line follows from source to target; empty for a straight line."""
    cost_is_estimate: bool = False
    """The cost is a distance that the reader had to guess, for want of a length or of coordinates."""
    in_service: bool = True
    capacity: float | None = None
    """In Mbit/s, for both directions together."""
    latency: float | None = None
    """In ms."""
    to_be_built: bool = False
    """A lead-in that does not exist yet. Routes may take it."""

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"A link needs an id as text, not {self.id!r}.")
        if self.source == self.target:
            raise InputError(f"Link '{self.id}' joins '{self.source}' to itself.")
        if type(self.cost) is not float or not 0 <= self.cost <= MAX_COST:
            object.__setattr__(self, "cost", self._amount("cost", self.cost))
        if self.length is not None:
            object.__setattr__(self, "length", self._amount("length", self.length))
        if self.capacity is not None:
            object.__setattr__(self, "capacity", self._amount("capacity", self.capacity))
        if self.latency is not None:
            object.__setattr__(self, "latency", self._amount("latency", self.latency))
        if self.risk_groups != ():
            _tidy_risk_groups(self, f"Link '{self.id}'")

    @property
    def attributes(self) -> dict[str, Any]:
        """What the link has besides its ends, under the names that files and networkx graphs use."""
        amounts = {
            "cost": self.cost,
            "length": self.length,
            "capacity": self.capacity,
            "latency": self.latency,
        }
        stated = {"id": self.id} | {name: value for name, value in amounts.items() if value is not None}
        optional = {
            "srlg": list(self.risk_groups),
            "geometry": [list(point) for point in self.geometry],
            "estimated": self.cost_is_estimate,
            "to_be_built": self.to_be_built,
        }
        return stated | {name: value for name, value in optional.items() if value} | _service(self)

    def _amount(self, what: str, value: float) -> float:
        if not _is_finite(value) or not 0 <= value <= MAX_COST:
            raise InputError(
                f"Link '{self.id}' has the {what} {value!r}; a {what} is a number from 0 to {MAX_COST:g}."
            )
        return float(value)


@dataclass(frozen=True)
class Network:
    """Nodes with distinct names, and links with distinct ids between them."""

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    name: str = ""
    notes: tuple[str, ...] = ()
    """What the reader assumed, one sentence each."""

    def __post_init__(self) -> None:
        for field in ("nodes", "links", "notes"):
            object.__setattr__(self, field, tuple(getattr(self, field)))
        if len(self.node_by_name) < len(self.nodes):
            raise InputError(f"Two nodes are named '{_first_repeat([node.name for node in self.nodes])}'.")
        if len(self.link_by_id) < len(self.links):
            raise InputError(f"Two links have the id '{_first_repeat([link.id for link in self.links])}'.")
        _ = self.end_numbers

    @cached_property
    def node_numbers(self) -> Mapping[str, int]:
        """Each node's place in `nodes`."""
        return dict(zip(self.node_by_name, range(len(self.nodes)), strict=True))

    @cached_property
    def end_numbers(self) -> array[int]:
        """The numbers of all links' sources, then of their targets. Checking the ends gives them for free."""
        numbers, links = self.node_numbers, self.links
        try:
            return array("i", [numbers[k.source] for k in links] + [numbers[k.target] for k in links])
        except KeyError:
            link, end = next((k, end) for k in links for end in (k.source, k.target) if end not in numbers)
            hint = suggest(str(end), numbers)
            raise InputError(f"Link '{link.id}' ends at '{end}', which is not a node.{hint}") from None

    @cached_property
    def all_in_service(self) -> bool:
        return all([link.in_service for link in self.links] + [node.in_service for node in self.nodes])

    @cached_property
    def has_courses(self) -> bool:
        """Whether any link is drawn."""
        return any(map(attrgetter("geometry"), self.links))

    @cached_property
    def node_by_name(self) -> Mapping[str, Node]:
        return {node.name: node for node in self.nodes}

    @cached_property
    def link_by_id(self) -> Mapping[str, Link]:
        return {link.id: link for link in self.links}

    @cached_property
    def risk_groups(self) -> Mapping[str, Sequence[str]]:
        """The ids of each risk group's links, in order of first mention. A group of nodes alone has none."""
        groups: dict[str, list[str]] = {}
        for link in self.links:
            for group in link.risk_groups:
                groups.setdefault(group, []).append(link.id)
        return groups | {group: [] for group in self.risk_group_nodes if group not in groups}

    @cached_property
    def risk_group_nodes(self) -> Mapping[str, Sequence[str]]:
        """The names of the nodes in each risk group that has any."""
        groups: dict[str, list[str]] = {}
        for node in self.nodes:
            for group in node.risk_groups:
                groups.setdefault(group, []).append(node.name)
        return groups

    @property
    def total_cost(self) -> float:
        return math.fsum(link.cost for link in self.links)

    def length_of(self, link: Link) -> float | None:
        """The stated length; else the distance between the ends, in km or in units of x and y; else None."""
        if link.length is not None:
            return link.length
        a, b = self.node_by_name[link.source], self.node_by_name[link.target]
        if a.lon is not None and a.lat is not None and b.lon is not None and b.lat is not None:
            return great_circle_km((a.lon, a.lat), (b.lon, b.lat))
        if a.x is not None and a.y is not None and b.x is not None and b.y is not None:
            return math.dist((a.x, a.y), (b.x, b.y))
        return None

    def length_along(self, link_ids: Iterable[str]) -> float | None:
        lengths = [self.length_of(self.link_by_id[link_id]) for link_id in link_ids]
        return None if None in lengths else math.fsum(filter(None, lengths))

    def latency_of(self, link: Link) -> float | None:
        """The stated latency in ms; else an estimate from the length; else None."""
        if link.latency is not None:
            return link.latency
        length = self.length_of(link)
        return None if length is None else MS_PER_KM * length

    def latency_along(self, link_ids: Iterable[str]) -> float | None:
        latencies = [self.latency_of(self.link_by_id[link_id]) for link_id in link_ids]
        return None if None in latencies else math.fsum(filter(None, latencies))

    def is_usable(self, link: Link) -> bool:
        """Whether the link and both its ends are in service."""
        nodes = self.node_by_name
        return link.in_service and nodes[link.source].in_service and nodes[link.target].in_service

    def out_of_service(self, links: Iterable[str] = (), nodes: Iterable[str] = ()) -> Network:
        """A copy in which these links, by id, and these nodes, by name, are out of service too."""
        ids = {self.require_link(link_id).id for link_id in links}
        names = {self.require_node(name).name for name in nodes}
        return replace(
            self,
            nodes=tuple(replace(n, in_service=False) if n.name in names else n for n in self.nodes),
            links=tuple(replace(k, in_service=False) if k.id in ids else k for k in self.links),
        )

    def require_link(self, link_id: str) -> Link:
        if link_id not in self.link_by_id:
            hint = suggest(link_id[:200], self.link_by_id)
            raise InputError(f"'{link_id[:200]}' is not a link of the network.{hint}")
        return self.link_by_id[link_id]

    def require_risk_group(self, name: str) -> str:
        if name not in self.risk_groups:
            hint = suggest(name[:200], self.risk_groups)
            raise InputError(f"'{name[:200]}' is not a risk group of the network.{hint}")
        return name

    def require_node(self, name: str) -> Node:
        """The node called `name`. Otherwise `InputError` offers the candidates, or the nearest name."""
        if name in self.node_by_name:
            return self.node_by_name[name]
        # Readers tell nodes with one label apart as 'label (1)' and 'label (2)'.
        namesakes = [other for other in self.node_by_name if other.startswith(f"{name} (")]
        if len(namesakes) > 1:
            choices = ", ".join(f"'{other}'" for other in namesakes[:20])
            raise InputError(f"'{name}' is ambiguous: {len(namesakes)} nodes bear it. Use one of {choices}.")
        hint = f" Did you mean '{namesakes[0]}'?" if namesakes else suggest(name[:200], self.node_by_name)
        raise InputError(f"'{name[:200]}' is not a node of the network.{hint}")

    def to_networkx(self) -> Any:
        """A `networkx.MultiGraph` whose edge keys are the link ids."""
        import networkx

        graph = networkx.MultiGraph(name=self.name)
        graph.add_nodes_from((node.name, node.attributes) for node in self.nodes)
        graph.add_edges_from((link.source, link.target, link.id, link.attributes) for link in self.links)
        return graph

    @staticmethod
    def from_networkx(graph: Any, cost: str | None = None) -> Network:
        """The network of any networkx graph, under the same assumptions and notes as a file.

        `cost` names the edge attribute to take; by default it is found as in a file.
        """
        return _graph_reader(graph, cost)


_graph_reader: Callable[[Any, str | None], Network]


def read_graphs_with(reader: Callable[[Any, str | None], Network]) -> None:
    """The package calls this as it is imported: the rules for reading lie in a layer above the model."""
    global _graph_reader
    _graph_reader = reader


def _tidy_risk_groups(part: Node | Link, subject: str) -> None:
    if isinstance(part.risk_groups, str):
        raise InputError(f"{subject} needs its risk groups as a list, not {part.risk_groups!r}.")
    object.__setattr__(part, "risk_groups", tuple(dict.fromkeys(part.risk_groups)))


def _service(part: Node | Link) -> dict[str, Any]:
    return {} if part.in_service else {"in_service": False}


def _is_finite(value: float | None) -> bool:
    try:
        return value is not None and not isinstance(value, bool) and math.isfinite(value)
    except (TypeError, OverflowError):
        return False


def _first_repeat(names: list[str]) -> str | None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None
