"""A minimum cut by augmenting paths.

The flows here have at most one unit per demand, and hundreds are tried on one graph. So the graph is built
once and a search can be broken off, neither of which the flows of networkx allow.
"""

from collections import Counter
from collections.abc import Collection, Sequence

from mcdpp.analysis.trials import Budget
from mcdpp.analysis.why.case import Case
from mcdpp.model import Thing

_UNLIMITED = 1 << 30


class FlowGraph:
    """Every link carries one unit. With `limit_nodes`, so does every node, and a site passes on nothing."""

    def __init__(self, case: Case, limit_nodes: bool) -> None:
        # A node is a vertex to arrive at, and the next one to leave from. Arc a ^ 1 is the reverse of arc a.
        self._arrival = {name: 2 * index for index, name in enumerate(case.around)}
        self._arcs_from: list[list[int]] = [[] for _ in range(2 * len(case.around))]
        self._head: list[int] = []
        self._capacity: list[int] = []
        self._things: list[Thing] = []
        self._arcs_of_group: dict[str, list[int]] = {}
        for name, vertex in self._arrival.items():
            capacity = int(name not in case.walls) if limit_nodes else _UNLIMITED
            self._add(vertex, vertex + 1, capacity, ("node", name))
        for link in case.links:
            for group in link.risk_groups:
                self._arcs_of_group.setdefault(group, []).extend((len(self._head), len(self._head) + 2))
            for tail, head in ((link.source, link.target), (link.target, link.source)):
                self._add(self._arrival[tail] + 1, self._arrival[head], 1, ("link", link.id))

    def _add(self, tail: int, head: int, capacity: int, thing: Thing) -> None:
        self._arcs_from[tail].append(len(self._head))
        self._arcs_from[head].append(len(self._head) + 1)
        self._head += (head, tail)
        self._capacity += (capacity, 0)
        self._things.append(thing)

    def narrow_cut(
        self, pairs: Sequence[tuple[str, str]], groups: Collection[str], budget: Budget
    ) -> list[Thing] | None:
        """A cut that lets too little flow from the first to the second ends of `pairs`, if there is one.

        The links of `groups` are closed, and each group counts as carrying one unit.
        """
        capacity = self._capacity.copy()
        closed = {arc for group in groups for arc in self._arcs_of_group.get(group, ())}
        for arc in closed:
            capacity[arc] = 0
        supply = Counter(self._arrival[source] + 1 for source, _ in pairs)
        need = Counter(self._arrival[target] for _, target in pairs)
        for _ in range(len(pairs) - len(groups)):
            if budget.spent:
                return None
            vertex, arc_to = self._search(capacity, +supply, +need)
            if vertex is None:
                leaving = (a for v in arc_to for a in self._arcs_from[v] if self._head[a] not in arc_to)
                return [self._things[arc // 2] for arc in leaving if arc % 2 == 0 and arc not in closed]
            need[vertex] -= 1
            while (arc := arc_to[vertex]) >= 0:
                capacity[arc] -= 1
                capacity[arc ^ 1] += 1
                vertex = self._head[arc ^ 1]
            supply[vertex] -= 1
        return None

    def _search(
        self, capacity: list[int], starts: Collection[int], ends: Collection[int]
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
