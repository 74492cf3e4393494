"""Tells whether lines from some starts can all reach their goals without sharing a node.

The sets of starts that can form a matroid, so taking them nearest first gives the shortest in all.
"""

from collections.abc import Iterator, Mapping, Sequence

_State = tuple[object, bool]
"""A node, and whether a line has passed through it or only reached it."""


class Fan:
    def __init__(self, neighbours: Mapping[object, Sequence[object]], goals: Mapping[str, int]) -> None:
        """`goals` says how many lines may end at a node. Without any, one may at each node of the mesh."""
        self._neighbours = neighbours
        self._room: dict[object, int] = {name: lines for name, lines in goals.items() if name in neighbours}
        self._room = self._room or dict.fromkeys(_mesh(neighbours), 1)
        self._taken: set[tuple[_State, _State]] = set()
        self._hopeless: set[_State] = set()

    def adds(self, start: object) -> bool:
        """Route one more line from `start`, if the others can make way for it."""
        queue: list[_State] = [(start, False)]
        before = {queue[0]: queue[0]}
        for state in queue:
            if not state[1] and self._room.get(state[0]):
                self._room[state[0]] -= 1
                while (previous := before[state]) != state:
                    self._taken ^= {
                        (state, previous) if (state, previous) in self._taken else (previous, state)
                    }
                    state = previous
                self._hopeless.clear()
                return True
            for onward in self._moves(state):
                if onward not in before and onward not in self._hopeless:
                    before[onward] = state
                    queue.append(onward)
        self._hopeless.update(before)
        return False

    def _moves(self, state: _State) -> Iterator[_State]:
        node, has_passed = state
        across = [(other, not has_passed) for other in self._neighbours[node]]
        ahead, behind = (across, [(node, False)]) if has_passed else ([(node, True)], across)
        yield from (other for other in ahead if (state, other) not in self._taken)
        yield from (other for other in behind if (other, state) in self._taken)


def _mesh(neighbours: Mapping[object, Sequence[object]]) -> set[object]:
    """The largest part that no single node can split."""
    import networkx

    return max(networkx.biconnected_components(networkx.Graph(dict(neighbours))), key=len, default=set())
