"""Finds links, nodes and risk groups that more demands must cross than they can carry.

Turn every demand one way, and send a unit from each first end to any second end: if less gets through than
there are demands, a minimum cut shows where. The art is in the turning. Flows only propose; every cut is
confirmed by counting the demands that it separates. The rules of demands are left out, so a cut holds
under any rules.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, islice, product

from mcdpp.analysis.trials import Budget
from mcdpp.analysis.why.blocking import blockades, bottlenecks
from mcdpp.analysis.why.case import Case
from mcdpp.analysis.why.flow import FlowGraph
from mcdpp.model import Demand, Explanation, Kind, Thing, Vpn

_MOST_TURNINGS = 128
_MOST_GROUP_SETS = 300

Pairs = tuple[tuple[str, str], ...]


class CutFinder:
    def __init__(self, case: Case) -> None:
        self._case = case

    def among_all(self, budget: Budget) -> Explanation | None:
        """Seen from a site behind a cut, the nearer end of a crossing demand is mostly behind it too."""
        turnings = self._turned_by_distance(list(self._case.demands), budget)
        return (
            (self._at_sites(budget) if self._case.promise.srlg else None)
            or self._first(turnings, [()], budget.part(0.7))
            or self._first_with_walls(bottlenecks(self._case, budget), budget)
        )

    def among(self, numbers: Sequence[int], budget: Budget) -> Explanation | None:
        """For a few demands: every turning, and with risk groups the likeliest sets of them."""
        first, *rest = [(d.source, d.target) for d in map(self._case.demands.__getitem__, numbers)]
        every = ((first, *others) for others in product(*((pair, pair[::-1]) for pair in rest)))
        turnings = chain(self._turned_by_distance(numbers, budget), islice(every, _MOST_TURNINGS))
        found = self._first(turnings, self._group_sets(numbers), budget.part(0.5))
        return found or self._first_with_walls(blockades(self._case, numbers, budget), budget)

    @cached_property
    def _by_links(self) -> FlowGraph:
        return FlowGraph(self._case, limit_nodes=False)

    @cached_property
    def _by_mode(self) -> FlowGraph:
        return (
            FlowGraph(self._case, limit_nodes=True)
            if self._case.promise.disjoint == "node"
            else self._by_links
        )

    def _first(
        self, turnings: Iterable[Pairs], group_sets: Iterable[tuple[str, ...]], budget: Budget
    ) -> Explanation | None:
        tried: dict[Pairs, None] = {}
        for groups in group_sets:
            for pairs in list(tried) or turnings:
                if budget.spent:
                    return None
                if not groups and pairs in tried:
                    continue
                tried[pairs] = None
                if (cut := self._by_mode.narrow_cut(pairs, groups, budget)) is not None:
                    # Links alone make the plainer story: a bridge, rather than the node at its end.
                    cut = self._by_links.narrow_cut(pairs, groups, budget) or cut
                    if found := self._pared([*cut, *(("group", group) for group in groups)], budget):
                        return found
        return None

    def _first_with_walls(self, candidates: Iterable[list[Thing]], budget: Budget) -> Explanation | None:
        walls: list[Thing] = [("node", site) for site in self._case.vpn.sites if site in self._case.walls]
        for cut in candidates:
            if budget.spent:
                break
            if found := self._pared([*walls, *cut], budget):
                return found
        return None

    def _turned_by_distance(self, numbers: Sequence[int], budget: Budget) -> Iterator[Pairs]:
        ends = [(d.source, d.target) for d in map(self._case.demands.__getitem__, numbers)]
        for site in dict.fromkeys(chain.from_iterable(ends)):
            if budget.spent:
                return
            hops = self._case.hops_from(site)
            yield tuple((a, b) if hops.get(a, 0) <= hops.get(b, 0) else (b, a) for a, b in ends)

    def _group_sets(self, numbers: Sequence[int]) -> Iterator[tuple[str, ...]]:
        yield ()
        if not self._case.promise.srlg:
            return
        from mcdpp import solver

        # Every route crosses the cut, the cheapest too: so the groups that those touch come first.
        network = self._case.network
        # Without their rules, under which the search could far outlast the budget.
        free = Vpn(tuple(Demand(demand.source, demand.target) for demand in self._case.vpn.demands))
        routes = solver.cheapest_routes(network, free)
        uses = Counter(dict.fromkeys((group for link in self._case.links for group in link.risk_groups), 0))
        for route in filter(None, (routes[number - 1] for number in numbers)):
            uses.update({group for link in route.links for group in network.link_by_id[link].risk_groups})
        ranked = [group for group, _ in uses.most_common()]
        sets = chain.from_iterable(combinations(ranked, size) for size in range(1, len(numbers)))
        yield from islice(sets, _MOST_GROUP_SETS)

    def _at_sites(self, budget: Budget) -> Explanation | None:
        """A site whose links leave through too few ducts."""
        ends = Counter(end for demand in self._case.vpn.demands for end in (demand.source, demand.target))
        for site, demands in ends.items():
            links = [link for _, link in self._case.around[site]]
            cut: list[Thing] = []
            while widest := Counter(group for link in links for group in link.risk_groups).most_common(1):
                group, size = widest[0]
                if size == 1:
                    break
                cut.append(("group", group))
                links = [link for link in links if group not in link.risk_groups]
            if len(cut) + len(links) < demands:
                return self._pared([*cut, *(("link", link.id) for link in links)], budget)
        return None

    def _pared(self, cut: list[Thing], budget: Budget) -> Explanation | None:
        """The cut without what it can do without; None if it is not too narrow after all."""
        cut = list(dict.fromkeys(cut))
        best = self._confirmed(cut)
        for thing in tuple(cut) if best else ():
            if budget.spent:
                break
            rest = [other for other in cut if other != thing]
            if smaller := self._confirmed(rest):
                cut, best = rest, smaller
        return best

    def _confirmed(self, cut: Sequence[Thing]) -> Explanation | None:
        def of(kind: Kind) -> tuple[str, ...]:
            return tuple(name for other, name in cut if other == kind)

        nodes, links, groups = of("node"), of("link"), of("group")
        demands = self._case.separated(nodes, links, groups)
        room = len(cut) - len(self._case.walls.intersection(nodes))
        return Explanation("cut", demands, nodes, links, groups) if len(demands) > room else None
