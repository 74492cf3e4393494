"""Cheapest paths where one label per node is not enough: under limits, with risk groups, or in several legs.

A group is paid for once, however many of its links the path takes. So each label keeps a chain of receipts,
and beats another only if it stays ahead after paying for the groups that only the other has paid for.
"""

import numpy as np

from mcdpp.solver.kernels.access import complete_path, in_leg, is_closed, leg_count, new_stamp
from mcdpp.solver.kernels.arrays import (
    MEASURES,
    Demands,
    Floats,
    Graph,
    Ints,
    OutOfRoomError,
    Scratch,
    Subproblem,
)
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import entry, inlined, kernel, wide

_VALUE = MEASURES
_NODE, _LEG, _LINK, _PARENT, _RECEIPT, _RIVAL = 0, 1, 2, 3, 4, 5
_GROUP, _EARLIER = 0, 1
_NONE = -1
_EXACT_LABELS_PER_ARC = 8
"""Paying once is NP-hard. Past this many labels the search settles for a true bound and a good path."""
_ROUNDED_DOWN = 1 - 1e-9
"""A path's length is summed from its source and what is left from its target, which rounds differently."""


@inlined
def needs_labels(graph: Graph, demands: Demands, demand: int) -> bool:
    tightest = min(demands.limits[demand, 0], demands.limits[demand, 1], demands.limits[demand, 2])
    return bool(len(graph.groups) or tightest < np.inf or leg_count(demands, demand) > 1)


@entry
def measure_least_left(graph: Graph, demands: Demands, scratch: Scratch) -> None:
    """Fill `demands.least_left`, so that a label is dropped as soon as it cannot keep its limits."""
    keys, items, distance = scratch.heap_keys, scratch.heap_items, scratch.distance
    nodes = len(graph.first_arc) - 1
    for demand in range(len(demands.target)):
        for measure in range(MEASURES):
            limit, later = demands.limits[demand, measure], 0.0
            for leg in range(demands.leg_span[demand, 1] - 1, demands.leg_span[demand, 0] - 1, -1):
                if limit == np.inf or demands.limit_row[leg] == 0 or scratch.halt[0]:
                    continue
                for node in range(nodes):
                    distance[node] = np.inf
                end = demands.leg_ends[leg, 1]
                keys[0], items[0], distance[end], size = later, end, later, 1
                while size and keys[0] <= 2 * limit:
                    key, node = keys[0], items[0]
                    size = drop_first(keys, items, size)
                    if key > distance[node]:
                        continue
                    for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                        head, value = (
                            graph.arc_head[arc],
                            key + demands.measures[graph.arc_link[arc], measure],
                        )
                        if value < distance[head]:
                            distance[head] = value
                            size = push(keys, items, size, value, wide(head))
                # The nodes that were not settled are past the limit, whatever their exact distance.
                for node in range(nodes):
                    demands.least_left[demands.limit_row[leg], node, measure] = distance[node] * _ROUNDED_DOWN
                later = distance[demands.leg_ends[leg, 0]]


@kernel
def cheapest_labelled_path(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    weight: Floats,
    demand: int,
    stamp: int,
    trust: float,
    limit: float,
) -> tuple[float, int]:
    """The same contract as `cheapest_path`, with `weight` per thing."""
    values, links, receipts = scratch.label_values, scratch.label_links, scratch.receipts
    keys, items, access, room = scratch.heap_keys, scratch.heap_items, scratch.access, sub.room
    source, target, limits = demands.source[demand], demands.target[demand], demands.limits[demand]
    first_leg, legs, nodes = demands.leg_span[demand, 0], leg_count(demands, demand), len(graph.first_arc) - 1
    first_node, search, least_spent = len(graph.link_ends), new_stamp(scratch), scratch.distance
    is_limited = min(limits[0], limits[1], limits[2]) < np.inf
    for leg in range(first_leg, first_leg + legs):
        scratch.marked[first_node + demands.leg_ends[leg, 0]] = search
    scratch.marked[first_node + target] = search
    for column in range(1 + MEASURES):
        values[0, column] = 0.0
    links[0, _NODE], links[0, _LEG], links[0, _PARENT], links[0, _RECEIPT] = source, 0, _NONE, _NONE
    keys[0], items[0] = 0.0, 0
    size, labels, receipt_count, floor = 1, 1, 0, np.inf
    # On a large network the search must settle for less while there is still room to finish.
    exact_labels = min(_EXACT_LABELS_PER_ARC * legs * len(graph.arc_head), len(values) // 2)
    while size:
        key, label = keys[0], items[0]
        if key >= limit or scratch.halt[0]:
            return min(key, floor), 0
        size = drop_first(keys, items, size)
        node, leg = links[label, _NODE], links[label, _LEG]
        if node == target:
            return min(values[label, _VALUE], floor), _trace(graph, scratch, source, label)
        if labels > exact_labels or receipt_count > len(receipts) // 2:
            floor = min(floor, key) if receipt_count else floor
        state, spent = leg * nodes + node, values[label, 1] + values[label, 2]
        rival = scratch.via[state] if scratch.reached[state] == search else _NONE
        if rival == _NONE or spent < least_spent[state]:
            least_spent[state] = spent
        elif _is_beaten(scratch, weight, label, rival, floor == np.inf):
            continue
        links[label, _RIVAL], scratch.via[state], scratch.reached[state] = rival, label, search
        scratch.effort[0] += 60
        end, row = demands.leg_ends[first_leg + leg, 1], min(first_leg + leg, len(demands.nearness) - 1)
        left = demands.least_left[demands.limit_row[first_leg + leg]]
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            passed, value = first_node + head, values[label, _VALUE] + weight[link]
            if is_closed(room, access, stamp, link) or (scratch.marked[passed] == search and head != end):
                continue
            if head != target:
                if is_closed(room, access, stamp, passed) or access[in_leg(graph, leg, head)] == stamp:
                    continue
                value += weight[passed]
            receipt = links[label, _RECEIPT]
            for side in range(1 + (head != target) if len(graph.groups) else 0):
                owner = passed if side else link
                for group in graph.groups[graph.first_group[owner] : graph.first_group[owner + 1]]:
                    if is_closed(room, access, stamp, group):
                        value = np.inf
                    elif weight[group] > 0 and not _has_paid(receipts, receipt, group):
                        if receipt_count == len(receipts):
                            raise OutOfRoomError("A demand has too many candidate routes.")
                        value += weight[group]
                        receipts[receipt_count, _GROUP], receipts[receipt_count, _EARLIER] = group, receipt
                        receipt, receipt_count = receipt_count, receipt_count + 1
            if labels == len(values):
                raise OutOfRoomError("A demand has too many candidate routes within its limits.")
            for measure in range(MEASURES):
                values[labels, measure] = 0.0
                if is_limited and limits[measure] < np.inf:
                    values[labels, measure] = values[label, measure] + demands.measures[link, measure]
                    if values[labels, measure] + left[head, measure] > limits[measure]:
                        value = np.inf
            if value == np.inf:
                continue
            values[labels, _VALUE], links[labels, _NODE], links[labels, _LINK] = value, head, link
            links[labels, _LEG] = leg + (head == end and head != target)
            links[labels, _PARENT], links[labels, _RECEIPT] = label, receipt
            ahead = trust * (demands.radius[row] - demands.nearness[row, head])
            size = push(keys, items, size, value + ahead, labels)
            labels += 1
    return np.inf, 0


@kernel
def _has_paid(receipts: Ints, receipt: int, group: int) -> bool:
    while receipt != _NONE and receipts[receipt, _GROUP] != group:
        receipt = receipts[receipt, _EARLIER]
    return receipt != _NONE


@kernel
def _is_beaten(scratch: Scratch, weight: Floats, label: int, rival: int, exact: bool) -> bool:
    """Whether a label that left this node earlier is as good. After a cycle there always is one."""
    values, links, receipts = scratch.label_values, scratch.label_links, scratch.receipts
    hops, length, latency = values[label, 0], values[label, 1], values[label, 2]
    while rival != _NONE:
        if values[rival, 0] <= hops and values[rival, 1] <= length and values[rival, 2] <= latency:
            owed, receipt = 0.0, links[label, _RECEIPT]
            while exact and receipt != _NONE:
                if not _has_paid(receipts, links[rival, _RECEIPT], receipts[receipt, _GROUP]):
                    owed += weight[receipts[receipt, _GROUP]]
                receipt = receipts[receipt, _EARLIER]
            if owed == 0 or values[rival, _VALUE] + owed <= values[label, _VALUE] * (1 + 1e-14):
                return True
        rival = links[rival, _RIVAL]
    return False


@kernel
def _trace(graph: Graph, scratch: Scratch, source: int, label: int) -> int:
    hops = 0
    while label != 0:
        scratch.path[hops] = scratch.label_links[label, _LINK]
        label, hops = scratch.label_links[label, _PARENT], hops + 1
    return complete_path(graph, scratch, wide(source), hops)
