"""Which drawn links come too near each other on the ground."""

import hashlib
import threading
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from mcdpp.geo.courses import Courses, Spans
from mcdpp.geo.globe import Ints, Point, as_array, chord, in_space
from mcdpp.geo.positions import node_points
from mcdpp.geo.proximity import candidates, closest, outside
from mcdpp.model import Network

Pair = tuple[int, int]
_MAPS_KEPT = 2


class Nearness:
    """A drawn link is its course and the points of its two nodes, whether in service or not.

    The work is kept by the content of the drawing, so it outlives edits of anything else.
    """

    def __init__(self, network: Network, metres: float) -> None:
        self._points, self._limit = node_points(network), chord(metres)
        self._map = _map_of(network, self._points)
        self.pairs: list[Pair] = [(i, j) for i, j in self._map.near(self._limit).tolist()]
        """Indices i < j into `network.links`, in order."""

    def excused(self, sites: Collection[str], site_radius: float) -> set[Pair]:
        """The pairs that are far enough apart once all within `site_radius` of these sites is cut out."""
        centres = frozenset(self._points[site] for site in sites if site in self._points)
        return set(self._map.excused(self._limit, centres, chord(site_radius)))


class _Map:
    def __init__(self, lines: Sequence[Sequence[Point]], owners: Ints) -> None:
        self._courses = Courses(lines)
        start, end, _ = self._courses.whole
        self._whole = Spans(start, end, owners)
        self._base = int(owners.max(initial=0)) + 1
        self.near = lru_cache(maxsize=8)(self._near)
        self.excused = lru_cache(maxsize=4096)(self._excused)

    def _near(self, limit: float) -> Ints:
        start, end, line = self._courses.chopped(4 * limit)
        spans = Spans(start, end, self._whole.owner[line])
        found = [np.arange(0)]
        for first, second in candidates(self._courses, spans, self._courses, spans, limit):
            ordered = spans.owner[first] < spans.owner[second]
            found.append(self._too_near(spans.take(first[ordered]), spans.take(second[ordered]), limit))
        return np.column_stack(np.divmod(np.unique(np.concatenate(found)), self._base))

    def _excused(self, limit: float, centres: frozenset[Point], radius: float) -> frozenset[Pair]:
        left = self._whole
        for centre in in_space(as_array([sorted(centres)])):
            left = outside(self._courses, left, centre, radius)
        is_cut = np.any(self._extent(left) != self._extent(self._whole), axis=0)
        pairs = self.near(limit)
        pairs = pairs[is_cut[pairs].any(axis=1)]
        spans_of = {link: np.flatnonzero(left.owner == link).tolist() for link in np.unique(pairs).tolist()}
        rows = [(a, b) for i, j in pairs.tolist() for a in spans_of[i] for b in spans_of[j]]
        first, second = np.array(rows, np.intp).reshape(-1, 2).T
        still_near = set(self._too_near(left.take(first), left.take(second), limit).tolist())
        return frozenset((i, j) for i, j in pairs.tolist() if i * self._base + j not in still_near)

    def _extent(self, spans: Spans) -> Ints:
        """The number of spans and the metres of each link. Any cut changes one of them."""
        weights = (None, spans.end - spans.start)
        return np.array([np.bincount(spans.owner, weight, self._base) for weight in weights])

    def _too_near(self, these: Spans, those: Spans, limit: float) -> Ints:
        """The pairs of owners, each as one number."""
        codes, question = np.unique(these.owner * self._base + those.owner, return_inverse=True)
        found = closest(self._courses, these, self._courses, those, question, limit, any_will_do=True)
        return np.asarray(codes[np.isfinite(found.metres)])


_maps: dict[bytes, _Map] = {}
_lock = threading.Lock()


def _map_of(network: Network, points: dict[str, Point]) -> _Map:
    lines: list[Sequence[Point]] = []
    owners: list[int] = []
    for at, link in enumerate(network.links):
        if course := link.geometry:
            ends = [points[link.source], points[link.target]]
            parts = [course, *((end,) for end in ends if end not in (course[0], course[-1]))]
            lines += parts
            owners += [at] * len(parts)
    digest = hashlib.blake2b(as_array(lines).tobytes())
    digest.update(np.array([owners, list(map(len, lines))]).tobytes())
    with _lock:
        found = _maps.pop(digest.digest(), None) or _Map(lines, np.array(owners, np.intp))
        _maps[digest.digest()] = found
        if len(_maps) > _MAPS_KEPT:
            del _maps[next(iter(_maps))]
    return found
