"""Parity cuts, for demands that are all link-disjoint from each other.

A route crosses the border of a node set an odd number of times if exactly one of its ends is inside, and an
even number otherwise. So the demands fix the parity of the number of border links in use, and for any set F
of border links with the other parity, load(F) - load(border without F) ≤ |F| - 1.

The negative terms can price a link below its cost. Columns that use a link for no demand stop that at zero.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.arrays import Demands, Flags, Floats, Graph, Ints, Scratch, Subproblem
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import entry, kernel, wide
from mcdpp.solver.kernels.master import add_row
from mcdpp.solver.kernels.simplex import Lp

_LEAST_VIOLATION = 0.1
_MAX_NODES = 40


class NodeSets(NamedTuple):
    """A partition of the nodes. Each set is named after one member, and is a ring through `successor`."""

    name: Ints
    successor: Ints
    size: Ints
    odd_ends: Flags
    has_cut: Flags


def new_node_sets(graph: Graph) -> NodeSets:
    nodes = len(graph.first_arc) - 1
    name, successor, size = np.empty((3, nodes), np.int32)
    return NodeSets(name, successor, size, np.empty(nodes, np.bool_), np.empty(nodes, np.bool_))


@entry
def add_parity_cuts(
    graph: Graph, demands: Demands, sub: Subproblem, scratch: Scratch, lp: Lp, sets: NodeSets, load: Floats
) -> int:
    """Try single nodes, then sets grown along the most fractional links. Returns the number of cuts added."""
    for node in range(len(sets.name)):
        sets.name[node] = sets.successor[node] = node
        sets.size[node], sets.odd_ends[node] = 1, False
    for demand in sub.demands:
        sets.odd_ends[demands.source[demand]] ^= True
        sets.odd_ends[demands.target[demand]] ^= True
    added = size = 0
    for node in range(len(sets.name)):
        sets.has_cut[node] = _try_cut(graph, sub, scratch, lp, sets, load, node)
        added += sets.has_cut[node]
    for link in range(len(graph.link_ends)):
        if 1e-4 < load[link] < 1 - 1e-4:
            size = push(scratch.heap_keys, scratch.heap_items, size, abs(load[link] - 0.5), link)
    while size and not scratch.halt[0]:
        link = scratch.heap_items[0]
        size = drop_first(scratch.heap_keys, scratch.heap_items, size)
        kept, joined = sets.name[graph.link_ends[link, 0]], sets.name[graph.link_ends[link, 1]]
        if kept == joined or sets.size[kept] + sets.size[joined] > _MAX_NODES:
            continue
        node = joined
        for _ in range(sets.size[joined]):
            sets.name[node], node = kept, sets.successor[node]
        sets.successor[kept], sets.successor[joined] = sets.successor[joined], sets.successor[kept]
        sets.size[kept] += sets.size[joined]
        sets.odd_ends[kept] ^= sets.odd_ends[joined]
        sets.has_cut[kept] |= sets.has_cut[joined]
        if not sets.has_cut[kept]:
            sets.has_cut[kept] = _try_cut(graph, sub, scratch, lp, sets, load, wide(kept))
            added += sets.has_cut[kept]
    return added


@kernel
def _try_cut(
    graph: Graph, sub: Subproblem, scratch: Scratch, lp: Lp, sets: NodeSets, load: Floats, name: int
) -> bool:
    entries, count, chosen, slack, nearest, nearest_gap = scratch.path, 0, 0, 0.0, 0, -np.inf
    node = name
    for _ in range(sets.size[name]):
        scratch.effort[0] += 10
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link = graph.arc_link[arc]
            if sets.name[graph.arc_head[arc]] != name and sub.room[link] >= 1:
                gap = min(load[link], 1 - load[link])
                if gap > nearest_gap:
                    nearest, nearest_gap = count, gap
                entries[count] = link if load[link] > 0.5 else ~link
                count, chosen, slack = count + 1, chosen + (load[link] > 0.5), slack + gap
        if slack > 1 - _LEAST_VIOLATION:
            return False
        node = sets.successor[node]
    if count and chosen % 2 == sets.odd_ends[name]:
        chosen += 1 if entries[nearest] < 0 else -1
        entries[nearest], slack = ~entries[nearest], slack + 1 - 2 * nearest_gap
    return chosen > 0 and slack <= 1 - _LEAST_VIOLATION and add_row(lp, entries[:count], chosen - 1.0, 0.0)
