"""Separation in metres as risk groups: links that all come too near each other may carry one diverse line.

Near a site where two lines both end, nearness is excused for these two. So each such group knows for which
common ends it does not count, and holds only among the lines of a set that it is not excused for.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from mcdpp.model import Network, Promise, Vpn

Ends = frozenset[str]
Pair = tuple[int, int]


class Separation:
    def __init__(self, network: Network, vpn: Vpn, promise: Promise, metres: float) -> None:
        from mcdpp.geo.nearness import Nearness

        self._ends = [frozenset((demand.source, demand.target)) for demand in vpn.demands]
        nearness, excuses = Nearness(network, metres), defaultdict[Pair, set[Ends]](set)
        for ends in {e for lines in promise.diverse_sets(vpn) for e in self._common_ends(lines.demands)}:
            for pair in nearness.excused(ends, promise.site_radius):
                excuses[pair].add(ends)
        pairs_by_excuse = defaultdict(list)
        for pair in nearness.pairs:
            pairs_by_excuse[frozenset(excuses.get(pair, ()))].append(pair)
        self.groups: list[list[int]] = []
        """The links of each."""
        self._spans: dict[frozenset[Ends], slice] = {}
        for excused_for, pairs in pairs_by_excuse.items():
            first = len(self.groups)
            self.groups += _cliques(pairs)
            self._spans[excused_for] = slice(first, len(self.groups))

    def limits(self, members: Sequence[int]) -> Mapping[tuple[int, ...], list[slice]]:
        """For demands that are diverse from each other: which of them may share none of which groups."""
        limits, common = defaultdict(list), self._common_ends([member + 1 for member in members])
        for excused_for, span in self._spans.items():
            if common.isdisjoint(excused_for):
                limits[tuple(members)].append(span)
                continue
            pairs = [
                (m, n)
                for m, n in combinations(members, 2)
                if self._ends[m] & self._ends[n] not in excused_for
            ]
            for clique in _cliques(pairs):
                limits[tuple(sorted(clique))].append(span)
        return limits

    def _common_ends(self, numbers: Iterable[int]) -> set[Ends]:
        at_site = defaultdict(list)
        for ends in (self._ends[number - 1] for number in numbers):
            for site in ends:
                at_site[site].append(ends)
        return {one & other for meeting in at_site.values() for one, other in combinations(meeting, 2)}


def _cliques(pairs: Sequence[Pair]) -> Iterator[list[int]]:
    """Cover the pairs greedily. One large group bounds more tightly than all the pairs in it."""
    neighbours, covered = defaultdict(set), defaultdict[int, set[int]](set)
    for one, other in pairs:
        neighbours[one].add(other)
        neighbours[other].add(one)
    for one, other in pairs:
        if other not in covered[one]:
            clique, candidates = [one, other], neighbours[one] & neighbours[other]
            while candidates:
                clique.append(min(candidates - covered[one] or candidates))
                candidates &= neighbours[clique[-1]]
            for member in clique:
                covered[member].update(clique)
            yield clique
