"""Cheapest paths where one label per node is not enough: under hop or length limits, or with risk groups.

A group is paid for once, however many of its links the path takes. So each label keeps a chain of receipts,
and beats another only if it stays ahead after paying for the groups that only the other has paid for.
"""

import numpy as np

from mcdpp.solver.kernels.access import complete_path, is_closed, stamp_bans
from mcdpp.solver.kernels.arrays import Demands, Floats, Graph, Ints, OutOfRoomError, Scratch, Subproblem
from mcdpp.solver.kernels.heap import drop_first, push
from mcdpp.solver.kernels.jit import kernel, wide

_VALUE, _HOPS, _LENGTH = 0, 1, 2
_NODE, _LINK, _PARENT, _RECEIPT, _RIVAL = 0, 1, 2, 3, 4
_GROUP, _EARLIER = 0, 1
_NONE = -1
_EXACT_LABELS_PER_ARC = 8
"""Paying once is NP-hard. Past this many labels the search settles for a true bound and a good path."""
_ROUNDED_DOWN = 1 - 1e-9
"""A path's length is summed from its source and what is left from its target, which rounds differently."""


@kernel
def measure_least_left(graph: Graph, demands: Demands, scratch: Scratch) -> None:
    """Fill `demands.least_left`, so that a label is dropped as soon as it cannot keep its limits."""
    keys, items, distance = scratch.heap_keys, scratch.heap_items, scratch.distance
    for demand in range(len(demands.target)):
        for measure in range(2):
            limit = demands.max_length[demand] if measure else demands.max_hops[demand]
            if limit == np.inf or demands.limit_row[demand] == 0 or scratch.halt[0]:
                continue
            for node in range(len(distance)):
                distance[node] = np.inf
            keys[0], items[0], distance[demands.target[demand]], size = 0.0, demands.target[demand], 0.0, 1
            while size and keys[0] <= 2 * limit:
                key, node = keys[0], items[0]
                size = drop_first(keys, items, size)
                if key > distance[node]:
                    continue
                for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                    head, value = (
                        graph.arc_head[arc],
                        key + (graph.length[graph.arc_link[arc]] if measure else 1),
                    )
                    if value < distance[head]:
                        distance[head] = value
                        size = push(keys, items, size, value, wide(head))
            # The nodes that were not settled are past the limit, whatever their exact distance.
            for node in range(len(distance)):
                demands.least_left[demands.limit_row[demand], node, measure] = distance[node] * _ROUNDED_DOWN


@kernel
def cheapest_labelled_path(
    graph: Graph,
    demands: Demands,
    sub: Subproblem,
    scratch: Scratch,
    weight: Floats,
    demand: int,
    trust: float,
    limit: float,
) -> tuple[float, int]:
    """The same contract as `cheapest_path`."""
    stamp = stamp_bans(demands, sub, scratch, demand)
    values, links, receipts = scratch.label_values, scratch.label_links, scratch.receipts
    keys, items, banned, owner = scratch.heap_keys, scratch.heap_items, scratch.banned, sub.owner
    source, target = demands.source[demand], demands.target[demand]
    hop_step = 1.0 if demands.max_hops[demand] < np.inf else 0.0
    length_step = 1.0 if demands.max_length[demand] < np.inf else 0.0
    row, least_length = min(demand, len(demands.nearness) - 1), scratch.distance
    left = demands.least_left[demands.limit_row[demand]]
    values[0, _VALUE] = values[0, _HOPS] = values[0, _LENGTH] = 0.0
    links[0, _NODE], links[0, _PARENT], links[0, _RECEIPT] = source, _NONE, _NONE
    keys[0], items[0] = 0.0, 0
    size, labels, receipt_count, floor = 1, 1, 0, np.inf
    # On a large network the search must settle for less while there is still room to finish.
    exact_labels = min(_EXACT_LABELS_PER_ARC * len(graph.arc_head), len(values) // 2)
    while size:
        key, label = keys[0], items[0]
        if key >= limit or scratch.halt[0]:
            return min(key, floor), 0
        size = drop_first(keys, items, size)
        node = links[label, _NODE]
        if node == target:
            return min(values[label, _VALUE], floor), _trace(graph, scratch, source, label)
        if labels > exact_labels or receipt_count > len(receipts) // 2:
            floor = min(floor, key) if receipt_count else floor
        rival = scratch.via[node] if scratch.reached[node] == stamp else _NONE
        if rival == _NONE or values[label, _LENGTH] < least_length[node]:
            least_length[node] = values[label, _LENGTH]
        elif _is_beaten(scratch, weight, label, rival, floor == np.inf):
            continue
        links[label, _RIVAL], scratch.via[node], scratch.reached[node] = rival, label, stamp
        scratch.effort[0] += 60
        for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
            link, head = graph.arc_link[arc], graph.arc_head[arc]
            passed = len(graph.link_ends) + head
            if is_closed(owner, banned, stamp, demand, link) or head == source:
                continue
            if head != target and is_closed(owner, banned, stamp, demand, passed):
                continue
            groups = graph.link_groups[graph.first_group[link] : graph.first_group[link + 1]]
            if labels == len(values) or receipt_count + len(groups) > len(receipts):
                raise OutOfRoomError("A demand has too many candidate routes within its limits.")
            value, receipt = values[label, _VALUE] + weight[link] + weight[passed], links[label, _RECEIPT]
            for group in groups:
                if is_closed(owner, banned, stamp, demand, group):
                    value = np.inf
                elif weight[group] > 0 and not _has_paid(receipts, receipt, group):
                    value += weight[group]
                    receipts[receipt_count, _GROUP], receipts[receipt_count, _EARLIER] = group, receipt
                    receipt, receipt_count = receipt_count, receipt_count + 1
            hops = values[label, _HOPS] + hop_step
            length = values[label, _LENGTH] + length_step * graph.length[link]
            if value == np.inf or hops + left[head, 0] > demands.max_hops[demand]:
                continue
            if length + left[head, 1] > demands.max_length[demand]:
                continue
            values[labels, _VALUE], values[labels, _HOPS], values[labels, _LENGTH] = value, hops, length
            links[labels, _NODE], links[labels, _LINK] = head, link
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
    while rival != _NONE:
        if values[rival, _HOPS] <= values[label, _HOPS] and values[rival, _LENGTH] <= values[label, _LENGTH]:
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
    return complete_path(graph, scratch, source, hops)
