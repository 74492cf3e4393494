"""Drawn courses in the compact form that static/picture/courses.js unpacks."""

from base64 import b64encode
from collections.abc import Iterable, Mapping

import numpy as np

Line = tuple[tuple[float, float], ...]

_STEPS_A_DEGREE = 1e6
_LONGEST_STRETCH = 4_000.0
"""Over so many metres, a straight line on the screen stays within half a metre of the shortest way."""


def packed_courses(lines: Iterable[Line], known: Mapping[int, str]) -> dict[int, str]:
    """By the `id` of each line, which an edit of other things keeps, so that it is packed only once."""
    wanted = {id(line): line for line in lines if line}
    packed = {key: known[key] for key in wanted if key in known}
    if new := {key: line for key, line in wanted.items() if key not in known}:
        packed |= zip(new, _packed(list(new.values())), strict=True)
    return packed


def _packed(lines: list[Line]) -> list[str]:
    from mcdpp.geo.courses import Courses, Spans
    from mcdpp.geo.globe import on_ground

    courses = Courses(lines)
    long = np.flatnonzero(courses.steps > _LONGEST_STRETCH)
    pieces = Spans(courses.stations[long], courses.stations[long + 1], long).chopped(_LONGEST_STRETCH)
    added = pieces.take(np.flatnonzero(pieces.start > courses.stations[pieces.owner]))
    points = np.insert(courses.points, added.owner + 1, on_ground(courses.at(added.start)), axis=0)
    starts = courses.first + np.searchsorted(added.owner, courses.first)
    steps = (points * _STEPS_A_DEGREE).round().astype("<i4")
    return [b64encode(line.tobytes()).decode() for line in np.split(steps, starts[1:])]
