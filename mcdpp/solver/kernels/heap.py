"""A binary min-heap in two arrays. Of equal keys the newest tends to leave first, which helps A*."""

from mcdpp.solver.kernels.arrays import Floats, Ints
from mcdpp.solver.kernels.jit import kernel


@kernel
def push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    """Add `item`, and return the new size."""
    hole = size
    while hole > 0 and key <= keys[(hole - 1) >> 1]:
        parent = (hole - 1) >> 1
        keys[hole], items[hole] = keys[parent], items[parent]
        hole = parent
    keys[hole], items[hole] = key, item
    return size + 1


@kernel
def drop_first(keys: Floats, items: Ints, size: int) -> int:
    """Remove the entry at index 0, which has the least key, and return the new size."""
    size -= 1
    key, item = keys[size], items[size]
    hole, child = 0, 1
    while child < size:
        child += keys[child + 1] < keys[child]
        if child == size or key < keys[child]:
            break
        keys[hole], items[hole] = keys[child], items[child]
        hole, child = child, 2 * child + 1
    keys[hole], items[hole] = key, item
    return size
