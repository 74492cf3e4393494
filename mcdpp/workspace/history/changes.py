"""How one answer differs from an earlier one: in its cost, and in the lines that moved."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from mcdpp.analysis.routing.costs import cost_of, difference
from mcdpp.geo.lead_ins.removal import JOINT
from mcdpp.model import Demand, Route


@dataclass(frozen=True)
class Change:
    """Lines go by their present numbers, from 1."""

    extra_cost: float
    moved: tuple[int, ...]
    added: tuple[int, ...]
    removed: int
    traces: tuple[Route, ...]
    """Where the moved lines ran, in their order; and then the removed ones."""


def earlier_indices(lines: Sequence[Demand | Route], earlier: Sequence[Route]) -> list[int | None]:
    """For each line, which of the earlier routes was its own."""
    had = _by_ends(earlier)
    matched: dict[int, int] = {}
    for ends, indices in _by_ends(lines).items():
        free = had.get(ends, [])
        # Where repeats of a pair were added or removed their order tells nothing, but what stayed put does.
        clues = (_name, _links, _nothing) if len(free) != len(indices) else (_nothing,)
        for clue, index in product(clues, indices):
            if index not in matched and (sign := clue(lines[index])):
                for old in [old for old in free if clue(earlier[old]) == sign][:1]:
                    matched[index] = free.pop(free.index(old))
    return [matched.get(index) for index in range(len(lines))]


def earlier_routes(lines: Sequence[Demand | Route], earlier: Sequence[Route]) -> list[Route | None]:
    """The same as routes, each turned the way of its line."""
    routes = [None if index is None else earlier[index] for index in earlier_indices(lines, earlier)]
    return [
        r and (r if r.source == line.source else r.reversed()) for r, line in zip(routes, lines, strict=True)
    ]


def change_between(earlier: Sequence[Route], routes: Sequence[Route]) -> Change:
    olds = dict(enumerate(earlier_indices(routes, earlier), 1))
    moved = {
        number: earlier[old]
        for number, old in olds.items()
        if old is not None and _has_moved(earlier[old], routes[number - 1])
    }
    removed = [earlier[old] for old in sorted(set(range(len(earlier))) - set(olds.values()))]
    added = tuple(number for number, old in olds.items() if old is None)
    extra_cost = difference(cost_of(routes), cost_of(earlier))
    return Change(extra_cost, tuple(moved), added, len(removed), (*moved.values(), *removed))


def _has_moved(before: Route, after: Route) -> bool:
    """A line has not moved if a link under it was merely split for a lead-in, or mended again."""
    joints = {*before.nodes} ^ {*after.nodes}
    is_resplit = joints and all(map(JOINT.fullmatch, joints)) and math.isclose(before.cost, after.cost)
    return _links(before) != _links(after) and not is_resplit


def _name(line: Demand | Route) -> object:
    return line.name


def _links(line: Demand | Route) -> object:
    return frozenset(line.links if isinstance(line, Route) else line.pinned)


def _nothing(_: Demand | Route) -> object:
    return True


def _by_ends(lines: Sequence[Demand | Route]) -> dict[frozenset[str], list[int]]:
    indices = defaultdict(list)
    for index, line in enumerate(lines):
        indices[frozenset((line.source, line.target))].append(index)
    return indices
