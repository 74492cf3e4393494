"""A drawing of the network in general position, for crossing cuts. Any is valid; a good one is stronger."""

from dataclasses import dataclass

import numpy as np

from mcdpp.model import Network
from mcdpp.solver.crossings.placing import places_of
from mcdpp.solver.crossings.untangling import untangle
from mcdpp.solver.kernels.arrays import Counters, Graph, Ints
from mcdpp.solver.kernels.segments import DEGENERATE, find_crossings

_EXTENT, _JITTER = 2**29, 2**12
"""Products of two differences then fit 64 bits."""
_MOST_CROSSINGS_A_LINK = 4
"""Enough for stacked layers. In a drawing with more, nearly every path has an escape."""
_TRIES = 3


@dataclass(frozen=True)
class Drawing:
    points: Counters
    crossings: Ints
    """Pairs of links."""
    pulled_over: dict[int, set[int]]
    """The nodes that a link passes on the other side than its straight line does."""


def draw(network: Network, graph: Graph, usable: Ints) -> Drawing | None:
    """Of the `usable` links. None if they cross too often."""
    places = places_of(network)
    places -= places.min(axis=0)
    places *= _EXTENT / (places.max() or 1.0)
    pairs = np.empty((20 + _MOST_CROSSINGS_A_LINK * len(usable), 2), np.int32)
    for attempt in range(_TRIES):
        points = places.astype(np.int64) + np.random.default_rng(attempt).integers(_JITTER, size=places.shape)
        order = usable[np.argsort(points[graph.link_ends[usable], 0].min(axis=1))].astype(np.int64)
        if (count := find_crossings(points, graph.link_ends, order, pairs)) != DEGENERATE:
            if count < 0:
                return None
            fewer, pulled_over = untangle(graph.link_ends.tolist(), usable.tolist(), pairs[:count])
            return Drawing(points, np.array(fewer, np.int32).reshape(-1, 2), pulled_over)
    return None
