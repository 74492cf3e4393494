"""Cuts lines at their joints, and puts the touching parts of one feature together again."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from mcdpp.geo.drawing.joints import Joints
from mcdpp.geo.globe import Line


class Piece(NamedTuple):
    source: int
    target: int
    course: Line
    metres: float

    def reversed(self) -> "Piece":
        return Piece(self.target, self.source, self.course[::-1], self.metres)


def cut_line(joints: Joints, index: int, line: Line) -> list[Piece]:
    cuts = [(station, joints.nodes.root(anchor)) for station, anchor in joints.cuts[index]]
    for outer, inner in ((0, 1), (-1, -2)):
        station, node = cuts[outer]
        is_loose = node >= joints.sites and len(joints.visits[node]) == 1
        if len(cuts) > 2 and is_loose and abs(station - cuts[inner][0]) <= joints.snap:
            del cuts[outer]  # The pen ran past the joint.

    def piece(start: float, source: int, end: float, target: int) -> Piece:
        course = joints.lines.part(index, line, start, end)
        if start in joints.feet or end in joints.feet:
            course = (joints.feet.get(start, course[0]), *course[1:-1], joints.feet.get(end, course[-1]))
        return Piece(source, target, course, end - start)

    pieces: list[Piece] = []
    for (start, source), (end, target) in pairwise(cuts):
        if source == target and end - start > 2 * joints.snap:
            # A link needs two ends, and a ring is worth keeping for the sites that may join it later.
            middle, far_side = (start + end) / 2, len(joints.points)
            joints.points.append(joints.lines.point_at(middle))
            pieces += piece(start, source, middle, far_side), piece(middle, far_side, end, target)
        elif source != target or len(cuts) == 2:
            pieces.append(piece(start, source, end, target))
    return pieces


def fused(cut: Sequence[list[Piece]], lines_of: Sequence[Sequence[int]], sites: int) -> list[list[Piece]]:
    """The pieces of each stroke, without the junctions where nothing happens but that it goes on."""
    strokes = [[piece for line in lines for piece in cut[line]] for lines in lines_of]
    degree = Counter(end for pieces in cut for piece in pieces for end in piece[:2])
    through = {node for node, count in degree.items() if count == 2 and node >= sites}
    for pieces in strokes:
        through -= {
            node for node, count in Counter(end for p in pieces for end in p[:2]).items() if count != 2
        }
    return [_chains(pieces, through) if len(pieces) > 1 else pieces for pieces in strokes]


def _chains(pieces: list[Piece], through: set[int]) -> list[Piece]:
    at_node = defaultdict(list)
    for at, piece in enumerate(pieces):
        for end in piece[:2]:
            at_node[end].append(at)
    chains, used = [], set()
    for first in sorted(range(len(pieces)), key=lambda at: through.issuperset(pieces[at][:2])):
        if first in used:
            continue
        used.add(first)
        piece = pieces[first]
        chain = [piece.reversed() if piece.source in through and piece.target not in through else piece]
        while (end := chain[-1].target) in through and (rest := set(at_node[end]) - used):
            piece = pieces[min(rest)]
            piece = piece if piece.source == end else piece.reversed()
            if piece.target == chain[0].source:
                break
            used |= rest
            chain.append(piece)
        course = list(chain[0].course)
        for piece in chain[1:]:
            course += piece.course[piece.course[0] == course[-1] :]
        chains.append(Piece(chain[0].source, chain[-1].target, tuple(course), sum(p.metres for p in chain)))
    return chains
