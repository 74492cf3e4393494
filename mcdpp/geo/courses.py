"""Many drawn lines in arrays, laid end to end, so that one number names any place on any of them.

That number is a *station*, in metres. Between two points a line takes the shortest way on the ellipsoid.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcdpp.geo.globe import WGS84, Floats, Ints, Line, Point, as_array, in_space, norm, on_ground

_STRAIGHT = 300.0
"""Over so many metres, the ground rises less than 2 mm above a straight line."""
_SAME_PLACE = 0.01
_SPANS_A_LINE = 3
_LONG_SPAN, _MOST_SPANS = 250_000.0, 300_000
"""Spans that cross a continent would all be near each other, so they are cut shorter, within reason."""


class Spans(NamedTuple):
    """Parts of lines, from one station to another. A span may be a single point."""

    start: Floats
    end: Floats
    owner: Ints

    def take(self, which: Ints) -> "Spans":
        return Spans(self.start[which], self.end[which], self.owner[which])

    def chopped(self, longest: float) -> "Spans":
        counts = np.maximum(1, np.ceil((self.end - self.start) / longest)).astype(np.intp)
        whole = self.take(np.repeat(np.arange(len(counts)), counts))
        rank = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        step = (whole.end - whole.start) / np.repeat(counts, counts)
        start = whole.start + rank * step
        return Spans(start, np.minimum(start + step, whole.end), whole.owner)


class Courses:
    """Every line has at least one point."""

    def __init__(self, lines: Sequence[Sequence[Point]]) -> None:
        self.points = as_array(lines)
        self.places = in_space(self.points)
        sizes = np.fromiter(map(len, lines), np.intp, len(lines))
        self.last = np.cumsum(sizes) - 1
        self.first = self.last - sizes + 1
        steps = np.append(norm(np.diff(self.places, axis=0)), 0.0)[: len(self.points)]
        steps[self.last] = 1.0  # Keeps the end of one line apart from the start of the next.
        curved = np.flatnonzero(steps > _STRAIGHT)
        self._bearings = np.zeros(len(steps))
        self._bearings[curved], _, steps[curved] = WGS84.inv(
            *self.points[curved].T.tolist(), *self.points[curved + 1].T.tolist()
        )
        self.steps = steps
        self.stations = np.append(0.0, np.cumsum(steps))[:-1]
        self.whole = Spans(self.stations[self.first], self.stations[self.last], np.arange(len(lines)))

    def chopped(self, least: float) -> Spans:
        """All lines in spans that suit an index: a few to a line, and not much shorter than `least`."""
        metres = float((self.whole.end - self.whole.start).sum())
        usual = metres / max(len(self.first), 1) / _SPANS_A_LINE
        return self.whole.chopped(max(min(usual, max(_LONG_SPAN, metres / _MOST_SPANS)), least, 1.0))

    def at(self, stations: Floats) -> Floats:
        """The places in space."""
        before = np.searchsorted(self.stations, stations, side="right") - 1
        onward, steps = stations - self.stations[before], self.steps[before]
        here, after = self.places[before], self.places[np.minimum(before + 1, len(self.places) - 1)]
        # Rounding may put a station a hair past the end of its line, from where no way leads on.
        share = np.where(onward > 1e-5, onward / np.maximum(steps, 1e-9), 0.0)
        places: Floats = here + (after - here) * share[:, None]
        if len(curved := np.flatnonzero((steps > _STRAIGHT) & (share > 0))):
            lon, lat = self.points[before[curved]].T.tolist()
            lon, lat, _ = WGS84.fwd(
                lon, lat, self._bearings[before[curved]].tolist(), onward[curved].tolist()
            )
            places[curved] = in_space(np.column_stack((lon, lat)))
        return places

    def point_at(self, station: float) -> Point:
        """A point of the drawing itself, if one is there."""
        after = min(int(np.searchsorted(self.stations, station - _SAME_PLACE)), len(self.stations) - 1)
        if abs(self.stations[after] - station) <= _SAME_PLACE:
            lon, lat = self.points[after].tolist()
        else:
            lon, lat = on_ground(self.at(np.array([station])))[0].round(8).tolist()
        return lon, lat

    def part(self, index: int, line: Line, start: float, end: float) -> Line:
        """What lies between two stations of `line`, which is the one at `index`."""
        if start <= self.whole.start[index] and end >= self.whole.end[index]:
            return line
        low, high = (
            np.searchsorted(self.stations, (start + _SAME_PLACE, end - _SAME_PLACE)) - self.first[index]
        )
        return (self.point_at(start), *line[max(low, 0) : max(high, 0)], self.point_at(end))
