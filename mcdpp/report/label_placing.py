"""Finds room in a picture for names and numbers, first come, first served."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from mcdpp.report.viewport import Point

_CELL = 4
_LETTER_WIDTH = 0.65
"""As a share of the font size, on average, in the bold of a wide font."""
_LONGEST = 28
_TAKEN = 1000
"""The weight of a cell with text or a mark in it; a line weighs 1."""
_BUSIEST = 3
"""However many lines run through a cell, a name is still better there than on another name."""
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))

Box = tuple[Point, float, float]
"""Its centre, half its width and half its height."""


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    anchor: str = "middle"


class Room:
    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._weights: Counter[tuple[int, int]] = Counter()

    def cross(self, line: Sequence[Point]) -> None:
        for x, y in along(line, _CELL):
            cell = int(x // _CELL), int(y // _CELL)
            self._weights[cell] = min(_BUSIEST, self._weights[cell] + 1)

    def take(self, box: Box) -> None:
        self._weights.update(dict.fromkeys(_cells(box), _TAKEN))

    def badge(self, text: str, line: Sequence[Point], radius: float) -> Label:
        """On the line, as near to its middle as there is room."""
        spots = list(along(line, _CELL))
        middle_first = sorted(range(len(spots)), key=lambda at: abs(2 * at - len(spots)))
        spot = min((spots[at] for at in middle_first), key=lambda s: self._weight((s, radius, radius)) // 12)
        if self._weight((spot, radius / 2, radius / 2)) >= _TAKEN:  # The line is too short to hold it.
            (x, y), reach = spots[middle_first[0]], 1.5 * radius
            beside = ((x + across * reach, y + up * reach) for across, up in _SIDES)
            spot = min(beside, key=lambda s: self._weight((s, radius, radius)))
        self.take((spot, radius, radius))
        return Label(text, round(spot[0], 1), round(spot[1], 1))

    def name(
        self, text: str, at: Point, size: float, gap: float, needed: bool, shy: bool = False
    ) -> Label | None:
        """Beside `at`. Unless it is `needed`, a name is left out that would cover another.

        A `shy` one does not cover a line either.
        """
        text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
        across, up = len(text) * size * _LETTER_WIDTH / 2, size / 2

        def box(side: tuple[int, int]) -> Box:
            reach = gap * (0.8 if all(side) else 1)
            return (at[0] + side[0] * (reach + across), at[1] + side[1] * (reach + up)), across, up

        def hindrance(side: tuple[int, int]) -> int:
            """What it would cover, and at a lesser weight the lines that it would come close to."""
            return 3 * self._weight(box(side)) + self._weight((box(side)[0], across + 8, up + 8)) % _TAKEN

        side = min(_SIDES, key=hindrance)
        if not needed and self._weight(box(side)) >= (1 if shy else _TAKEN):
            return None
        self.take(box(side))
        x, y = box(side)[0]
        return Label(text, round(x - side[0] * across, 1), round(y, 1), ("middle", "start", "end")[side[0]])

    def _weight(self, box: Box) -> int:
        (x, y), across, up = box
        inside = across < x < self._width - across and up < y < self._height - up
        return sum(self._weights[cell] for cell in _cells(box)) + (0 if inside else 100 * _TAKEN)


def along(line: Sequence[Point], step: float) -> Iterator[Point]:
    for (x, y), (next_x, next_y) in pairwise(line):
        count = max(1, round(math.hypot(next_x - x, next_y - y) / step))
        yield from ((x + (next_x - x) * i / count, y + (next_y - y) * i / count) for i in range(count))


def _cells(box: Box) -> Iterable[tuple[int, int]]:
    (x, y), across, up = box
    return product(_span(x, across), _span(y, up))


def _span(centre: float, reach: float) -> range:
    return range(round((centre - reach) / _CELL), round((centre + reach) / _CELL))
