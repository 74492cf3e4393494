"""The benchmark cases: those that cases/ lists, and the unit-cost suites that are made from a seed."""

import csv
import itertools
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import cast

import mcdpp
from benchmarks import other_seeds
from mcdpp import Demand, Link, Network, Node, Result, Vpn
from mcdpp.model import Disjoint, Promise

FOLDER = Path(__file__).with_name("cases")
SUITES = (
    "paper",
    "published",
    "hard",
    "infeasible",
    "srlg",
    "scale",
    "orders",
    "crossing",
    "unit",
    "grids",
    "borders",
)
_GRIDS = (
    (20, 2, 15),
    (20, 2, 20),
    (20, 3, 25),
    (25, 2, 20),
    (25, 3, 25),
    (30, 2, 15),
    (30, 2, 25),
    (31, 3, 20),
)
"""Side, layers and demands: 800 to 2,883 nodes."""
_BORDERS = (
    (20, 2, 10),
    (20, 3, 12),
    (20, 3, 16),
    (20, 4, 14),
    (20, 5, 12),
    (30, 2, 12),
    (30, 3, 16),
    (40, 2, 14),
)


@dataclass(frozen=True)
class Case:
    name: str
    suite: str
    load: Callable[[], tuple[Network, Vpn]]
    promise: Promise
    status: str = ""
    """"optimal", "best known", "infeasible", or else there is no reference."""
    cost: float | None = None

    def contradicts(self, result: Result) -> bool:
        if self.status == "infeasible":
            return bool(result.routes)
        if self.cost is None:
            return False
        too_cheap = self.status == "optimal" and result.cost is not None and result.cost < self.cost
        return too_cheap or result.lower_bound is None or result.lower_bound > self.cost


def cases(*suites: str, seed: int = 0) -> list[Case]:
    """A `seed` above 0 gives other grids, and other VPNs for `paper`, `published` and `crossing`."""
    listed = (_reseeded(case, seed) for case in _listed())
    return [case for case in itertools.chain(listed, _unit_cost(seed)) if case.suite in suites]


def _reseeded(case: Case, seed: int) -> Case:
    if not seed or case.suite not in ("paper", "published", "crossing"):
        return case

    @cache
    def other_vpn() -> Vpn:
        (network, vpn), chance = case.load(), random.Random(f"{case.name[:-1]} {seed}")
        if case.suite == "crossing":
            return other_seeds.between_any(network, len(vpn.demands), chance)
        return other_seeds.like(network, vpn, chance)

    return Case(case.name, case.suite, lambda: (case.load()[0], replace(other_vpn())), case.promise)


def _listed() -> Iterator[Case]:
    for file in "cases.csv", "orders.csv":
        for row in csv.DictReader((FOLDER / file).read_text(encoding="utf-8").splitlines()):
            load = partial(_read, FOLDER / row["network"], FOLDER / row["vpn"])
            at_most, cost = int(row.get("at_most") or 0) or None, float(row["cost"]) if row["cost"] else None
            promise = Promise(cast(Disjoint, row["disjoint"]), row["srlg"] == "yes", at_most)
            yield Case(row["case"], row.get("suite", "orders"), load, promise, row["status"], cost)


def _read(network_file: Path, vpn_file: Path) -> tuple[Network, Vpn]:
    network = mcdpp.read_network(network_file)
    return network, mcdpp.read_vpn(vpn_file, network)


def _unit_cost(seed: int) -> Iterator[Case]:
    for case in _listed():
        if case.suite in ("paper", "hard"):
            yield Case(f"{case.name}-unit", "unit", partial(_with_unit_costs, case), case.promise)
    for side, layers, demands in _GRIDS:
        load = partial(layered_grid, side, layers, demands, seed)
        yield Case(f"grid{side}x{side}x{layers}-{demands}n", "grids", load, Promise("node"))
    for side, layers, demands in _BORDERS:
        load = partial(border_grid, side, layers, demands, seed)
        yield Case(f"border{side}x{side}x{layers}-{demands}n", "borders", load, Promise("node"))


def _with_unit_costs(case: Case) -> tuple[Network, Vpn]:
    network, vpn = case.load()
    return replace(network, links=tuple(replace(link, cost=1) for link in network.links)), vpn


def layered_grid(side: int, layers: int, demands: int, seed: int) -> tuple[Network, Vpn]:
    """Stacked square grids with every cost 1, and demands of 10 to 20 hops between random nodes."""
    points = list(itertools.product(range(side), range(side), range(layers)))
    name = {point: "-".join(map(str, point)) for point in points}
    nodes = [Node(name[x, y, z], x=x + z / 3, y=y + z / 3) for x, y, z in points]
    pairs = [
        (name[x, y, z], name[neighbour])
        for x, y, z in points
        for neighbour in ((x + 1, y, z), (x, y + 1, z), (x, y, z + 1))
        if neighbour in name
    ]
    links = [Link(f"L{number}", *pair, cost=1) for number, pair in enumerate(pairs, start=1)]
    chance, chosen = random.Random(f"{side} {layers} {demands} {seed}"), list[Demand]()
    while len(chosen) < demands:
        source, target = chance.sample(points, 2)
        if 10 <= sum(abs(here - there) for here, there in zip(source, target, strict=True)) <= 20:
            chosen.append(Demand(name[source], name[target]))
            points.remove(source)
            points.remove(target)
    return Network(tuple(nodes), tuple(links)), Vpn(tuple(chosen))


def border_grid(side: int, layers: int, demands: int, seed: int) -> tuple[Network, Vpn]:
    """As in Steiner tree packing, every demand ends on the border of the lowest layer, so that many cross."""
    border = [f"{x}-{y}-0" for x in range(side) for y in range(side) if {x, y} & {0, side - 1}]
    ends = random.Random(f"border {side} {layers} {demands} {seed}").sample(border, 2 * demands)
    return layered_grid(side, layers, 0, seed)[0], Vpn(tuple(map(Demand, ends[::2], ends[1::2])))
