"""The nearest places on lines, as seen from points."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcdpp.geo.courses import Courses
from mcdpp.geo.globe import Floats, Ints
from mcdpp.geo.proximity import candidates, closest


class Foot(NamedTuple):
    metres: float
    point: int
    line: int
    station: float


def feet_within(points: Courses, lines: Courses, limit: float, most: float = math.inf) -> list[Foot]:
    """One for each point and each line that comes within `limit` of it: for a point, the `most` nearest."""
    spans, found = lines.chopped(4 * limit), list[Foot]()
    for point, span in candidates(points, points.whole, lines, spans, limit):
        codes, question = np.unique(point * len(lines.first) + spans.owner[span], return_inverse=True)
        near = closest(points, points.whole.take(point), lines, spans.take(span), question, limit)
        columns = near.metres, *np.divmod(codes, len(lines.first)), near.there
        kept = nearest_few(columns[1], near.metres, most) & np.isfinite(near.metres)
        found += map(Foot, *(column[kept].tolist() for column in columns))
    return found


def nearest_few(owner: Ints, metres: Floats, most: float) -> NDArray[np.bool_]:
    """Marks the `most` nearest of each owner."""
    order, kept = np.lexsort((metres, owner)), np.zeros(len(owner), bool)
    kept[order] = np.arange(len(owner)) - np.searchsorted(owner[order], owner[order]) < most
    return kept


def feet_on(points: Courses, point: Ints, lines: Courses, line: Ints) -> list[Foot]:
    """One for each pair of a point and a line, however far apart."""
    near = closest(
        points, points.whole.take(point), lines, lines.whole.take(line), np.arange(len(point)), 1e8
    )
    return list(map(Foot, near.metres.tolist(), point.tolist(), line.tolist(), near.there.tolist()))
