"""The array form of a problem.

A *thing* can fail: links come first in the numbering, then nodes, then risk groups. A *path* is the list of
the things that it takes, with its links in order from source to target, and then its inner nodes in order.

A *resource* is a thing within one set of demands, and has a capacity. Each set is a *layer*: thing t of layer
s is resource s × things + t. Layer 0 holds every demand, and carries the costs.

A demand has one *leg* to each of its via nodes, and one to its target. The legs of a path may meet. A layer
of the demand's own makes that a conflict like any other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcdpp.model import InputError

Ints = NDArray[np.int32]
Counters = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

MEASURES = 3
"""What a demand can limit: hops, length and latency."""

MAX_CUTS = 256
"""In node mode, so many things come last that stand for crossing cuts."""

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
    first_group: Ints
    """Per link and node: where its risk groups start in `groups`."""
    groups: Ints
    cost: Floats
    """Per resource; zero but for the links of layer 0."""
    things: int
    lists_nodes: bool
    """Whether paths hold their inner nodes. They need not if no layer limits them."""


class Shares(NamedTuple):
    """The layers after the first that a demand is in, and how much it takes of a resource there."""

    first: Ints
    """Per demand, and for one more that has no layers."""
    offset: Ints
    amount: Floats


class Demands(NamedTuple):
    source: Ints
    target: Ints
    avoided_span: Ints
    leg_span: Ints
    limits: Floats
    """Per demand and measure."""
    shares: Shares
    roomy: bool
    """Whether some resource has room for several demands, but not for all."""
    avoided: Ints
    leg_ends: Ints
    radius: Floats
    nearness: Floats
    """radius[l] - nearness[l, v] is at most the cost from v along leg l and all later ones. Legs left over
    share the last row."""
    measures: Floats
    """Per link and measure."""
    limit_row: Ints
    least_left: Floats
    """[limit_row[l], v] holds at most each measure from v along leg l and all later ones. Row 0 is zero."""


class Subproblem(NamedTuple):
    """Some of the demands, and what branching has decided for them."""

    demands: Ints
    room: Floats
    """Per resource: its capacity, less the seats. Infinite if it needs no enforcing."""
    bans: Ints
    """Rows of a demand and a thing that it may not take. From `Graph.things` on, see `access.in_leg`."""
    seats: Ints
    """Rows of a demand and a thing that it is taken to use, in all its layers."""


class Scratch(NamedTuple):
    """The work arrays of one thread. Stamps make a search cost only what it visits."""

    halt: Flags
    """Set from outside to make every kernel return soon, with results that are weaker but still true."""
    effort: Counters
    """Counts steps. Budgets in steps, unlike budgets in seconds, give the same result on every run."""
    stamp: Counters
    reached: Counters
    access: Counters
    marked: Counters
    distance: Floats
    via: Ints
    own_weight: Floats
    heap_keys: Floats
    heap_items: Ints
    path: Ints
    label_values: Floats
    label_links: Ints
    receipts: Ints


MAX_LABELS = 1_000_000


def new_scratch(graph: Graph, most_legs: int, needs_labels: bool, halt: Flags) -> Scratch:
    states, things = most_legs * (len(graph.first_arc) - 1), graph.things
    labels = MAX_LABELS if needs_labels else 0
    heap_size = max(labels, len(graph.arc_head)) + 1
    return Scratch(
        halt=halt,
        effort=np.zeros(1, np.int64),
        stamp=np.zeros(1, np.int64),
        reached=np.zeros(states, np.int64),
        access=np.zeros(things + states, np.int64),
        marked=np.zeros(things, np.int64),
        distance=np.empty(states),
        via=np.empty(states, np.int32),
        own_weight=np.empty(things),
        heap_keys=np.empty(heap_size),
        heap_items=np.empty(heap_size, np.int32),
        path=np.empty(things + 2 * states + 1, np.int32),
        label_values=np.empty((labels, 1 + MEASURES)),
        label_links=np.empty((labels, 6), np.int32),
        receipts=np.empty((2 * labels, 2), np.int32),
    )
