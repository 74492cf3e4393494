"""On which side of each other demand a path passes, and the cheapest walk where that has a price.

A demand's *chord* is the straight segment between its ends. The *side* of a path towards demand j is the
parity of its crossings with the chord of j. `crossing_cuts` says how the sides of two paths depend on each
other. A cut is a thing of its own, which a path takes if it has the cut's side and none of its *escapes*.
Branching may *bar* a demand from a cut. Bars are kept in the rows after the cuts, with that demand first.
"""

from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.access import complete_path, is_closed, new_stamp
from mcdpp.solver.kernels.arrays import MAX_CUTS, Counters, Flags, Floats, Graph, Ints, Scratch
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import inlined, kernel, wide

MAX_BITS = 56
"""The most demands, and the most priced cuts, bars and fixed sides of one demand."""
MAX_BARS = 64
_MAX_LABELS = 150_000
_FORBIDDEN = 1e300
_NODE, _LINK, _PARENT, _RIVAL = 0, 1, 2, 3
_MATCHING, _ALIVE = 0, 1


class Sides(NamedTuple):
    """Demands go by their place in the subproblem, and so do their bits."""

    partners: Counters
    """Per demand: those that it is node-disjoint from, with four different ends. Empty if cuts are off."""
    chords_crossed: Counters
    """Per demand: the chords that its own chord crosses."""
    flips: Counters
    """Per link: the chords that it crosses."""
    crossings: Ints
    """Pairs of links that cross, by their number among `crossing_links`."""
    crossing_links: Ints
    crossing_number: Ints
    fixed: Counters
    """Per demand: towards whom branching has fixed its side, and these sides."""
    cut_count: Counters
    bar_count: Counters
    cut_demands: Ints
    cut_sides: Ints
    escapes: Flags
    """Per cut, each of its two demands, and crossing link."""
    detour: Floats
    partner_bits: Counters
    link_bits: Counters
    price_tables: Floats
    ahead: Floats
    label_values: Floats
    label_bits: Counters
    label_links: Ints
    heap_keys: Floats
    heap_items: Ints


def new_sides(
    nodes: int, partners: Counters, chords_crossed: Counters, flips: Counters, pairs: Ints
) -> Sides:
    """`pairs` are links that cross."""
    links, demands, is_on = np.unique(pairs), len(partners), len(partners) > 0
    number = np.full(len(flips), -1, np.int32)
    number[links] = range(len(links))
    cuts, labels = (MAX_CUTS + MAX_BARS) * is_on, _MAX_LABELS * is_on
    return Sides(
        partners=partners,
        chords_crossed=chords_crossed,
        flips=flips,
        crossings=number[pairs],
        crossing_links=links,
        crossing_number=number,
        fixed=np.zeros((demands, 2), np.int64),
        cut_count=np.zeros(1, np.int64),
        bar_count=np.zeros(1, np.int64),
        cut_demands=np.full((cuts, 2), -1, np.int32),
        cut_sides=np.zeros((cuts, 2), np.int32),
        escapes=np.zeros((cuts, 2, len(links)), np.bool_),
        detour=np.empty((demands, len(links))),
        partner_bits=np.empty(demands, np.int64),
        link_bits=np.empty((len(flips), 2), np.int64),
        price_tables=np.empty((MAX_BITS // 8, 256)),
        ahead=np.empty((2, nodes)),
        label_values=np.empty(labels),
        label_bits=np.empty((labels, 2), np.int64),
        label_links=np.empty((labels, 4), np.int32),
        heap_keys=np.empty(labels + 1),
        heap_items=np.empty(labels + 1, np.int32),
    )


@inlined
def first_cut(graph: Graph) -> int:
    return int(graph.things - MAX_CUTS)


@kernel
def sides_of(sides: Sides, path: Ints) -> int:
    bits = 0
    for link in path:
        if link < len(sides.flips):
            bits ^= sides.flips[link]
    return bits


@kernel
def takes_cut(sides: Sides, cut: int, slot: int, path: Ints, own_sides: int) -> bool:
    own = 0 if sides.cut_demands[cut, 0] == slot else 1
    if sides.cut_demands[cut, own] != slot:
        return False
    if (own_sides >> sides.cut_demands[cut, 1 - own]) & 1 != sides.cut_sides[cut, own]:
        return False
    for link in path:
        if link >= len(sides.flips):
            break
        if sides.crossing_number[link] >= 0 and sides.escapes[cut, own, sides.crossing_number[link]]:
            return False
    return True


@kernel
def keeps_decisions(sides: Sides, slot: int, path: Ints) -> bool:
    """Whether `path` has the sides that branching has fixed, and takes no cut that it is barred from."""
    own_sides = sides_of(sides, path)
    for bar in range(MAX_CUTS, MAX_CUTS + sides.bar_count[0]):
        if sides.cut_demands[bar, 0] == slot and takes_cut(sides, bar, slot, path, own_sides):
            return False
    return bool(own_sides & sides.fixed[slot, 0] == sides.fixed[slot, 1])


@kernel
def append_cuts(graph: Graph, sides: Sides, slot: int, path: Ints, size: int) -> int:
    """Add the cuts that the first `size` things of `path` take. Returns the new size."""
    own_sides, tagged = sides_of(sides, path[:size]), size
    for cut in range(min(sides.cut_count[0], MAX_CUTS)):
        if takes_cut(sides, cut, slot, path[:size], own_sides):
            path[tagged], tagged = first_cut(graph) + cut, tagged + 1
    return tagged


@kernel
def measure_distances(
    graph: Graph,
    room: Floats,
    scratch: Scratch,
    weight: Floats,
    stamp: int,
    end: int,
    other_end: int,
    limit: float,
    distance: Floats,
) -> None:
    """The weight between each node and `end`, without that of the two themselves. At most `limit`."""
    keys, items, links = scratch.heap_keys, scratch.heap_items, len(graph.link_ends)
    for node in range(len(distance)):
        distance[node] = limit
    keys[0], items[0], distance[end], size = 0.0, end, 0.0, 1
    while size:
        key, node = keys[0], items[0]
        size = drop_first(keys, items, size)
        if key > distance[node] or node == other_end:
            continue
        scratch.effort[0] += 30
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            value = key + weight[link] + (weight[links + node] if node != end else 0.0)
            is_shut = head != other_end and is_closed(room, scratch.access, stamp, links + head)
            if value < distance[head] and not is_shut and not is_closed(room, scratch.access, stamp, link):
                distance[head] = value
                size = push(keys, items, size, value, wide(head))


@kernel
def assign_bits(graph: Graph, sides: Sides, weight: Floats, slot: int) -> tuple[int, int]:
    """Give a demand a bit for each fixed side, bar and priced cut. Returns their number, and which match.

    A cut that gets no bit is free of charge, which only weakens the bound.
    """
    tables, link_bits, partner_bits, bits, matching = (
        sides.price_tables,
        sides.link_bits,
        sides.partner_bits,
        0,
        0,
    )
    for partner in range(len(partner_bits)):
        partner_bits[partner] = 0
    bars = sides.bar_count[0]
    for turn in range(-len(sides.partners), bars + min(sides.cut_count[0], MAX_CUTS)):
        index = turn if turn < 0 else MAX_CUTS + turn if turn < bars else turn - bars
        own = 0 if turn < bars or sides.cut_demands[index, 0] == slot else 1
        if index < 0:
            partner, price = ~index, _FORBIDDEN * ((sides.fixed[slot, 0] >> ~index) & 1)
            side = 1 - ((sides.fixed[slot, 1] >> partner) & 1)
        else:
            partner, side = wide(sides.cut_demands[index, 1 - own]), wide(sides.cut_sides[index, own])
            price = _FORBIDDEN if turn < bars else weight[first_cut(graph) + index]
            price *= sides.cut_demands[index, own] == slot
        if price <= 0 or bits == MAX_BITS:
            continue
        partner_bits[partner] |= 1 << bits
        for link in range(0 if bits else len(link_bits)):
            link_bits[link, _ALIVE] = -1
        for number in range(len(sides.crossing_links) if index >= 0 else 0):
            link_bits[sides.crossing_links[number], _ALIVE] ^= wide(sides.escapes[index, own, number]) << bits
        row, place = divmod(bits, 8)
        tables[row, 0] = 0.0
        for lower in range(1 << place):
            tables[row, lower | (1 << place)] = tables[row, lower] + price
        matching, bits = matching | ((1 - side) << bits), bits + 1
    for link in range(len(link_bits) if bits else 0):
        chords, partner, flipped = sides.flips[link], 0, 0
        while chords:
            chords, partner, flipped = (
                chords >> 1,
                partner + 1,
                flipped | partner_bits[partner] * (chords & 1),
            )
        link_bits[link, _MATCHING] = flipped
    return bits, matching


@inlined
def _price_of(tables: Floats, bits: int) -> float:
    price, row = 0.0, 0
    while bits:
        price, bits, row = price + tables[row, bits & 255], bits >> 8, row + 1
    return price


@kernel
def cheapest_walk(
    graph: Graph,
    room: Floats,
    scratch: Scratch,
    sides: Sides,
    weight: Floats,
    source: int,
    target: int,
    stamp: int,
    bits: int,
    matching: int,
    limit: float,
) -> tuple[float, int]:
    """Like `cheapest_path`, after `assign_bits`. A walk may pass a node again to change its sides."""
    values, states, links, ahead = sides.label_values, sides.label_bits, sides.label_links, sides.ahead[0]
    keys, items, first_node = sides.heap_keys, sides.heap_items, len(graph.link_ends)
    measure_distances(graph, room, scratch, weight, stamp, target, source, max(limit, 0.0), ahead)
    search, scratch.effort[0] = (
        new_stamp(scratch),
        scratch.effort[0] + 2 * first_node + bits * len(sides.crossing_links),
    )
    values[0], states[0, _MATCHING], states[0, _ALIVE], links[0, _NODE] = (
        0.0,
        matching,
        (1 << bits) - 1,
        source,
    )
    keys[0], items[0], size, labels, least_dropped = ahead[source], 0, 1, 1, np.inf
    while size:
        key, label = keys[0], items[0]
        if key >= limit or scratch.halt[0]:
            return min(key, least_dropped), 0
        size = drop_first(keys, items, size)
        node = links[label, _NODE]
        if node == target:
            return min(key, least_dropped), _trace(graph, scratch, sides, source, label)
        rival = scratch.via[node] if scratch.reached[node] == search else -1
        if _is_beaten(sides, scratch, wide(label), wide(rival)):
            continue
        links[label, _RIVAL], scratch.via[node], scratch.reached[node] = rival, label, search
        scratch.effort[0] += 60
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            if head == source or is_closed(room, scratch.access, stamp, link):
                continue
            if head != target and is_closed(room, scratch.access, stamp, first_node + head):
                continue
            value = values[label] + weight[link] + (weight[first_node + head] if head != target else 0.0)
            match = states[label, _MATCHING] ^ sides.link_bits[link, _MATCHING]
            alive = states[label, _ALIVE] & sides.link_bits[link, _ALIVE]
            key = value + (ahead[head] if head != target else _price_of(sides.price_tables, match & alive))
            if key >= _FORBIDDEN:
                continue
            if key >= limit or labels == len(values):
                least_dropped = min(least_dropped, key)
                continue
            values[labels], states[labels, _MATCHING], states[labels, _ALIVE] = value, match, alive
            links[labels, _NODE], links[labels, _LINK], links[labels, _PARENT] = head, link, label
            size, labels = push(keys, items, size, key, labels), labels + 1
            limit = min(limit, key * (1 + 1e-12) + 1e-300) if head == target else limit
    return least_dropped, 0


@kernel
def _is_beaten(sides: Sides, scratch: Scratch, label: int, rival: int) -> bool:
    """Whether an earlier label stays ahead even if it has to pay for every cut in which the two differ."""
    values, states = sides.label_values, sides.label_bits
    while rival >= 0:
        scratch.effort[0] += 4
        differing = (states[rival, _MATCHING] ^ states[label, _MATCHING]) | ~states[label, _ALIVE]
        if values[rival] + _price_of(sides.price_tables, states[rival, _ALIVE] & differing) <= values[
            label
        ] * (1 + 1e-14):
            return True
        rival = sides.label_links[rival, _RIVAL]
    return False


@kernel
def _trace(graph: Graph, scratch: Scratch, sides: Sides, source: int, label: int) -> int:
    hops = 0
    while label != 0:
        if 2 * hops + 2 + MAX_CUTS > len(scratch.path):
            return 0
        scratch.path[hops] = sides.label_links[label, _LINK]
        label, hops = sides.label_links[label, _PARENT], hops + 1
    return complete_path(graph, scratch, source, hops)
