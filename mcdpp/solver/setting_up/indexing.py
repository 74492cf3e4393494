"""The one place where names become array indices, and turn back."""

import math
import struct
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np

from mcdpp.model import Demand, InputError, Network, Promise, Route, Vpn
from mcdpp.solver.crossings.drawing import Drawing, draw
from mcdpp.solver.kernels.arrays import (
    MAX_CUTS,
    MEASURES,
    Demands,
    Flags,
    Floats,
    Graph,
    Ints,
    Scratch,
    Shares,
    new_scratch,
)
from mcdpp.solver.kernels.building import list_arcs
from mcdpp.solver.kernels.fan import Flow, new_flow
from mcdpp.solver.setting_up.precision import drift_of, step_of
from mcdpp.solver.setting_up.separation import Separation

SLACK = 1e-12
"""Lets 0.1 + 0.2 fit a limit of 0.3."""
_MAX_POTENTIALS = 20_000_000
"""160 MB. Demands beyond these are searched without potentials, which is slower and as exact."""
_LEAST_COST = 1e-250
"""Of those above zero. Nearer to the smallest float, tolerances vanish and ratios overflow."""
_NO_INTS, _NO_FLOATS, _NO_MEASURES = np.empty(0, np.int32), np.empty(0), np.empty((0, MEASURES))


class Indexed:
    """A network and a VPN as arrays. Demands count from 0 here. `Problem` adds who may share what."""

    def __init__(self, network: Network, vpn: Vpn, promise: Promise, halt: Flags) -> None:
        self.network, self.vpn, self.promise, self.halt = network, vpn, promise, halt
        self.links, self.nodes = len(network.links), len(network.nodes)
        self._most_legs = 1 + max([0, *(len(demand.via) for demand in vpn.with_rules.values())])
        self.separation = (
            Separation(network, vpn, promise, promise.separation) if promise.separation else None
        )
        self.cuts = MAX_CUTS if promise.disjoint == "node" else 0
        self.graph = self._index_graph()
        self.first_near_group = (
            self.graph.things - self.cuts - len(self.separation.groups if self.separation else ())
        )
        """The groups that stand for separation come after the true risk groups."""
        self.out_of_service = self._out_of_service()
        self.demands = self._index_demands()
        self.scratch = self.new_scratch()
        self.step = step_of(self.graph, self.scratch)
        if not self.step:
            _refuse_tiny_costs(network)
        self.measured: set[int] = set()
        """The demands whose potentials are filled in."""

    def new_scratch(self) -> Scratch:
        is_limited = len(self.demands.least_left) > 1
        needs_labels = is_limited or self._most_legs > 1 or len(self.graph.groups) > 0
        return new_scratch(self.graph, self._most_legs, needs_labels, self.halt)

    @cached_property
    def link_capacity(self) -> Floats:
        return _or_infinite([link.capacity for link in self.network.links]) * (1 + SLACK)

    @cached_property
    def flow(self) -> Flow:
        return new_flow(self.graph)

    @cached_property
    def drawing(self) -> Drawing | None:
        usable = np.setdiff1d(np.arange(self.links), self.out_of_service).astype(np.int32)
        return draw(self.network, self.graph, usable)

    def links_of(self, path: Ints) -> list[int]:
        return [thing for thing in path.tolist() if thing < self.links]

    def groups_of(self, thing: int) -> list[int]:
        """The risk groups of a link or node."""
        first = self.graph.first_group
        return list(self.graph.groups[first[thing] : first[thing + 1]].tolist())

    def links_at(self, node: int) -> list[int]:
        first = self.graph.first_arc
        return list(self.graph.arc_link[first[node] : first[node + 1]].tolist())

    def other_end(self, link: int, node: int) -> int:
        return int(self.graph.link_ends[link].sum()) - node

    def path_along(self, demand: int, links: Sequence[int]) -> Ints:
        nodes = [int(self.demands.source[demand])]
        for link in links[:-1] if self.graph.lists_nodes else ():
            nodes.append(self.other_end(link, nodes[-1]))
        things = [*links, *(self.links + node for node in nodes[1:])]
        return np.array([*things, *{group for thing in things for group in self.groups_of(thing)}], np.int32)

    def links_named(self, link_ids: Sequence[str]) -> list[int]:
        return [self._link_index[link_id] for link_id in link_ids]

    def route(self, demand: int, path: Ints) -> Route:
        ends, links, count = self.vpn.demands[demand], self.network.links, self.links
        here = ends.source
        nodes, ids, costs = [here], [], []
        for thing in path.tolist():
            if thing >= count:
                break
            link = links[thing]
            here = link.target if link.source == here else link.source
            nodes.append(here)
            ids.append(link.id)
            costs.append(link.cost)
        return Route(ends.source, ends.target, tuple(nodes), tuple(ids), math.fsum(costs), ends.name)

    @cached_property
    def _link_index(self) -> dict[str, int]:
        return {link_id: index for index, link_id in enumerate(self.network.link_by_id)}

    def _index_graph(self) -> Graph:
        network = self.network
        ends = np.frombuffer(network.end_numbers, np.int32).reshape(2, -1).T.copy()
        first_group, groups, things = self._index_groups()
        cost = np.zeros(things + self.cuts)
        struct.pack_into(f"{self.links}d", cost.data, 0, *[link.cost for link in network.links])
        has_node_groups = bool(first_group[self.links] < first_group[-1])
        graph = Graph(
            first_arc=np.zeros(self.nodes + 1, np.int32),
            arc_head=np.empty(2 * self.links, np.int32),
            arc_link=np.empty(2 * self.links, np.int32),
            link_ends=ends,
            first_group=first_group,
            groups=groups,
            cost=cost,
            things=len(cost),
            lists_nodes=self.promise.disjoint == "node" or self._most_legs > 1 or has_node_groups,
        )
        list_arcs(graph)
        return graph

    def _index_groups(self) -> tuple[Ints, Ints, int]:
        """Also returns the number of things."""
        first = self.links + self.nodes
        if not (self.promise.srlg or self.separation):
            return np.zeros(first + 1, np.int32), _NO_INTS, first
        numbers: dict[str, int] = {}
        lists = [
            [numbers.setdefault(name, first + len(numbers)) for name in part.risk_groups if self.promise.srlg]
            for parts in (self.network.links, self.network.nodes)
            for part in parts
        ]
        near = self.separation.groups if self.separation else []
        for group, links in enumerate(near, start=first + len(numbers)):
            for link in links:
                lists[link].append(group)
        starts = np.cumsum([0, *map(len, lists)], dtype=np.int32)
        return starts, _joined(lists), first + len(numbers) + len(near)

    def _out_of_service(self) -> list[int]:
        if self.network.all_in_service:
            return []
        links = [index for index, link in enumerate(self.network.links) if not link.in_service]
        nodes = [index for index, node in enumerate(self.network.nodes) if not node.in_service]
        return links + [link for node in nodes for link in self.links_at(node)]

    def _index_demands(self) -> Demands:
        demands, index, ruled = self.vpn.demands, self.network.node_numbers, self.vpn.with_rules
        sources, targets = [index[d.source] for d in demands], [index[d.target] for d in demands]
        legs: list[Sequence[int]] = list(zip(sources, targets, strict=True))
        avoided: list[Sequence[int]] = [self._too_small(d.bandwidth) if d.bandwidth else () for d in demands]
        for number, demand in ruled.items():
            stops = [index[name] for name in (demand.source, *demand.via, demand.target)]
            legs[number - 1] = [*chain.from_iterable(pairwise(stops))]
            avoided[number - 1] = [*avoided[number - 1], *self._avoided(demand)]
        leg_ends, leg_span = _joined(legs).reshape(-1, 2), _spans([len(own) // 2 for own in legs])
        limits = np.empty((len(demands), MEASURES))
        limits.fill(math.inf)
        measures, limit_row, limited_legs = _NO_MEASURES, np.zeros(len(leg_ends), np.int32), []
        if limited := [
            n for n, d in ruled.items() if (d.max_hops, d.max_length, d.max_latency) != (None,) * 3
        ]:
            limits = _or_infinite([(d.max_hops, d.max_length, d.max_latency) for d in demands])
            limits[:, 1:] *= 1 + SLACK + drift_of(self.nodes)
            measures = self._measures(limits.min(axis=0) < math.inf)
            limited_legs = [leg for number in limited for leg in range(*leg_span[number - 1])]
            del limited_legs[max(1, _MAX_POTENTIALS // (MEASURES * self.nodes)) :]
            limit_row[limited_legs] = range(1, len(limited_legs) + 1)
        rows = min(len(leg_ends), _MAX_POTENTIALS // max(1, self.nodes)) + 1
        return Demands(
            source=np.array(sources, np.int32),
            target=np.array(targets, np.int32),
            avoided_span=_spans(list(map(len, avoided))),
            leg_span=leg_span,
            limits=limits,
            shares=Shares(np.zeros(len(demands) + 2, np.int32), _NO_INTS, _NO_FLOATS),
            roomy=False,
            avoided=_joined(avoided),
            leg_ends=leg_ends,
            radius=np.zeros(rows),
            nearness=np.zeros((rows, self.nodes)),
            measures=measures,
            limit_row=limit_row,
            least_left=np.zeros((len(limited_legs) + 1, self.nodes, MEASURES)),
        )

    def _too_small(self, bandwidth: float) -> list[int]:
        return list(np.flatnonzero(self.link_capacity < bandwidth).tolist())

    def _measures(self, wanted: Flags) -> Floats:
        measures = np.ones((self.links, MEASURES))
        for column, measure in (1, self.network.length_of), (2, self.network.latency_of):
            if wanted[column]:
                measures[:, column] = list(map(measure, self.network.links))
        return measures

    def _avoided(self, demand: Demand) -> list[int]:
        """A pinned route is forced by avoiding every other link at its nodes."""
        network, link_index = self.network, self._link_index
        pinned = {link_index[link_id] for link_id in demand.pinned}
        passed = {node for link in pinned for node in self.graph.link_ends[link].tolist()}
        beside = {link for node in passed for link in self.links_at(node)} - pinned
        links, nodes = list(demand.avoid_links), list(demand.avoid_nodes)
        for group in demand.avoid_srlg:
            links += network.risk_groups[group]
            nodes += network.risk_group_nodes.get(group, ())
        return [
            *sorted(beside),
            *(self.links + network.node_numbers[name] for name in nodes),
            *(link_index[link_id] for link_id in links),
        ]


def _or_infinite(values: Sequence[object]) -> Floats:
    numbers = np.array(values, float)
    numbers[np.isnan(numbers)] = math.inf
    return numbers


def _spans(sizes: Sequence[int]) -> Ints:
    """Where each of these lists begins and ends once they are joined."""
    return _joined(pairwise(accumulate(sizes, initial=0))).reshape(-1, 2)


def _joined(lists: Iterable[Sequence[int]]) -> Ints:
    return np.fromiter(chain.from_iterable(lists), np.int32)


def _refuse_tiny_costs(network: Network) -> None:
    for link in network.links:
        if 0 < link.cost < _LEAST_COST:
            raise InputError(
                f"Link '{link.id}' has the cost {link.cost:g}, too small to compute with. Use 0."
            )
