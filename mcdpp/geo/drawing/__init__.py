"""Finds the network in a drawing.

Sites and the ends of lines are *anchors*. `contacts` lists what each anchor might join, `joints` takes these
nearest first, and `pieces` cuts the lines at the joints. Lines that merely cross stay apart.
"""

from collections.abc import Sequence
from typing import NamedTuple

from mcdpp.geo.courses import Courses
from mcdpp.geo.drawing.contacts import find_contacts
from mcdpp.geo.drawing.joints import Joints
from mcdpp.geo.drawing.pieces import Piece, cut_line, fused
from mcdpp.geo.globe import Line, Point


class Stroke(NamedTuple):
    """One feature of a map: its lines, and the sites that it names for its first and last point."""

    lines: Sequence[Line]
    source: int | None = None
    target: int | None = None


class Joined(NamedTuple):
    pieces: list[list[Piece]]
    """Of each stroke. Their ends are indices into `points`, where the sites come first."""
    points: list[Point]


def join_strokes(strokes: Sequence[Stroke], sites: Sequence[Point], snap: float) -> Joined:
    points = list(sites)
    anchor_at = {point: at for at, point in reversed(list(enumerate(sites)))}

    def anchor(point: Point, named: int | None) -> int:
        if named is None and anchor_at.setdefault(point, len(points)) == len(points):
            points.append(point)
        return anchor_at[point] if named is None else named

    # A course that is drawn twice is cut once, so that its copies stay alike.
    distinct: dict[tuple[Line, int, int], int] = {}
    lines_of: list[list[int]] = []
    for stroke in strokes:
        own = []
        for at, line in enumerate(stroke.lines, start=1):
            source = anchor(line[0], stroke.source if at == 1 else None)
            target = anchor(line[-1], stroke.target if at == len(stroke.lines) else None)
            back = distinct.get((line[::-1], target, source))
            own.append(distinct.setdefault((line, source, target), len(distinct)) if back is None else back)
        lines_of.append(list(dict.fromkeys(own)))
    lines, ends = [key[0] for key in distinct], [key[1:] for key in distinct]
    courses = Courses(lines)
    joints = Joints(courses, ends, points, len(sites), snap)
    joints.make(find_contacts(courses, ends, points, len(sites), snap))
    cut = [cut_line(joints, at, line) for at, line in enumerate(lines)]
    return Joined(fused(cut, lines_of, len(sites)), joints.points)
