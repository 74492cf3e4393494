"""The nearest places on lines, as seen from points."""

from typing import NamedTuple

import numpy as np

from mcdpp.geo.courses import Courses
from mcdpp.geo.globe import Ints
from mcdpp.geo.proximity import candidates, closest


class Foot(NamedTuple):
    metres: float
    point: int
    line: int
    station: float


def feet_within(points: Courses, lines: Courses, limit: float) -> list[Foot]:
    """One for each point and each line that comes within `limit` of it."""
    spans, found = lines.chopped(4 * limit), list[Foot]()
    for point, span in candidates(points, points.whole, lines, spans, limit):
        codes, question = np.unique(point * len(lines.first) + spans.owner[span], return_inverse=True)
        near = closest(points, points.whole.take(point), lines, spans.take(span), question, limit)
        columns = near.metres, *np.divmod(codes, len(lines.first)), near.there
        found += map(Foot, *(column[np.isfinite(near.metres)].tolist() for column in columns))
    return found


def feet_on(points: Courses, point: Ints, lines: Courses, line: Ints) -> list[Foot]:
    """One for each pair of a point and a line, however far apart."""
    near = closest(
        points, points.whole.take(point), lines, lines.whole.take(line), np.arange(len(point)), 1e8
    )
    return list(map(Foot, near.metres.tolist(), point.tolist(), line.tolist(), near.there.tolist()))
