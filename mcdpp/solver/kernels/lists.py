"""Numbered lists of integers, such as one path per demand, packed into one array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcdpp.solver.kernels.arrays import Counters, Floats, Ints, OutOfRoomError
from mcdpp.solver.kernels.jit import entry, inlined, kernel

_HEADER = 2
"""Each list is preceded by its slot and its size, so that a sweep can tell live lists from replaced ones."""
_USED, _SWEEP_AT = 0, 1


class Lists(NamedTuple):
    start: Ints
    size: Ints
    items: Ints
    fill: Counters


def new_lists(slots: int, longest: int, most_items: int = 32_000_000) -> Lists:
    capacity = min(2 * slots * (longest + _HEADER), most_items)
    sizes = np.zeros(slots, np.int32)
    return Lists(sizes.copy(), sizes, np.empty(capacity, np.int32), np.zeros(2, np.int64))


def pack(values: Sequence[Ints], into: Lists) -> Lists:
    _put_all(into, np.concatenate(values), np.array([len(value) for value in values]))
    return into


def unpack(lists: Lists) -> list[Ints]:
    items = lists.items[: lists.fill[_USED]].copy()
    return [items[at : at + size] for at, size in zip(lists.start.tolist(), lists.size.tolist(), strict=True)]


@inlined
def get(lists: Lists, slot: int) -> Ints:
    """The list in `slot`. It is valid until the next `put`."""
    return lists.items[lists.start[slot] : lists.start[slot] + lists.size[slot]]


@kernel
def has_room(lists: Lists, size: int) -> bool:
    if lists.fill[_USED] + size + _HEADER > min(lists.fill[_SWEEP_AT], len(lists.items)):
        _sweep(lists)
    return bool(lists.fill[_USED] + size + _HEADER <= len(lists.items))


@kernel
def put(lists: Lists, slot: int, values: Ints) -> None:
    clear(lists, slot)
    if not has_room(lists, len(values)):
        raise OutOfRoomError("The paths of this problem are too long to hold.")
    start = lists.fill[_USED] + _HEADER
    lists.items[start - 2], lists.items[start - 1] = slot, len(values)
    for index in range(len(values)):
        lists.items[start + index] = values[index]
    lists.start[slot], lists.size[slot] = start, len(values)
    lists.fill[_USED] = start + len(values)


@inlined
def clear(lists: Lists, slot: int) -> None:
    lists.start[slot] = lists.size[slot] = 0


@kernel
def move(lists: Lists, slot: int, new_slot: int) -> None:
    """Replace the list in `new_slot` by that in `slot`, and leave `slot` empty."""
    lists.start[new_slot], lists.size[new_slot] = lists.start[slot], lists.size[slot]
    if lists.start[slot]:
        lists.items[lists.start[slot] - 2] = new_slot
    clear(lists, slot)


@kernel
def copy_all(lists: Lists, into: Lists) -> None:
    for slot in range(len(lists.size)):
        put(into, slot, get(lists, slot))


@entry
def _put_all(lists: Lists, items: Ints, sizes: Counters) -> None:
    start = 0
    for slot in range(len(sizes)):
        put(lists, slot, items[start : start + sizes[slot]])
        start += sizes[slot]


@inlined
def total(path: Ints, weight: Floats) -> float:
    value = 0.0
    for resource in path:
        value += weight[resource]
    return value


@kernel
def _sweep(lists: Lists) -> None:
    read = write = 0
    while read < lists.fill[_USED]:
        slot, span = lists.items[read], lists.items[read + 1] + _HEADER
        if lists.start[slot] == read + _HEADER:
            for offset in range(span):
                lists.items[write + offset] = lists.items[read + offset]
            lists.start[slot] = write + _HEADER
            write += span
        read += span
    lists.fill[_USED], lists.fill[_SWEEP_AT] = write, 2 * write + 4096
