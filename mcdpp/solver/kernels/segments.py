"""Where links cross in a drawing of the network. Points are whole numbers, so every sign is exact."""

from mcdpp.solver.kernels.arrays import Counters, Ints
from mcdpp.solver.kernels.jit import entry, kernel, wide

DEGENERATE, TOO_MANY = -1, -2


@kernel
def crosses(points: Counters, a: int, b: int, c: int, d: int) -> int:
    """1 if the segments ab and cd cross, 0 if not or if they share an end, and DEGENERATE if they touch."""
    if a in (c, d) or b in (c, d):
        return 0
    for axis in range(2):
        one, other = (points[a, axis], points[b, axis]), (points[c, axis], points[d, axis])
        if max(one) < min(other) or max(other) < min(one):
            return 0
    first = _side(points, a, b, c) * _side(points, a, b, d)
    second = _side(points, c, d, a) * _side(points, c, d, b)
    if first > 0 or second > 0:
        return 0
    return 1 if first and second else DEGENERATE


@kernel
def _side(points: Counters, a: int, b: int, c: int) -> int:
    left = (points[b, 0] - points[a, 0]) * (points[c, 1] - points[a, 1])
    right = (points[b, 1] - points[a, 1]) * (points[c, 0] - points[a, 0])
    return 1 if left > right else -1 if left < right else 0


@entry
def find_crossings(points: Counters, ends: Ints, by_left_end: Counters, pairs: Ints) -> int:
    """Fill `pairs` with the links that cross. Returns their number, DEGENERATE or TOO_MANY."""
    count = 0
    for place in range(len(by_left_end)):
        link = by_left_end[place]
        a, b = wide(ends[link, 0]), wide(ends[link, 1])
        for other in by_left_end[place + 1 :]:
            c, d = wide(ends[other, 0]), wide(ends[other, 1])
            if min(points[c, 0], points[d, 0]) > max(points[a, 0], points[b, 0]):
                break
            found = crosses(points, a, b, c, d)
            if found == DEGENERATE or (found and count == len(pairs)):
                return found if found == DEGENERATE else TOO_MANY
            if found:
                pairs[count, 0], pairs[count, 1], count = link, other, count + 1
    return count


@entry
def mark_chords(points: Counters, segments: Ints, chords: Ints, masks: Counters) -> bool:
    """Per segment, a bit for each chord that it crosses. False if the drawing is degenerate."""
    for segment in range(len(segments)):
        masks[segment] = 0
        for chord in range(len(chords)):
            a, b = wide(segments[segment, 0]), wide(segments[segment, 1])
            found = crosses(points, a, b, wide(chords[chord, 0]), wide(chords[chord, 1]))
            if found == DEGENERATE:
                return False
            masks[segment] |= found << chord
    return True
