"""The open subproblems of a search tree."""

import heapq
import itertools
import math
from typing import Generic, TypeVar

Node = TypeVar("Node")


class Frontier(Generic[Node]):
    """Least bound first, which keeps the global bound rising; among equals the newest, which dives through ties.

    Once `capacity` nodes are open, new ones are searched depth-first, so that memory stays bounded.
    """

    def __init__(self, capacity: int = 200_000) -> None:
        self._capacity = capacity
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[tuple[float, int, Node]] = []
        self._ticket = itertools.count(0, -1)

    @property
    def bound(self) -> float:
        return min((entry[0] for entry in self._heap[:1] + self._stack), default=math.inf)

    def push(self, bound: float, node: Node) -> None:
        entry = (bound, next(self._ticket), node)
        if self._stack or len(self._heap) >= self._capacity:
            self._stack.append(entry)
        else:
            heapq.heappush(self._heap, entry)

    def pop(self, cutoff: float) -> tuple[float, Node] | None:
        """The next node with a bound below `cutoff`, or None if there is none."""
        while self._stack:
            bound, _, node = self._stack.pop()
            if bound < cutoff:
                return bound, node
        if self._heap and self._heap[0][0] < cutoff:
            bound, _, node = heapq.heappop(self._heap)
            return bound, node
        self._heap.clear()
        return None
