"""Small cuts that a flow misses, because it may lead one demand's start to another's end.

Whatever separates a demand lies on each of its paths. So take one path, and try each thing on it in turn.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.why.allowance import Allowance
from mcdpp.model import Link, Thing

_MOST_TRIES = 3000


def bottlenecks(allowance: Allowance, numbers: Sequence[int], budget: Budget) -> Iterator[list[Thing]]:
    """Candidates: nothing but the sites in the way, then each one thing that too many paths take."""
    yield []
    users: dict[Thing, list[int]] = defaultdict(list)
    for number in numbers:
        for thing in () if budget.spent else _path(allowance, number, ()) or ():
            users[thing].append(number)
    for kind in allowance.kinds:
        yield from (
            [thing] for thing in users if thing[0] == kind and allowance.overfills(users[thing], [thing])
        )


def blockades(allowance: Allowance, numbers: Sequence[int], budget: Budget) -> Iterator[list[Thing]]:
    """Sets with too little room that, with the sites in the way, separate all of these demands."""
    waiting: list[list[Thing]] = [[]]
    for _ in range(_MOST_TRIES):
        if not waiting or budget.spent:
            return
        cut = waiting.pop()
        path = next(filter(None, (_path(allowance, number, cut) for number in numbers)), None)
        if path is None:
            yield cut
        else:
            waiting += ([*cut, thing] for thing in path if allowance.overfills(numbers, [*cut, thing]))


def _path(allowance: Allowance, number: int, closed: Sequence[Thing]) -> list[Thing] | None:
    """What a path of the fewest hops takes for itself; None if every path meets something `closed`."""
    case, demand, kinds, walls = allowance.case, allowance.demands[number], allowance.kinds, allowance.walls

    def taken(link: Link, node: str) -> list[Thing]:
        things: list[Thing] = [("link", link.id)]
        if "node" in kinds and node != demand.target:
            things.append(("node", node))
        if "group" in kinds:
            passed = () if node == demand.target else case.network.node_by_name[node].risk_groups
            things += (("group", name) for name in (*link.risk_groups, *passed))
        return things

    shut = set(closed)
    came_by: dict[str, tuple[str, list[Thing]]] = {demand.source: ("", [])}
    queue = [demand.source]
    for node in queue:
        if node == demand.target:
            path: list[Thing] = []
            while node != demand.source:
                node, things = came_by[node]
                path += things
            return list(dict.fromkeys(path))
        for neighbour, link in case.around[node]:
            is_open = neighbour not in came_by and (neighbour == demand.target or neighbour not in walls)
            if is_open and shut.isdisjoint(things := taken(link, neighbour)):
                came_by[neighbour] = node, things
                queue.append(neighbour)
    return None
