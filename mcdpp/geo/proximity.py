"""How near spans of lines come to each other, by branch and bound on their stations.

A curve of length l between ends that are c apart stays within sqrt(l² - c²) / 2 of their chord. So the
distance of two chords bounds that of the curves, and only spans that leave doubt are halved. The work does
not depend on how many points a line has, and no projection distorts it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from mcdpp.geo.courses import Courses, Spans
from mcdpp.geo.globe import Floats, Ints, dot, facing, norm

TOLERANCE = 0.005
"""Metres by which a distance found may exceed the true one."""
_BATCH = 50_000
_QUERY_BATCH = 500


class Approaches(NamedTuple):
    """For each question: a straight distance, infinite if beyond the limit, and the two stations."""

    metres: Floats
    here: Floats
    there: Floats


def candidates(
    a: Courses, these: Spans, b: Courses, those: Spans, limit: float
) -> Iterator[tuple[Ints, Ints]]:
    """Batches of index pairs into `these` and `those`, among them all that come within `limit`."""
    if not len(these.start) or not len(those.start):
        return
    # Seen from afar, nothing looks further apart than it is.
    view = facing(b.places[b.first])[:, :2]
    tree = shapely.STRtree(_boxes(b, those, view, 0.0))
    boxes = _boxes(a, these, view, limit)
    for at in range(0, len(boxes), _QUERY_BATCH):
        first, second = tree.query(boxes[at : at + _QUERY_BATCH])
        yield first + at, second


def closest(
    a: Courses,
    these: Spans,
    b: Courses,
    those: Spans,
    question: Ints,
    limit: float,
    *,
    any_will_do: bool = False,
) -> Approaches:
    """The least distance below `limit`, over the pairs of spans that have the same number in `question`."""
    count = int(question.max(initial=-1)) + 1
    best, found = np.full(count, limit, float), np.zeros((count, 2))
    rows = np.column_stack((these.start, these.end, those.start, those.end))
    stack = [(rows, question)]
    while stack:
        rows, asked = stack.pop()
        if len(rows) > _BATCH:
            stack += zip(np.array_split(rows, 2), np.array_split(asked, 2), strict=True)
            continue
        if any_will_do:
            rows, asked = rows[best[asked] >= limit], asked[best[asked] >= limit]
        (p, u, slack_a), (q, v, slack_b) = _chords(a, *rows.T[:2]), _chords(b, *rows.T[2:])
        s, t = _nearest_shares(p - q, u, v)
        least = norm(p - q + u * s[:, None] - v * t[:, None]) - slack_a - slack_b
        open_ = np.flatnonzero(least < best[asked])
        rows, asked, least = rows[open_], asked[open_], least[open_]
        stations = rows[:, ::2] + (rows[:, 1::2] - rows[:, ::2]) * np.column_stack((s, t))[open_]
        seen = norm(a.at(stations[:, 0]) - b.at(stations[:, 1]))
        np.minimum.at(best, asked, seen)
        found[asked[seen == best[asked]]] = stations[seen == best[asked]]
        in_doubt = np.maximum(least, 0) < best[asked] - TOLERANCE
        in_doubt &= (slack_a + slack_b)[open_] > TOLERANCE / 4
        if in_doubt.any():
            side = np.where(slack_a >= slack_b, 0, 2)[open_]
            stack.append((_halved(rows[in_doubt], side[in_doubt]), np.tile(asked[in_doubt], 2)))
    return Approaches(np.where(best < limit, best, np.inf), found[:, 0], found[:, 1])


def outside(courses: Courses, spans: Spans, centre: Floats, radius: float) -> Spans:
    """What is left of `spans` without all that lies within `radius` of the place `centre`."""
    kept = [spans.take(np.arange(0))]
    while len(spans.start):
        p, u, slack = _chords(courses, spans.start, spans.end)
        p = p - centre
        share = np.clip(-dot(p, u) / np.maximum(dot(u, u), 1e-18), 0, 1)
        clear = norm(p + u * share[:, None]) - slack > radius
        within = np.maximum(norm(p), norm(p + u)) + slack <= radius + TOLERANCE
        kept.append(spans.take(np.flatnonzero(clear)))
        start, end, owner = spans.take(
            np.flatnonzero(~clear & ~within & (spans.end - spans.start > TOLERANCE))
        )
        middle = (start + end) / 2
        spans = Spans(np.append(start, middle), np.append(middle, end), np.tile(owner, 2))
    start, end, owner = map(np.concatenate, zip(*kept, strict=True))
    start, end, owner = Spans(start, end, owner).take(np.argsort(start))
    opens = np.append(True, start[1:] != end[:-1])[: len(start)]
    return Spans(start[opens], end[np.roll(opens, -1)], owner[opens])


def _chords(courses: Courses, start: Floats, end: Floats) -> tuple[Floats, Floats, Floats]:
    """Where each span starts, the step to its end, and how far it can stray from that step."""
    origin = courses.at(start)
    step = courses.at(end) - origin
    return origin, step, np.sqrt(np.maximum((end - start) ** 2 - dot(step, step), 0)) / 2


def _boxes(courses: Courses, spans: Spans, view: Floats, margin: float) -> Floats:
    origin, step, slack = _chords(courses, spans.start, spans.end)
    one, other, room = origin @ view, (origin + step) @ view, (slack + margin + TOLERANCE)[:, None]
    return np.asarray(shapely.box(*(np.minimum(one, other) - room).T, *(np.maximum(one, other) + room).T))


def _nearest_shares(offset: Floats, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """The s and t from 0 to 1 that make `offset + s u - t v` shortest."""
    uu, vv = np.maximum(dot(u, u), 1e-18), np.maximum(dot(v, v), 1e-18)
    uv, uo, vo = dot(u, v), dot(u, offset), dot(v, offset)
    # Cross products keep their digits where the chords are all but parallel.
    normal = np.cross(u, v)
    s = np.clip(dot(np.cross(v, offset), normal) / np.maximum(dot(normal, normal), 1e-30), 0, 1)
    t = np.clip((uv * s + vo) / vv, 0, 1)
    return np.clip((uv * t - uo) / uu, 0, 1), t


def _halved(rows: Floats, side: Ints) -> Floats:
    each = np.arange(len(rows))
    early, late = rows.copy(), rows.copy()
    early[each, side + 1] = late[each, side] = (rows[each, side] + rows[each, side + 1]) / 2
    return np.concatenate((early, late))
