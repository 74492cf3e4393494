"""What a report says, whatever its format. A customer knows a demand with its route as a line."""

import math
from dataclasses import dataclass
from datetime import date

from mcdpp.analysis import (
    Compromise,
    DiversityPrice,
    Failure,
    Premium,
    Resilience,
    Shared,
    find_shared,
    price_of_diversity,
    single_failures,
)
from mcdpp.analysis.sharing import tally
from mcdpp.model import InputError, Kind, Network, Result, Route, Vpn
from mcdpp.wording import amount

KIND_TITLES: dict[Kind, str] = {"link": "Link", "node": "Node", "group": "Risk group"}


@dataclass(frozen=True)
class Line:
    number: int
    route: Route
    premium: Premium
    km: float | None


@dataclass(frozen=True)
class Exposure:
    """The worst that one failure of a kind can do."""

    title: str
    kept_apart: bool
    worst: int
    worst_if_shortest: int


@dataclass(frozen=True)
class Content:
    title: str
    day: date
    network: Network
    vpn: Vpn
    answer: Result | Compromise
    shared: tuple[Shared, ...]
    price: DiversityPrice
    resilience: Resilience
    has_rules: bool

    @classmethod
    def of(cls, network: Network, vpn: Vpn, answer: Result | Compromise, title: str) -> "Content":
        """The routes are checked again, so that a stale answer cannot make a false promise."""
        if not answer.routes:
            raise InputError(f"There is no routing to report. {answer.reason}")
        price = price_of_diversity(network, vpn, answer.routes)
        shared = find_shared(network, vpn, answer.routes, answer.promise)
        if shared != (() if isinstance(answer, Result) else answer.shared):
            raise InputError("The routes no longer share what they did when they were found. Solve again.")
        resilience = single_failures(network, vpn, answer.routes)
        has_rules = any(demand.has_rules for demand in vpn.demands)
        title = title or vpn.name or "VPN"
        return cls(title, date.today(), network, vpn, answer, shared, price, resilience, has_rules)

    @property
    def lines(self) -> list[Line]:
        pairs = zip(self.answer.routes, self.price.per_demand, strict=True)
        return [Line(number, route, part, self._km(route)) for number, (route, part) in enumerate(pairs, 1)]

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return self.answer.promise.kinds

    @property
    def covered(self) -> str:
        return self.answer.promise.covered

    @property
    def worst(self) -> tuple[int, int]:
        """The most lines that a covered failure takes down: with these routes, and with shortest paths."""
        ours, theirs = zip(*map(self.resilience.worst, self.kinds), strict=True)
        return max(ours), max(theirs)

    @property
    def has_estimates(self) -> bool:
        links = self.network.link_by_id
        return any(links[link_id].cost_is_estimate for route in self.answer.routes for link_id in route.links)

    @property
    def mode(self) -> str:
        return "Not disjoint" if self.shared else str(self.answer.promise).capitalize()

    @property
    def proved(self) -> bool:
        return self.answer.status == "optimal" if isinstance(self.answer, Result) else self.answer.proved

    @property
    def promise(self) -> str:
        if self.shared:
            things = tally([item.kind for item in self.shared])
            return f"These lines are not disjoint: they share {things}, where one failure takes down several."
        aside = ", the sites themselves aside" if "node" in self.kinds else ""
        return f"The failure of any one {self.covered} takes down at most one line{aside}."

    @property
    def left_open(self) -> list[Shared]:
        """What lines share because the mode allows it."""
        every = find_shared(self.network, self.vpn, self.answer.routes, self.answer.promise.widest)
        return [item for item in every if item.kind not in self.kinds]

    @property
    def caveat(self) -> str:
        things = tally([item.kind for item in self.left_open])
        lead = "Besides" if self.shared else "Outside this promise"
        return things and f"{lead}, lines have {things} in common on their way; see the failures below."

    @property
    def proof(self) -> str:
        answer = self.answer
        if isinstance(answer, Compromise) and self.shared:
            if answer.proved:
                return "Proved: no routing shares less, and none that shares as little is cheaper."
            return "It is not proved that these routes share least, nor that their cost is minimal."
        if self.proved:
            rules = " and the lines' own rules" if self.has_rules else ""
            return f"The cost is proved minimal: no routing that keeps the same promise{rules} is cheaper."
        if isinstance(answer, Result) and answer.lower_bound:
            bound = amount(answer.lower_bound)
            return f"The cost is not proved minimal, but no such routing costs less than {bound}."
        return "The cost is not proved minimal."

    @property
    def exposures(self) -> list[Exposure]:
        has_groups = any(link.risk_groups for link in self.network.links)
        titles: dict[Kind, str] = {"link": "One link", "node": "One node that is not a site"}
        if has_groups:
            titles["group"] = "One risk group, such as a duct"
        broken = {item.kind for item in self.shared}
        return [
            Exposure(title, kind in self.kinds and kind not in broken, *self.resilience.worst(kind))
            for kind, title in titles.items()
        ]

    def passing(self, site: Failure) -> int:
        """The number of lines that pass through a site, and so fail with it though they end elsewhere."""
        return sum(site.name in self.answer.routes[number - 1].nodes[1:-1] for number in site.down)

    def _km(self, route: Route) -> float | None:
        """None unless every link states its length or lies on the map: a drawing has no unit."""
        network = self.network
        links = [network.link_by_id[link_id] for link_id in route.links]
        on_map = all(network.node_by_name[name].lon is not None for name in route.nodes)
        if not on_map and any(link.length is None for link in links):
            return None
        return round(math.fsum(network.length_of(link) or 0 for link in links), 1)
