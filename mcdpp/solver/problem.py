"""The one place where names become array indices, and turn back."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from mcdpp.model import Demand, Disjoint, InputError, Network, Promise, Route, Vpn
from mcdpp.solver.kernels.arrays import (
    FREE,
    NOBODY,
    Demands,
    Flags,
    Floats,
    Graph,
    Ints,
    Subproblem,
    new_scratch,
)
from mcdpp.solver.kernels.building import list_arcs
from mcdpp.solver.kernels.labels import measure_least_left
from mcdpp.solver.kernels.shortest import measure_potentials
from mcdpp.solver.precision import Precision, drift_of

Routing = Sequence[Ints]
"""One path for each demand of a subproblem, in its order."""

NO_BANS = np.empty((0, 2), np.int32)
_MAX_POTENTIALS = 20_000_000
"""160 MB. Demands beyond these are searched without potentials, which is slower and as exact."""
_LENGTH_SLACK = 1e-12
"""Lets 0.1 + 0.2 fit a limit of 0.3."""
_LEAST_COST = 1e-250
"""Of those above zero. Nearer to the smallest float, tolerances vanish and ratios overflow."""


class Problem:
    def __init__(self, network: Network, vpn: Vpn, promise: Promise, halt: Flags) -> None:
        self.network, self.vpn, self.halt = network, vpn, halt
        self.promise, disjoint = promise, promise.disjoint
        self.links = len(network.links)
        self._node_index = {name: index for index, name in enumerate(network.node_by_name)}
        self.graph = self._index_graph(disjoint, promise.srlg)
        self.demands = self._index_demands()
        owner = np.full(len(self.graph.cost), FREE, np.int32)
        owner[self._out_of_service()] = NOBODY
        if disjoint == "node":
            owner[self.links + self.demands.source] = owner[self.links + self.demands.target] = NOBODY
            at_site = owner[self.links + self.graph.link_ends] == NOBODY
            # Routes that share any other link share a node too.
            self.graph.scarce[: self.links] = at_site[:, 0] & at_site[:, 1]
        self.root = Subproblem(np.arange(len(vpn.demands), dtype=np.int32), owner, NO_BANS)
        self.scratch = new_scratch(self.graph, self.demands, halt)
        measure_potentials(self.graph, self.demands, owner, self.scratch)
        measure_least_left(self.graph, self.demands, self.scratch)
        self.precision = Precision.of(self.graph, self.scratch)

    def cost_of(self, routing: Routing) -> float:
        return math.fsum(self.graph.cost[np.concatenate(routing)].tolist()) if len(routing) else 0.0

    def conflicts(self, paths: Routing) -> Ints:
        """The resources that more than one of `paths` takes."""
        load = np.bincount(np.concatenate(paths), minlength=len(self.graph.cost))
        return np.flatnonzero((load > 1) & self.graph.scarce).astype(np.int32)

    def links_of(self, path: Ints) -> list[int]:
        return [resource for resource in path.tolist() if resource < self.links]

    def resources_of(self, link: int) -> list[int]:
        """The link itself and its risk groups."""
        first = self.graph.first_group
        return [link, *self.graph.link_groups[first[link] : first[link + 1]].tolist()]

    def links_at(self, node: int) -> list[int]:
        first = self.graph.first_arc
        return list(self.graph.arc_link[first[node] : first[node + 1]].tolist())

    def other_end(self, link: int, node: int) -> int:
        return int(self.graph.link_ends[link].sum()) - node

    def route(self, demand: int, path: Ints) -> Route:
        ends = self.vpn.demands[demand]
        links = [self.network.links[link] for link in self.links_of(path)]
        nodes = [ends.source]
        for link in links:
            nodes.append(link.target if link.source == nodes[-1] else link.source)
        cost = math.fsum([link.cost for link in links])
        return Route(ends.source, ends.target, tuple(nodes), tuple([link.id for link in links]), cost)

    @cached_property
    def _link_index(self) -> dict[str, int]:
        return {link_id: index for index, link_id in enumerate(self.network.link_by_id)}

    def _index_demands(self) -> Demands:
        demands, index = self.vpn.demands, self._node_index
        rows = min(len(demands), _MAX_POTENTIALS // max(1, len(index))) + 1
        slack = _LENGTH_SLACK + drift_of(len(index))
        first_avoided, avoided = _packed([self._avoided(demand) for demand in demands])
        limited = [at for at, d in enumerate(demands) if (d.max_hops, d.max_length) != (None, None)]
        del limited[_MAX_POTENTIALS // max(1, 2 * len(index)) :]
        limit_row = np.zeros(len(demands), np.int32)
        limit_row[limited] = range(1, len(limited) + 1)
        return Demands(
            source=np.array([index[demand.source] for demand in demands], np.int32),
            target=np.array([index[demand.target] for demand in demands], np.int32),
            max_hops=_limits([demand.max_hops for demand in demands]),
            max_length=_limits([demand.max_length for demand in demands]) * (1 + slack),
            first_avoided=first_avoided,
            avoided=avoided,
            radius=np.zeros(rows),
            nearness=np.zeros((rows, len(index))),
            limit_row=limit_row,
            least_left=np.zeros((len(limited) + 1, len(index), 2)),
        )

    def _avoided(self, demand: Demand) -> list[int]:
        """A pinned route is forced by avoiding every other link at its nodes."""
        if not demand.has_rules:
            return []
        pinned = {self._link_index[link_id] for link_id in demand.pinned}
        passed = {node for link in pinned for node in self.graph.link_ends[link].tolist()}
        beside = {link for node in passed for link in self.links_at(node)} - pinned
        nodes = [self.links + self._node_index[name] for name in demand.avoid_nodes]
        return [*sorted(beside), *nodes, *(self._link_index[link_id] for link_id in demand.avoid_links)]

    def _out_of_service(self) -> list[int]:
        links = [index for index, link in enumerate(self.network.links) if not link.in_service]
        nodes = [index for index, node in enumerate(self.network.nodes) if not node.in_service]
        return links + [link for node in nodes for link in self.links_at(node)]

    def _index_graph(self, disjoint: Disjoint, srlg: bool) -> Graph:
        links, index = self.network.links, self._node_index
        ends = np.empty((self.links, 2), np.int32)
        ends[:, 0] = [index[link.source] for link in links]
        ends[:, 1] = [index[link.target] for link in links]
        groups: dict[str, int] = {}
        first_group, link_groups = np.zeros(self.links + 1, np.int32), np.empty(0, np.int32)
        if srlg:
            numbers = [[groups.setdefault(name, len(groups)) for name in link.risk_groups] for link in links]
            first_group, link_groups = _packed(numbers)
        cost = np.zeros(self.links + len(index) + len(groups))
        cost[: self.links] = [link.cost for link in links]
        for link in np.flatnonzero((cost > 0) & (cost < _LEAST_COST))[:1]:
            raise InputError(
                f"Link '{links[link].id}' has the cost {cost[link]:g}, too small to compute with. Use 0."
            )
        scarce = np.ones(len(cost), np.bool_)
        scarce[self.links : self.links + len(index)] = disjoint == "node"
        measured = any(demand.max_length is not None for demand in self.vpn.demands)
        graph = Graph(
            first_arc=np.zeros(len(index) + 1, np.int32),
            arc_head=np.empty(2 * self.links, np.int32),
            arc_link=np.empty(2 * self.links, np.int32),
            link_ends=ends,
            length=np.array(list(map(self.network.length_of, links)), float)
            if measured
            else np.zeros(self.links),
            first_group=first_group,
            link_groups=link_groups + np.int32(self.links + len(index)),
            cost=cost,
            scarce=scarce,
            node_disjoint=disjoint == "node",
        )
        list_arcs(graph)
        return graph


def with_bans(sub: Subproblem, demand: int, resources: Iterable[int]) -> Subproblem:
    bans = np.array([(demand, resource) for resource in resources], np.int32).reshape(-1, 2)
    return sub._replace(bans=np.concatenate([sub.bans, bans]))


def with_owner(sub: Subproblem, resources: Ints | list[int], owner: int) -> Subproblem:
    owners = sub.owner.copy()
    owners[resources] = owner
    return sub._replace(owner=owners)


def _limits(limits: list[float | None]) -> Floats:
    return np.array([math.inf if limit is None else limit for limit in limits], float)


def _packed(lists: list[list[int]]) -> tuple[Ints, Ints]:
    first = np.cumsum([0, *map(len, lists)], dtype=np.int32)
    return first, np.array([item for items in lists for item in items], np.int32)
