"""All that an anchor might join: other anchors, and the sides of lines."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from mcdpp.geo.courses import Courses, Spans
from mcdpp.geo.feet import Foot, feet_within, nearest_few
from mcdpp.geo.globe import Point, in_space, norm
from mcdpp.geo.proximity import candidates, closest
from mcdpp.model import InputError

TOUCHING = 1.0
"""Metres within which two things were surely meant to meet."""
SHORT_LINE = 5
"""In snap distances."""
_SLOPPY = 0.4
"""The part of the snap distance by which a hand misses a site."""
_MOST_CONTACTS = 2_000_000
_MOST_TRIED = 12
"""For each anchor, of each kind."""
_LONG_STRETCH = 5_000.0
_METRES_A_DEGREE = 110_000


class Contact(NamedTuple):
    rank: float
    metres: float
    anchor: int
    other: int
    """An anchor, or with a station a line."""
    station: float | None = None
    foot: Point | None = None
    """Where to cut the line, if not on its shortest way."""


def find_contacts(
    lines: Courses, ends: Sequence[tuple[int, int]], points: Sequence[Point], sites: int, snap: float
) -> list[Contact]:
    """In the order in which to try them."""
    anchors = Courses([(point,) for point in points])
    contacts = list(set(_between_anchors(anchors, sites, snap)))
    sides: dict[tuple[int, int], tuple[Foot, Point | None]] = {
        (foot.point, foot.line): (foot, None) for foot in feet_within(anchors, lines, snap, 2 * _MOST_TRIED)
    }
    for foot, point in _on_flat_stretches(anchors, lines, snap):
        if (key := (foot.point, foot.line)) not in sides or foot.metres < sides[key][0].metres - TOUCHING:
            sides[key] = foot, point
    others = [side for side in sides.values() if side[0].point not in ends[side[0].line]]
    starts, stops = lines.whole.start.tolist(), lines.whole.end.tolist()
    short_lines = {at for at in range(len(ends)) if stops[at] - starts[at] <= SHORT_LINE * snap}
    for foot, at in (*others, *((foot, None) for foot in _on_own_line(anchors, lines, ends, snap))):
        to_end = min(foot.station - starts[foot.line], stops[foot.line] - foot.station)
        # Near the end of a line, it is that end which was meant, unless the line is hit exactly.
        overshoot = _SLOPPY * snap if foot.point < sites and foot.line not in short_lines else TOUCHING
        waits = to_end <= snap and not (foot.metres < TOUCHING and to_end > overshoot)
        contacts.append(Contact(foot.metres + snap * waits, *foot, at))
    short = {end for at in short_lines for end in ends[at]}
    led_in = short | {c.anchor for c in contacts if c.station is None and c.other in short}

    def turn(contact: Contact) -> tuple[float, ...]:
        """What is near a site is meant to meet there, unless lead-ins show that the drawing is that exact."""
        of_site = contact.anchor < sites and contact.anchor not in led_in and contact.rank <= snap
        if of_site:
            return 0 if contact.rank < _SLOPPY * snap else 2, *contact[:4]
        return 1 if contact.rank < TOUCHING else 3, *contact[:4]

    return sorted(contacts, key=turn)


def _between_anchors(anchors: Courses, sites: int, snap: float) -> Iterator[Contact]:
    count = 0
    for first, second in candidates(anchors, anchors.whole, anchors, anchors.whole, snap):
        metres = norm(anchors.places[first] - anchors.places[second])
        near = (first < second) & (metres <= snap)
        if (count := count + int(near.sum())) > _MOST_CONTACTS:
            raise InputError(
                f"its points and the ends of its lines lie too densely to be joined within {snap:g} m. "
                "Choose a smaller snap distance, or leave layers out."
            )
        near = (first != second) & (metres <= snap) & (first >= sites)
        for of_kind in (near & (second < sites), near & (second >= sites)):
            kept = np.flatnonzero(of_kind)[nearest_few(first[of_kind], metres[of_kind], _MOST_TRIED)]
            pair = np.minimum(first, second), np.maximum(first, second)
            yield from map(Contact, *(column[kept].tolist() for column in (metres, metres, *pair)))


def _on_own_line(
    anchors: Courses, lines: Courses, ends: Sequence[tuple[int, int]], snap: float
) -> Iterator[Foot]:
    """A line may turn in a loop and end on its own side."""
    start, end, line = lines.whole.take(np.flatnonzero(lines.whole.end - lines.whole.start > 3 * snap))
    for side, rest in enumerate((Spans(start + 3 * snap, end, line), Spans(start, end - 3 * snap, line))):
        own = np.array(ends)[line, side]
        near = closest(anchors, anchors.whole.take(own), lines, rest, np.arange(len(line)), snap)
        found = np.isfinite(near.metres)
        yield from map(Foot, *(column[found].tolist() for column in (near.metres, own, line, near.there)))


def _on_flat_stretches(anchors: Courses, lines: Courses, snap: float) -> Iterator[tuple[Foot, Point]]:
    """A GIS draws a stretch straight in degrees. Over 70 km, that can be 100 m from the shortest way."""
    at = np.flatnonzero(lines.steps > _LONG_STRETCH)
    at = at[np.abs(lines.points[at + 1, 0] - lines.points[at, 0]) < 180]
    stretches = shapely.linestrings(np.stack((lines.points[at], lines.points[at + 1]), axis=1))
    squeeze = np.maximum(np.cos(np.radians(anchors.points[:, 1])), 0.01)
    anchor, hit = shapely.STRtree(stretches).query(
        shapely.points(anchors.points), "dwithin", snap / _METRES_A_DEGREE / squeeze
    )
    at, scale = at[hit], np.column_stack((squeeze[anchor], np.ones(len(anchor))))
    step, offset = lines.points[at + 1] - lines.points[at], anchors.points[anchor] - lines.points[at]
    share = np.clip((step * offset * scale**2).sum(axis=1) / (step**2 * scale**2).sum(axis=1), 0, 1)
    feet = lines.points[at] + step * share[:, None]
    metres = norm(in_space(feet) - anchors.places[anchor])
    columns = metres, anchor, np.searchsorted(lines.last, at), lines.stations[at] + share * lines.steps[at]
    for *foot, (lon, lat) in zip(*(c.tolist() for c in (*columns, feet.round(8))), strict=True):
        if foot[0] <= snap:
            yield Foot(*foot), (lon, lat)
