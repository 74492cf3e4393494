"""The parts of turning a network into arrays that are too slow in Python."""

import numpy as np

from mcdpp.solver.kernels.arrays import Floats, Graph, Scratch
from mcdpp.solver.kernels.jit import entry


@entry
def list_arcs(graph: Graph) -> None:
    """Fill `first_arc` (all zero so far), `arc_head` and `arc_link` from `link_ends`."""
    first, ends = graph.first_arc, graph.link_ends
    for link in range(len(ends)):
        first[ends[link, 0]] += 1
        first[ends[link, 1]] += 1
    for node in range(1, len(first)):
        first[node] += first[node - 1]
    for link in range(len(ends) - 1, -1, -1):
        for side in range(2):
            arc = first[ends[link, side]] = first[ends[link, side]] - 1
            graph.arc_head[arc], graph.arc_link[arc] = ends[link, 1 - side], link


@entry
def cost_unit(cost: Floats) -> float:
    """The greatest decimal, of six places at most, that divides every cost; 0 if there is none."""
    scale = 1.0
    for _ in range(7):
        divisor = 0
        for value in cost:
            whole = np.rint(value * scale)
            if whole > 2.0**53 or abs(value * scale - whole) > 4e-16 * whole:
                break
            other = int(whole) if divisor != 1 else 0
            while other:
                divisor, other = other, divisor % other
        else:
            return max(divisor, 1) / scale
        scale *= 10
    return 0.0


@entry
def cycles_are_even(graph: Graph, scratch: Scratch, unit: float) -> bool:
    """Whether every cycle costs an even number of units, as in a grid. All routings then have one parity."""
    side, queue = scratch.distance[: len(graph.first_arc) - 1], scratch.via
    for node in range(len(side)):
        side[node] = -1
    for root in range(len(side)):
        if side[root] >= 0:
            continue
        side[root], queue[0], size = 0, root, 1
        while size:
            size -= 1
            node = queue[size]
            for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                head, there = (
                    graph.arc_head[arc],
                    (side[node] + np.rint(graph.cost[graph.arc_link[arc]] / unit) % 2) % 2,
                )
                if side[head] < 0:
                    side[head], queue[size], size = there, head, size + 1
                elif side[head] != there:
                    return False
    return True
