"""Finds links, nodes and risk groups that more demands of one set must cross than they have room for.

Turn every demand one way, and send its share from each first end to any second end: if not all gets
through, a minimum cut shows where. The art is in the turning. Flows only propose; every cut is confirmed
by counting the demands that it separates. The rules of demands are left out, so a cut holds under any rules.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, islice, product

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.routing.sharing import things_touched
from mcdpp.analysis.why.allowance import Allowance
from mcdpp.analysis.why.blocking import blockades, bottlenecks
from mcdpp.analysis.why.flow import FlowGraph, Shipments
from mcdpp.model import Demand, Explanation, Kind, Thing, Vpn

_MOST_TURNINGS = 128
_MOST_RISK_GROUP_SETS = 300


class CutFinder:
    """Each search takes the numbers of demands that are all in the allowance's set."""

    def __init__(self, allowance: Allowance) -> None:
        self.allowance, self._case = allowance, allowance.case

    def quickly(self, numbers: Sequence[int], budget: Budget) -> Explanation | None:
        """Seen from a site behind a cut, the nearer end of a crossing demand is mostly behind it too."""
        return (
            (self._at_sites(budget) if "group" in self.allowance.kinds else None)
            or self._first(self._turned_by_distance(numbers, budget), [()], budget.part(0.7))
            or self._first_with_walls(bottlenecks(self.allowance, numbers, budget), budget)
        )

    def thoroughly(self, numbers: Sequence[int], budget: Budget) -> Explanation | None:
        """For a few demands: every turning, and with risk groups the likeliest sets of them."""
        first, *rest = self._shipments(numbers)
        every = ((first, *others) for others in product(*(((a, b, n), (b, a, n)) for a, b, n in rest)))
        turnings = chain(self._turned_by_distance(numbers, budget), islice(every, _MOST_TURNINGS))
        found = self._first(turnings, self._risk_group_sets(numbers), budget.part(0.5))
        return found or self._first_with_walls(blockades(self.allowance, numbers, budget), budget)

    @cached_property
    def _by_links(self) -> FlowGraph:
        return FlowGraph(self.allowance, limit_nodes=False)

    @cached_property
    def _by_mode(self) -> FlowGraph:
        return (
            FlowGraph(self.allowance, limit_nodes=True) if "node" in self.allowance.kinds else self._by_links
        )

    def _first(
        self, turnings: Iterable[Shipments], risk_group_sets: Iterable[tuple[str, ...]], budget: Budget
    ) -> Explanation | None:
        tried: dict[Shipments, None] = {}
        for closed in risk_group_sets:
            for turning in list(tried) or turnings:
                if budget.spent:
                    return None
                if not closed and turning in tried:
                    continue
                tried[turning] = None
                if (cut := self._by_mode.narrow_cut(turning, closed, budget)) is not None:
                    # Links alone make the plainer story: a bridge, rather than the node at its end.
                    if any(kind == "node" for kind, _ in cut):
                        cut = self._by_links.narrow_cut(turning, closed, budget) or cut
                    if found := self._pared([*cut, *(("group", name) for name in closed)], budget):
                        return found
        return None

    def _first_with_walls(self, candidates: Iterable[list[Thing]], budget: Budget) -> Explanation | None:
        walls: list[Thing] = [("node", site) for site in self.allowance.walls]
        for cut in candidates:
            if budget.spent:
                break
            if found := self._pared([*walls, *cut], budget):
                return found
        return None

    def _shipments(self, numbers: Sequence[int]) -> Shipments:
        demands = self.allowance.demands
        return tuple((demands[n].source, demands[n].target, self.allowance.need([n])) for n in numbers)

    def _turned_by_distance(self, numbers: Sequence[int], budget: Budget) -> Iterator[Shipments]:
        """From the busiest site first."""
        shipments = self._shipments(numbers)
        for site, _ in Counter(end for a, b, _ in shipments for end in (a, b)).most_common():
            if budget.spent:
                return
            hops = self._case.hops_from(site)
            yield tuple((a, b, n) if hops.get(a, 0) <= hops.get(b, 0) else (b, a, n) for a, b, n in shipments)

    def _risk_group_sets(self, numbers: Sequence[int]) -> Iterator[tuple[str, ...]]:
        yield ()
        if "group" not in self.allowance.kinds:
            return
        from mcdpp import solver

        # Every route crosses the cut, the cheapest too: so the risk groups that those touch come first.
        network = self._case.network
        # Without their rules, under which the search could far outlast the budget.
        free = Vpn(tuple(Demand(source, target) for source, target, _ in self._shipments(numbers)))
        uses = Counter(dict.fromkeys(network.risk_groups, 0))
        for route in filter(None, solver.cheapest_routes(network, free)):
            uses.update(name for kind, name in things_touched(network, route) if kind == "group")
        ranked = [name for name, _ in uses.most_common()]
        sets = chain.from_iterable(combinations(ranked, size) for size in range(1, len(numbers)))
        yield from islice(sets, _MOST_RISK_GROUP_SETS)

    def _at_sites(self, budget: Budget) -> Explanation | None:
        """A site whose links leave through too few ducts."""
        for site, ending in self.allowance.ends.items():
            links = [link for _, link in self._case.around[site]]
            cut: list[Thing] = []
            while widest := Counter(name for link in links for name in link.risk_groups).most_common(1):
                name, size = widest[0]
                if size == 1:
                    break
                cut.append(("group", name))
                links = [link for link in links if name not in link.risk_groups]
            cut += (("link", link.id) for link in links)
            if self.allowance.room_of(cut) < ending:
                return self._pared(cut, budget)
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

        allowance, parts = self.allowance, (of("node"), of("link"), of("group"))
        numbers = self._case.separated(allowance.demands, *parts)
        return allowance.finding("cut", numbers, *parts) if allowance.overfills(numbers, cut) else None
