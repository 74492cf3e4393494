"""Small cuts that a flow misses, because it may lead one demand's start to another's end.

Whatever separates a demand lies on each of its paths. So take one path, and try each thing on it in turn.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from mcdpp.analysis.trials import Budget
from mcdpp.analysis.why.case import Case
from mcdpp.model import Demand, Link, Thing

_MOST_TRIES = 3000


def bottlenecks(case: Case, budget: Budget) -> Iterator[list[Thing]]:
    """Candidates: nothing but the sites in the way, then each one thing that several paths take."""
    yield []
    paths = (_path(case, demand, ()) or () for demand in case.vpn.demands if not budget.spent)
    uses = Counter(thing for path in paths for thing in path)
    for kind in ("link", "node", "group"):
        yield from ([thing] for thing, count in uses.items() if count > 1 and thing[0] == kind)


def blockades(case: Case, numbers: Sequence[int], budget: Budget) -> Iterator[list[Thing]]:
    """Sets of fewer things than demands that, with the sites in the way, separate all of these demands."""
    demands = [case.demands[number] for number in numbers]
    waiting: list[list[Thing]] = [[]]
    for _ in range(_MOST_TRIES):
        if not waiting or budget.spent:
            return
        cut = waiting.pop()
        path = next(filter(None, (_path(case, demand, cut) for demand in demands)), None)
        if path is None:
            yield cut
        elif len(cut) + 1 < len(demands):
            waiting += ([*cut, thing] for thing in path)


def _path(case: Case, demand: Demand, closed: Sequence[Thing]) -> list[Thing] | None:
    """What a path of the fewest hops takes for itself; None if every path meets something `closed`."""

    def taken(link: Link, node: str) -> list[Thing]:
        things: list[Thing] = [("link", link.id)]
        if case.promise.disjoint == "node" and node != demand.target:
            things.append(("node", node))
        if case.promise.srlg:
            things += (("group", group) for group in link.risk_groups)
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
            is_open = neighbour not in came_by and (neighbour == demand.target or neighbour not in case.walls)
            if is_open and shut.isdisjoint(things := taken(link, neighbour)):
                came_by[neighbour] = node, things
                queue.append(neighbour)
    return None
