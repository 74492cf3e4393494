"""The open subproblems of a search tree."""

from __future__ import annotations

import heapq
import itertools
import math
from typing import Generic, TypeVar

Node = TypeVar("Node")


class Frontier(Generic[Node]):
    """Least bound first, so that the global bound rises; among equals the newest, to dive through ties.

    Once `capacity` nodes are open, new ones are searched depth-first, so that memory stays bounded.
    """

    def __init__(self, capacity: int = 200_000) -> None:
        self._capacity = capacity
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[tuple[float, int, Node]] = []
        self._ticket = itertools.count(0, -1)

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    @property
    def bound(self) -> float:
        best = self._heap[0][0] if self._heap else math.inf
        return min(best, min(self._stack)[0]) if self._stack else best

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

    def share(self, other: Frontier[Node], count: int = 200) -> None:
        """Deal the best nodes of both out again in turns, so that both threads have good ones to work on."""
        best = [
            heapq.heappop(heap) for heap in (self._heap, other._heap) for _ in range(min(count, len(heap)))
        ]
        best.sort(key=lambda entry: entry[:2], reverse=True)
        for rank, (bound, _, node) in enumerate(best, start=1 - len(best)):
            receiver = other if rank % 2 else self
            heapq.heappush(receiver._heap, (bound, next(receiver._ticket), node))
