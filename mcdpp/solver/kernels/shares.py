"""A path as a vector over the resources of all the layers that its demand is in."""

from mcdpp.solver.kernels.arrays import Counters, Floats, Ints, Shares
from mcdpp.solver.kernels.jit import entry, inlined, kernel


@inlined
def weigh(shares: Shares, demand: int, path: Ints, per_resource: Floats) -> float:
    value = 0.0
    for thing in path:
        value += per_resource[thing]
    for share in range(shares.first[demand], shares.first[demand + 1]):
        part, offset = 0.0, shares.offset[share]
        for thing in path:
            part += per_resource[offset + thing]
        value += shares.amount[share] * part
    return value


@kernel
def deposit(shares: Shares, demand: int, path: Ints, factor: float, load: Floats) -> None:
    for thing in path:
        load[thing] += factor
    for share in range(shares.first[demand], shares.first[demand + 1]):
        amount, offset = factor * shares.amount[share], shares.offset[share]
        for thing in path:
            load[offset + thing] += amount


@kernel
def wipe(shares: Shares, demand: int, path: Ints, load: Floats) -> None:
    for thing in path:
        load[thing] = 0.0
    for offset in shares.offset[shares.first[demand] : shares.first[demand + 1]]:
        for thing in path:
            load[offset + thing] = 0.0


@inlined
def share_at(shares: Shares, demand: int, index: int) -> tuple[int, float]:
    """The offset and amount of one of a demand's layers. `index` runs from -1, for layer 0."""
    if index < 0:
        return 0, 1.0
    share = shares.first[demand] + index
    return int(shares.offset[share]), float(shares.amount[share])


@inlined
def share_count(shares: Shares, demand: int) -> int:
    return int(shares.first[demand + 1] - shares.first[demand])


@entry
def deposit_all(shares: Shares, demands: Counters, items: Ints, sizes: Counters, load: Floats) -> None:
    """`items` holds one path after the other."""
    start = 0
    for slot in range(len(sizes)):
        deposit(shares, demands[slot], items[start : start + sizes[slot]], 1.0, load)
        start += sizes[slot]
