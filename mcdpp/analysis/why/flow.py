"""A minimum cut by augmenting paths.

The flows here are small, and hundreds are tried on one graph. So the graph is built once and a search can
be broken off, neither of which the flows of networkx allow.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.why.allowance import Allowance
from mcdpp.model import Thing

Shipments = tuple[tuple[str, str, float], ...]
"""From where to where, and how much."""


class FlowGraph:
    """Every link carries what the allowance has room for. With `limit_nodes`, so does every node."""

    def __init__(self, allowance: Allowance, limit_nodes: bool) -> None:
        # A node is a vertex to arrive at, and the next one to leave from. Arc a ^ 1 is the reverse of arc a.
        case, self._allowance = allowance.case, allowance
        self._arrival = {name: 2 * index for index, name in enumerate(case.around)}
        self._arcs_from: list[list[int]] = [[] for _ in range(2 * len(case.around))]
        self._head: list[int] = []
        self._capacity: list[float] = []
        self._things: list[Thing] = []
        self._arcs_of_risk_group: dict[str, list[int]] = defaultdict(list)
        for name, vertex in self._arrival.items():
            room = allowance.room(("node", name)) if limit_nodes else math.inf
            self._add(vertex, vertex + 1, room, ("node", name), case.network.node_by_name[name].risk_groups)
        for link in case.links:
            room, one, other = (
                allowance.room(("link", link.id)),
                self._arrival[link.source],
                self._arrival[link.target],
            )
            self._add(one + 1, other, room, ("link", link.id), link.risk_groups)
            self._add(other + 1, one, room, ("link", link.id), link.risk_groups)

    def _add(self, tail: int, head: int, capacity: float, thing: Thing, risk_groups: Sequence[str]) -> None:
        arc = len(self._head)
        for name in risk_groups:
            self._arcs_of_risk_group[name].append(arc)
        self._arcs_from[tail].append(arc)
        self._arcs_from[head].append(arc + 1)
        self._head += (head, tail)
        self._capacity += (capacity, 0)
        self._things.append(thing)

    def narrow_cut(
        self, shipments: Shipments, risk_groups: Collection[str], budget: Budget
    ) -> list[Thing] | None:
        """A cut that lets too little flow from the first to the second ends, if there is one.

        All of `risk_groups` is closed, and each counts as carrying what it has room for.
        """
        capacity = self._capacity.copy()
        closed = {arc for name in risk_groups for arc in self._arcs_of_risk_group[name]}
        for arc in closed:
            capacity[arc] = 0
        supply: dict[int, float] = defaultdict(float)
        need: dict[int, float] = defaultdict(float)
        for source, target, amount in shipments:
            supply[self._arrival[source] + 1] += amount
            need[self._arrival[target]] += amount
        spare = self._allowance.room_of(("group", name) for name in risk_groups)
        while sum(supply.values()) > spare and any(need.values()):
            if budget.spent:
                return None
            starts, ends = ([vertex for vertex, left in side.items() if left] for side in (supply, need))
            end, arc_to = self._search(capacity, starts, set(ends))
            if end is None:
                leaving = (a for v in arc_to for a in self._arcs_from[v] if self._head[a] not in arc_to)
                return [self._things[arc // 2] for arc in leaving if arc % 2 == 0 and arc not in closed]
            path, start = [], end
            while (arc := arc_to[start]) >= 0:
                path.append(arc)
                start = self._head[arc ^ 1]
            amount = min(supply[start], need[end], *(capacity[arc] for arc in path))
            for arc in path:
                capacity[arc] -= amount
                capacity[arc ^ 1] += amount
            supply[start] -= amount
            need[end] -= amount
        return None

    def _search(
        self, capacity: list[float], starts: Collection[int], ends: Collection[int]
    ) -> tuple[int | None, dict[int, int]]:
        """The nearest of `ends`, if one can be reached, and the arc that led to each vertex."""
        arc_to, queue = dict.fromkeys(starts, -1), list(starts)
        heads = self._head
        for vertex in queue:
            if vertex in ends:
                return vertex, arc_to
            for arc in self._arcs_from[vertex]:
                if capacity[arc] and heads[arc] not in arc_to:
                    arc_to[heads[arc]] = arc
                    queue.append(heads[arc])
        return None, arc_to
