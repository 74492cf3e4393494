"""The array form of a problem.

A *resource* is whatever may serve only one route. Links come first in the numbering, then nodes, then risk
groups. A *path* is the list of the resources that it takes, with its links in order from source to target.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcdpp.model import InputError

Ints = NDArray[np.int32]
Counters = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

FREE = -1
NOBODY = -2

ROUNDING_ERROR = 1e-13
"""The share of its terms' size that is taken off a bound, so that rounding cannot make it false."""


class OutOfRoomError(InputError):
    """A kernel's arrays are too small for this problem. What was found until then stays true."""


class Graph(NamedTuple):
    first_arc: Ints
    """The arcs that leave node v are first_arc[v] up to first_arc[v + 1]."""
    arc_head: Ints
    arc_link: Ints
    link_ends: Ints
    length: Floats
    first_group: Ints
    link_groups: Ints
    cost: Floats
    """Per resource; zero for nodes and groups."""
    scarce: Flags
    """Per resource: whether its capacity needs enforcing, or follows from that of the others."""
    node_disjoint: bool


class Demands(NamedTuple):
    source: Ints
    target: Ints
    max_hops: Floats
    max_length: Floats
    first_avoided: Ints
    avoided: Ints
    radius: Floats
    nearness: Floats
    """radius[d] - nearness[d, v] is at most the cost from v to d's target. Demands left over share row -1."""
    limit_row: Ints
    least_left: Floats
    """[limit_row[d], v] holds at most the hops and the length from v to d's target. Row 0 is all zero."""


class Subproblem(NamedTuple):
    """Some of the demands, and what branching has decided for them."""

    demands: Ints
    owner: Ints
    """Per resource: FREE, NOBODY, or the only demand that may take it."""
    bans: Ints
    """Rows of a demand and a resource that it may not take."""


class Scratch(NamedTuple):
    """The work arrays of one thread. Stamps make a search cost only what it visits."""

    halt: Flags
    """Set from outside to make every kernel return soon, with results that are weaker but still true."""
    effort: Counters
    """Counts steps. Budgets in steps, unlike budgets in seconds, give the same result on every run."""
    stamp: Counters
    reached: Counters
    banned: Counters
    marked: Counters
    distance: Floats
    via: Ints
    heap_keys: Floats
    heap_items: Ints
    path: Ints
    label_values: Floats
    label_links: Ints
    receipts: Ints


MAX_LABELS = 1_000_000


def new_scratch(graph: Graph, demands: Demands, halt: Flags) -> Scratch:
    nodes, resources = len(graph.first_arc) - 1, len(graph.cost)
    limited = min(demands.max_hops.min(initial=np.inf), demands.max_length.min(initial=np.inf)) < np.inf
    labels = MAX_LABELS if limited or len(graph.link_groups) else 0
    heap_size = max(labels, len(graph.arc_head)) + 1
    return Scratch(
        halt=halt,
        effort=np.zeros(1, np.int64),
        stamp=np.zeros(1, np.int64),
        reached=np.zeros(nodes, np.int64),
        banned=np.zeros(resources, np.int64),
        marked=np.zeros(resources, np.int64),
        distance=np.empty(nodes),
        via=np.empty(nodes, np.int32),
        heap_keys=np.empty(heap_size),
        heap_items=np.empty(heap_size, np.int32),
        path=np.empty(resources, np.int32),
        label_values=np.empty((labels, 3)),
        label_links=np.empty((labels, 5), np.int32),
        receipts=np.empty((2 * labels, 2), np.int32),
    )
