"""Decides which contacts become joints. A joint closes a gap; it never takes the place of a drawn line."""

import heapq
import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from mcdpp.geo.courses import Courses
from mcdpp.geo.drawing.contacts import SHORT_LINE, TOUCHING, Contact
from mcdpp.geo.globe import Point
from mcdpp.geo.partition import Partition

_MOST_STEPS = 60
DETOUR = 5
"""Things count as joined already if lines lead from one to the other in so many times their distance."""


class Joints:
    """Anchors that are joined form one node, known by its lowest anchor. So a site names its node."""

    def __init__(
        self, lines: Courses, ends: Sequence[tuple[int, int]], points: list[Point], sites: int, snap: float
    ) -> None:
        self.lines, self.points, self.sites, self.snap = lines, list(points), sites, snap
        self.nodes: Partition[int] = Partition()
        self.cuts: list[list[tuple[float, int]]] = []
        """The stations and anchors along each line."""
        self.feet: dict[float, Point] = {}
        self.visits: dict[int, list[tuple[int, float]]] = defaultdict(list)
        """The lines and stations of each node."""
        self._parts: Partition[int] = Partition()
        self._short: dict[int, set[int]] = defaultdict(set)
        """The short lines that end at each node."""
        self._landed: dict[int, float] = {}
        for line, (start, end) in enumerate(zip(*(side.tolist() for side in lines.whole[:2]), strict=True)):
            self.cuts.append([(start, ends[line][0]), (end, ends[line][1])])
            self._parts.join(*ends[line])
            for station, anchor in self.cuts[line]:
                self.visits[anchor].append((line, station))
                if end - start <= SHORT_LINE * snap and len(set(ends[line])) == 2:
                    self._short[anchor].add(line)

    def make(self, contacts: Iterable[Contact]) -> None:
        doubtful = []
        for contact in contacts:
            if self._is_served(contact):
                doubtful.append(contact)
            else:
                self._join(contact)
        # A joint between separate parts makes no second way anywhere, so it cannot feign diversity.
        for contact in doubtful:
            other = contact.other if contact.station is None else self.cuts[contact.other][0][1]
            if self._parts.root(contact.anchor) != self._parts.root(other):
                self._join(contact)

    def _join(self, contact: Contact) -> None:
        if contact.station is None:
            self._merge(contact.anchor, contact.other, contact.metres)
        else:
            self._land(contact, contact.station)

    def _is_served(self, contact: Contact) -> bool:
        """Whether the node has met a far nearer line already, or the joint would bypass a lead-in."""
        node = self.nodes.root(contact.anchor)
        is_site = node < self.sites
        if contact.station is None:
            is_far = is_site and contact.metres > self.snap / 4
            return is_far and bool(self._short[node]) and not self._short[self.nodes.root(contact.other)]
        (start, first), (end, last) = self.cuts[contact.other][0], self.cuts[contact.other][-1]
        is_lead_in = (
            end - start <= SHORT_LINE * self.snap and min(map(self.nodes.root, (first, last))) < self.sites
        )
        if is_lead_in and not is_site and contact.metres > self.snap / 4:
            return True
        if node in self._landed:
            return contact.metres > max(2 * self._landed[node], self.snap / 4 if is_site else TOUCHING)
        return is_site and contact.metres > TOUCHING and bool(self._short[node])

    def _merge(self, one: int, other: int, metres: float) -> bool:
        kept, gone = sorted((self.nodes.root(one), self.nodes.root(other)))
        if kept == gone or gone < self.sites or not self._short[kept].isdisjoint(self._short[gone]):
            return False
        if self._leads_to(kept, DETOUR * metres, node=gone):
            return False
        self.nodes.join(kept, gone)
        self._parts.join(kept, gone)
        self.visits[kept] += self.visits.pop(gone, [])
        self._short[kept] |= self._short.pop(gone)
        if gone in self._landed:
            self._landed.setdefault(kept, self._landed[gone])
        return True

    def _land(self, contact: Contact, station: float) -> None:
        node, line, room = self.nodes.root(contact.anchor), contact.other, max(contact.metres, TOUCHING)
        # Most contacts are with lines that end at the node already.
        ends = self.cuts[line][0], self.cuts[line][-1]
        if any(abs(cut - station) <= DETOUR * room and self.nodes.root(end) == node for cut, end in ends):
            return
        if self._leads_to(node, DETOUR * room, place=(line, station)):
            return
        cuts = self.cuts[line]
        at = min(max(bisect_left(cuts, (station, -1)), 1), len(cuts) - 1)
        away, neighbour = min((abs(cut - station), anchor) for cut, anchor in cuts[at - 1 : at + 1])
        if away > room or not self._merge(node, neighbour, contact.metres):
            # Strictly inside, so that the line's own ends stay its first and last cut.
            station = min(max(station, cuts[0][0] + 1e-4), cuts[-1][0] - 1e-4)
            insort(cuts, (station, node))
            self.visits[node].append((line, station))
            self._parts.join(node, neighbour)
            if contact.foot:
                self.feet[station] = contact.foot
            if node >= self.sites and node not in self._landed:
                self.points[node] = contact.foot or self.lines.point_at(station)
        self._landed.setdefault(self.nodes.root(node), contact.metres)

    def _leads_to(self, start: int, reach: float, node: int = -1, place: tuple[int, float] = (-1, 0)) -> bool:
        queue, best, steps = [(0.0, start)], {start: 0.0}, 0
        while queue:
            metres, here = heapq.heappop(queue)
            if here != start and (steps := steps + len(self.visits[here])) > _MOST_STEPS:
                return True  # In such a thicket, a joint would be a guess.
            for line, station in self.visits[here]:
                if line == place[0] and metres + abs(station - place[1]) <= reach:
                    return True
                for step, there in self._next_cuts(line, station):
                    if metres + step <= reach and metres + step < best.get(there, math.inf):
                        if there == node:
                            return True
                        best[there] = metres + step
                        heapq.heappush(queue, (metres + step, there))
        return False

    def _next_cuts(self, line: int, station: float) -> Iterator[tuple[float, int]]:
        cuts = self.cuts[line]
        low, high = bisect_left(cuts, (station, -1)), bisect_left(cuts, (station, len(self.points)))
        return (
            (abs(cut - station), self.nodes.root(anchor)) for cut, anchor in cuts[max(low - 1, 0) : high + 1]
        )
