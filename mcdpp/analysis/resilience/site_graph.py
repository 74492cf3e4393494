"""The VPN as a graph of sites and lines, and which sites are cut off when lines are down.

A site is cut off when the lines that are up no longer join it to more than half of the sites that it
normally reaches, itself included. Many states are worked out at once, one a column.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from mcdpp.model import Vpn

Flags = NDArray[np.bool_]


class SiteGraph:
    def __init__(self, vpn: Vpn) -> None:
        self.sites = vpn.sites
        self._ends = [(demand.source, demand.target) for demand in vpn.demands]
        self.lines_at: dict[str, list[int]] = defaultdict(list)
        """The numbers of the lines that end at each site."""
        for number, ends in enumerate(self._ends, start=1):
            for site in ends:
                self.lines_at[site].append(number)
        self._row = {site: row for row, site in enumerate(self.sites)}
        self.islands = self.parts(())
        """The sites that reach each other while all is well."""

    def parts(self, down: Collection[int]) -> list[list[str]]:
        """The sets of sites that still reach each other, the largest first. Each starts at its busiest."""
        parts, seen, down = [], set(), set(down)
        for start, _ in Counter({site: len(lines) for site, lines in self.lines_at.items()}).most_common():
            if start not in seen:
                seen.add(start)
                parts.append(part := [start])
                for site in part:
                    ends = (end for n in self.lines_at[site] if n not in down for end in self._ends[n - 1])
                    part += (new := [end for end in dict.fromkeys(ends) if end not in seen])
                    seen.update(new)
        return sorted(parts, key=len, reverse=True)

    def cut_off(self, states: Sequence[Iterable[int]]) -> list[tuple[str, ...]]:
        """For each set of lines that are down, the sites."""
        return [self.named(column) for column in self.lost(self.lines_up(states)).T]

    def named(self, flags: Flags) -> tuple[str, ...]:
        return tuple(self.sites[row] for row in np.flatnonzero(flags))

    def lines_up(self, states: Sequence[Iterable[int]]) -> Flags:
        up = np.ones((len(self._ends), len(states)), np.bool_)
        for column, down in enumerate(states):
            up[[number - 1 for number in down], column] = False
        return up

    def lost(self, up: Flags) -> Flags:
        """From a row for each line to a row for each site."""
        lost = np.empty((len(self.sites), up.shape[1]), np.bool_)
        for island in self.islands:
            place = {site: at for at, site in enumerate(island)}
            lines = list(dict.fromkeys(number - 1 for site in island for number in self.lines_at[site]))
            ends = [(place[self._ends[line][0]], place[self._ends[line][1]]) for line in lines]
            lost[[self._row[site] for site in island]] = _outside_the_majority(len(island), ends, up[lines])
        return lost


def _outside_the_majority(size: int, ends: Sequence[tuple[int, int]], up: Flags) -> Flags:
    """The first site is nearly always in the majority. The states where it is not try the next."""
    unseen = np.zeros((size, up.shape[1]), np.bool_)
    for (one, other), is_up in zip(ends, up, strict=True):
        unseen[one] |= is_up
        unseen[other] |= is_up
    lost, states = np.ones_like(unseen), np.arange(up.shape[1])
    for start in range(size):
        reached = _reached(size, start, ends, up)
        outside = ~(reached & (2 * reached.sum(axis=0, dtype=np.int32) > size))
        if start:
            lost[:, states] = outside
        else:
            lost = outside
        unseen &= ~reached
        still_open = np.flatnonzero(outside[start] & (2 * unseen.sum(axis=0, dtype=np.int32) > size))
        if not len(still_open):
            break
        states, up, unseen = states[still_open], up[:, still_open], unseen[:, still_open]
    return lost


def _reached(size: int, start: int, ends: Sequence[tuple[int, int]], up: Flags) -> Flags:
    packed = np.packbits(up, axis=1)
    reached = np.zeros((size, packed.shape[1]), np.uint8)
    reached[start] = 0xFF
    sweep, before = list(zip(ends, packed, strict=True)), None
    while before is None or not np.array_equal(before, reached):
        before = reached.copy()
        for (one, other), is_up in sweep:
            joined = (reached[one] | reached[other]) & is_up
            reached[one] |= joined
            reached[other] |= joined
        sweep.reverse()
    return np.unpackbits(reached, axis=1, count=up.shape[1]).view(np.bool_)
