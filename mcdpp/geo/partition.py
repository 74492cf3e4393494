"""Union-find, on any keys."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)


class Partition(Generic[Key]):
    def __init__(self) -> None:
        self._parent: dict[Key, Key] = {}

    def root(self, key: Key) -> Key:
        parent = self._parent
        while (above := parent.get(key, key)) != key:
            parent[key] = parent.get(above, above)
            key = parent[key]
        return key

    def join(self, kept: Key, other: Key) -> bool:
        """Whether the two were apart. The root of `kept` stays a root."""
        kept, other = self.root(kept), self.root(other)
        self._parent[other] = kept
        return kept != other
