"""Redraws links so that fewer cross, counted modulo 2.

Pulling a link over a node changes the parity of its crossings with everything that ends there, and nothing
else. So the new drawing is the old one, and for each link the nodes that it was pulled over.
"""

import random
from collections import defaultdict

from mcdpp.solver.kernels.arrays import Ints

_PASSES, _MOST_CROSSINGS = 3, 600
_SIDESTEPS = 12
"""Moves without gain that a link may make on the way to one with."""


def untangle(
    ends: list[list[int]], usable: list[int], crossings: Ints
) -> tuple[list[tuple[int, int]], dict[int, set[int]]]:
    """The pairs of links that cross afterwards, and the nodes that each link was pulled over."""
    at_node, crossed, pulled = (
        defaultdict[int, set[int]](set),
        defaultdict[int, set[int]](set),
        defaultdict[int, set[int]](set),
    )
    for link in usable:
        for node in ends[link]:
            at_node[node].add(link)
    for one, other in crossings.tolist():
        crossed[one].add(other)
        crossed[other].add(one)
    chance = random.Random(0)
    for _ in range(min(_PASSES, _MOST_CROSSINGS // (len(crossings) + 1))):
        for link in sorted(link for link in crossed if crossed[link]):
            # Links with a common end are never on two node-disjoint routes, so their crossings do not count.
            beside = at_node[ends[link][0]] | at_node[ends[link][1]]
            now, nodes, sidesteps, best = (
                set(crossed[link]),
                set[int](),
                _SIDESTEPS,
                (crossed[link], set[int]()),
            )
            while now and sidesteps:
                near = {node for other in now for node in ends[other]} - nodes - set(ends[link])
                if not near:
                    break
                node = min(near, key=lambda node: len(now ^ (at_node[node] - beside)) + chance.random())
                now, nodes, sidesteps = now ^ (at_node[node] - beside), nodes | {node}, sidesteps - 1
                if len(now) < len(best[0]):
                    best, sidesteps = (now, nodes), _SIDESTEPS
            for other in best[0] ^ crossed[link]:
                crossed[other] ^= {link}
            crossed[link] = best[0]
            pulled[link] ^= best[1]
    return sorted((one, other) for one in crossed for other in crossed[one] if one < other), pulled
