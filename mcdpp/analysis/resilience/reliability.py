"""The chance that lines are all down, or a site is cut off, where causes fail independently.

A *cause* stands for all things whose failure takes down the same lines. For a site, the chance is the bound
of Esary and Proschan over the minimal cuts of one or two causes; it errs only by terms of the third order.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mcdpp.analysis.resilience.site_graph import SiteGraph
from mcdpp.model import Thing

_MOST_STATES = 1024
_CELLS_AT_ONCE = 8_000_000
_MOST_CELLS = 1_500_000_000
"""Lines times pairs of causes. It takes a few seconds."""


@dataclass(frozen=True, slots=True)
class Cause:
    down: tuple[int, ...]
    chance: float
    example: Thing | None
    """The likeliest of its things that is not a site."""


@dataclass(frozen=True, slots=True)
class SiteRisks:
    chances: list[float]
    worst_pairs: list[tuple[Cause, Cause]]
    """Of those that cut off a site that neither does alone: by the sites cut off, then by their chance."""
    is_complete: bool
    """Else there were too many pairs, and only those of the likeliest causes were tried."""


def any_of(chances: Iterable[float]) -> float:
    return (
        -math.expm1(math.fsum(math.log1p(-chance) if chance < 1 else -math.inf for chance in chances)) + 0.0
    )


def all_down(lines: Collection[int], causes: Iterable[Cause]) -> float:
    """Exact for up to ten lines. Beyond that, the least likely states are dropped."""
    bits = {number: 1 << at for at, number in enumerate(lines)}
    alike = defaultdict(list)
    for cause in causes:
        alike[sum(bits.get(number, 0) for number in cause.down)].append(cause.chance)
    states, every = {0: 1.0}, sum(bits.values())
    for down, chances in alike.items():
        chance, after = any_of(chances), defaultdict[int, float](float)
        for state, before in states.items():
            after[state] += before * (1 - chance)
            after[state | down] += before * chance
        kept = heapq.nlargest(_MOST_STATES, after, key=after.__getitem__)
        states = {state: after[state] for state in (*kept, every)}
    return states.get(every, 0.0)


def site_risks(graph: SiteGraph, causes: Sequence[Cause], pairs_wanted: int) -> SiteRisks:
    causes = sorted(causes, key=lambda cause: -cause.chance)
    up = graph.lines_up([cause.down for cause in causes])
    chance, alone = np.array([cause.chance for cause in causes]), graph.lost(up)
    has_example = np.array([cause.example is not None for cause in causes])
    count = min(len(causes), math.isqrt(2 * _MOST_CELLS // len(up)))
    hazard, worst = np.zeros(len(alone)), []
    step = max(1, _CELLS_AT_ONCE // (len(up) * count))
    for start in range(0, count, step):
        firsts, seconds = slice(start, min(count, start + step)), slice(start, count)
        both_up = up[:, firsts, None] & up[:, None, seconds]
        lost = graph.lost(both_up.reshape(len(up), -1)).reshape(-1, *both_up.shape[1:])
        is_new = lost & ~alone[:, firsts, None] & ~alone[:, None, seconds]
        site, first, second = np.unravel_index(np.flatnonzero(is_new), is_new.shape)
        site, first, second = (side[first < second] for side in (site, first + start, second + start))
        hazard += np.bincount(site, chance[first] * chance[second], len(hazard))
        shown = has_example[first] & has_example[second]
        first, second = np.divmod(np.unique(first[shown] * count + second[shown]), count)
        sizes = lost.sum(axis=0, dtype=np.int32)[first - start, second - start]
        likelihood = chance[first] * chance[second]
        for at in np.lexsort((-likelihood, -sizes))[:pairs_wanted]:
            worst.append((-sizes[at], -likelihood[at], first[at], second[at]))
    return SiteRisks(
        [
            any_of([*chance[row].tolist(), -math.expm1(-pairs)])
            for row, pairs in zip(alone, hazard, strict=True)
        ],
        [(causes[first], causes[second]) for *_, first, second in sorted(worst)[:pairs_wanted]],
        count == len(causes),
    )
