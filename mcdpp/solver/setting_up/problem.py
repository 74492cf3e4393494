"""Some demands of a VPN, with the limits on what they share. Here they count from 0, in the given order."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Self

import numpy as np

from mcdpp.model import LineSet
from mcdpp.solver.kernels.access import dearest_repeat
from mcdpp.solver.kernels.arrays import Demands, Floats, Ints, OutOfRoomError, Scratch, Shares, Subproblem
from mcdpp.solver.kernels.labels import measure_least_left
from mcdpp.solver.kernels.shares import deposit_all
from mcdpp.solver.kernels.shortest import measure_potentials
from mcdpp.solver.setting_up.indexing import Indexed
from mcdpp.solver.setting_up.layers import Layer, layers_of, line_set_layer, open_layer
from mcdpp.solver.setting_up.precision import Precision

Routing = Sequence[Ints]
"""One path for each demand of a subproblem, in its order."""

MAX_RESOURCES = 12_000_000
"""A solve holds some fifteen numbers for each."""
_NO_ROWS = np.empty((0, 2), np.int32)


class Problem:
    def __init__(self, indexed: Indexed, members: list[int], layers: Sequence[Layer]) -> None:
        """`members` are demands of the VPN. `layers` is ordered as `layers_of` says."""
        self.indexed, self.members, self.layers = indexed, members, layers
        self.line_sets: Sequence[LineSet] = ()
        self.graph, self.links, self.things = indexed.graph, indexed.links, indexed.graph.things
        room = layers[0].capacity
        if len(layers) > 1:
            room = np.concatenate([layer.capacity for layer in layers])
            cost = np.zeros(len(room))
            cost[: self.things] = self.graph.cost
            self.graph = self.graph._replace(cost=cost)
        self.all_diverse = layers[0].lines_a_link == 1
        self.demands = _selected(indexed.demands, members)
        if len(layers) > 1 or not self.all_diverse:
            is_roomy = any(map(_is_roomy, layers[self.all_diverse :]))
            self.demands = self.demands._replace(shares=self._shares(), roomy=is_roomy)
        self.root = Subproblem(np.arange(len(members), dtype=np.int32), room, _NO_ROWS, _NO_ROWS)
        most_uses = max(1, min(len(members), layers[0].lines_a_link))
        self.precision = Precision.of(indexed.graph, indexed.step, most_uses)

    @classmethod
    def of(
        cls,
        indexed: Indexed,
        members: list[int],
        line_sets: Sequence[LineSet],
        plain: bool = False,
        separated: bool = True,
    ) -> Self:
        vias = len([member for member in members if indexed.vpn.demands[member].via])
        if (len(line_sets) + vias) * indexed.graph.things > MAX_RESOURCES:
            raise OutOfRoomError(
                f"{len(members):,} demands in {len(line_sets):,} sets depend on each other, "
                "which is too much for a network of this size. Split the VPN."
            )
        problem = cls(
            indexed, members, layers_of(indexed, members, line_sets, plain=plain, separated=separated)
        )
        problem.line_sets = line_sets
        return problem

    def plain(self) -> Self:
        """The same with every capacity as it is stated, and no other."""
        return self.of(self.indexed, self.members, self.line_sets, plain=True)

    def measure(self, scratch: Scratch, *, walled: bool = True) -> None:
        """Fill in what guides the searches. If `walled`, no search may pass a site that the cap closes."""
        indexed, members = self.indexed, self.members
        if indexed.measured.issuperset(members):
            return
        vpn, layer = indexed.vpn, self.layers[0]
        if len(members) < len(vpn.demands) or vpn.diversity_groups or not walled:
            layer, cap = open_layer(indexed, ()), indexed.promise.cap(vpn)
            if cap and walled:
                layer = line_set_layer(
                    indexed, LineSet(tuple(range(1, len(vpn.demands) + 1)), cap), (), plain=True
                )
            layer.capacity[indexed.out_of_service] = 0
        measure_potentials(self.graph, self.demands, layer.capacity, scratch)
        if len(self.demands.least_left) > 1:
            measure_least_left(self.graph, self.demands, scratch)
        indexed.measured.update(members)

    def cost_of(self, routing: Routing) -> float:
        return math.fsum(self.graph.cost.take(np.concatenate(routing)).data) if len(routing) else 0.0

    def load_of(self, paths: Routing, demands: Sequence[int] | Ints | None = None) -> Floats:
        """Per resource. By default `paths` has one for every demand."""
        load = np.zeros(len(self.graph.cost))
        if len(paths):
            owners = np.arange(len(paths)) if demands is None else np.asarray(demands, np.int64)
            sizes = np.fromiter(map(len, paths), np.int64, len(paths))
            deposit_all(self.demands.shares, owners, np.concatenate(paths), sizes, load)
        return load

    def conflicts(self, paths: Routing, sub: Subproblem | None = None) -> Ints:
        """The resources that the paths of the demands of `sub` overload. `sub` has no seats."""
        sub = sub or self.root
        return (self.load_of(paths, sub.demands) > sub.room).nonzero()[0].astype(np.int32)

    def resources_of(self, demand: int, things: Ints) -> Ints:
        """`things` in every layer of `demand`."""
        shares = self.demands.shares
        offsets = shares.offset[shares.first[demand] : shares.first[demand + 1]]
        return np.concatenate([things, (offsets[:, None] + things).ravel()]) if len(offsets) else things

    def layers_parting(self, first: int, second: int) -> list[Layer]:
        """Those that make the two demands diverse."""
        pair = {self.members[first], self.members[second]}
        return [layer for layer in self.layers if layer.lines_a_link == 1 and pair <= layer.amounts.keys()]

    def repeat_in(self, demand: int, path: Ints, scratch: Scratch) -> int | None:
        """A node that `path` passes again, numbered for that leg."""
        if not self.indexed.vpn.demands[self.members[demand]].via:
            return None
        repeat = dearest_repeat(self.graph, self.demands, scratch, demand, path, self.graph.cost)
        return None if repeat < 0 else int(repeat)

    def in_other_legs(self, demand: int, thing: int) -> list[int]:
        """For a node that is numbered for one leg: its numbers in the other legs of `demand`."""
        (first, end), nodes = self.demands.leg_span[demand], self.indexed.nodes
        leg, node = divmod(thing - self.things, nodes)
        return [self.things + other * nodes + node for other in range(end - first) if other != leg]

    def around(self, sub: Subproblem, staying: dict[int, Ints], demands: Iterable[int]) -> Subproblem:
        """The subproblem of `demands`, in the room that the paths of other demands leave."""
        room = np.maximum(0, sub.room - self.load_of(list(staying.values()), list(staying)))
        return sub._replace(demands=np.fromiter(demands, np.int32), room=room)

    def decided(
        self, sub: Subproblem, bans: list[tuple[int, int]], seats: list[tuple[int, int]]
    ) -> Subproblem:
        """`sub` with more rows of a demand and a thing. A seat must have room."""
        if bans:
            sub = sub._replace(bans=np.concatenate([sub.bans, np.array(bans, np.int32)]))
        if seats:
            rows, taken = np.array(seats, np.int32), np.zeros(len(sub.room))
            sizes = np.ones(len(rows), np.int64)
            deposit_all(self.demands.shares, rows[:, 0].astype(np.int64), rows[:, 1].copy(), sizes, taken)
            sub = sub._replace(room=np.maximum(0, sub.room - taken), seats=np.concatenate([sub.seats, rows]))
        return sub

    @property
    def hub(self) -> int | None:
        """A node where all demands end, if there are several."""
        ends = list(zip(self.demands.source.tolist(), self.demands.target.tolist(), strict=True))
        candidates = sorted(ends[0]) if len(ends) > 1 else ()
        return next((node for node in candidates if all(node in own for own in ends)), None)

    @property
    def has_rules_each(self) -> list[bool]:
        """Per demand: whether there are paths between its ends that it cannot take."""
        spans, demands = self.demands.avoided_span.tolist(), self.indexed.vpn.demands
        return [
            first < end or demands[m].has_rules for m, (first, end) in zip(self.members, spans, strict=True)
        ]

    @cached_property
    def twins(self) -> list[list[int]]:
        """Per demand: all that could swap routes with it, itself included."""
        alike, keys = defaultdict(list), []
        for place, member in enumerate(self.members):
            demand, (first, end) = self.indexed.vpn.demands[member], self.demands.avoided_span[place]
            stops = (demand.source, *demand.via, demand.target)
            amounts = tuple(layer.amounts.get(member) for layer in self.layers if len(layer.amounts) > 1)
            rules = frozenset(self.demands.avoided[first:end].tolist()), *self.demands.limits[place]
            keys.append((stops if demand.via else frozenset(stops), rules, amounts))
            alike[keys[-1]].append(place)
        return [alike[key] for key in keys]

    def _shares(self) -> Shares:
        first = np.zeros(len(self.members) + 2, np.int32)
        if len(self.layers) == 1:
            return self.indexed.demands.shares._replace(first=first)
        own: dict[int, list[tuple[int, float]]] = {member: [] for member in self.members}
        for number, layer in enumerate(self.layers[1:], start=1):
            for member, amount in layer.amounts.items():
                own[member].append((number * self.things, amount))
        np.cumsum([*map(len, own.values()), 0], out=first[1:])
        offsets, amounts = zip(*(share for shares in own.values() for share in shares), strict=True)
        return Shares(first, np.array(offsets, np.int32), np.array(amounts))


def _selected(every: Demands, members: list[int]) -> Demands:
    """`every` has no shares, which then fit any fewer demands too."""
    if members == list(range(len(every.source))):
        return every
    own = np.array(members, np.intp)
    return every._replace(
        source=every.source[own],
        target=every.target[own],
        avoided_span=every.avoided_span[own],
        leg_span=every.leg_span[own],
        limits=every.limits[own],
    )


def _is_roomy(layer: Layer) -> bool:
    if layer.lines_a_link == 1 or len(layer.amounts) < 2:
        return False
    return bool(np.any((layer.capacity > 0) & (layer.capacity < math.inf)))
