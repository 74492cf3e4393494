"""What the planner's report says, whatever its format."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from mcdpp.analysis import (
    Compromise,
    DiversityPrice,
    Failure,
    LinkLoad,
    Resilience,
    Shared,
    backed_promise,
    claim,
    find_shared,
    link_loads,
    price_of_diversity,
    single_failures,
)
from mcdpp.analysis.routing.claims import risk_data_for
from mcdpp.analysis.routing.measure_closeness import breaks_separation, measure_closeness
from mcdpp.analysis.routing.sharing import sharing_text, sites_of, tally
from mcdpp.model import InputError, Kind, Network, Promise, Result, Vpn
from mcdpp.model.closeness import Closeness
from mcdpp.model.lines import Line, building_note, lines_of
from mcdpp.wording import amount

KIND_TITLES: dict[Kind, str] = {"link": "Link", "node": "Node", "group": "Risk group"}
INTERNAL = "For the planner: it shows costs and the network. For a customer, write an offer."


@dataclass(frozen=True)
class Exposure:
    """The worst that one failure of a kind can do."""

    kind: Kind
    title: str
    kept_apart: bool
    is_within_limits: bool
    """Even if the promise does not cover this kind."""
    worst: int
    worst_if_shortest: int
    in_a_group: int
    """The most lines of one diversity group."""
    in_a_group_if_shortest: int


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
    closeness: Closeness | None

    @classmethod
    def of(cls, network: Network, vpn: Vpn, answer: Result | Compromise, title: str) -> "Content":
        """The routes are checked again, so that a stale answer cannot make a false promise."""
        if not answer.routes:
            raise InputError(f"There is no routing to report. {answer.reason}")
        price = price_of_diversity(network, vpn, answer.routes)
        shared = find_shared(network, vpn, answer.routes, answer.promise)
        if shared != (() if isinstance(answer, Result) else answer.shared):
            raise InputError("The routes no longer share what they did when they were found. Solve again.")
        closeness = measure_closeness(network, vpn, answer.routes, answer.promise)
        if isinstance(answer, Result) and breaks_separation(closeness, answer.promise):
            raise InputError("The routes no longer keep their separation. Solve again.")
        resilience = single_failures(network, vpn, answer.routes, answer.promise)
        has_rules = any(demand.has_rules for demand in vpn.demands)
        title = title or vpn.name or "VPN"
        return cls(title, date.today(), network, vpn, answer, shared, price, resilience, has_rules, closeness)

    @cached_property
    def lines(self) -> list[Line]:
        return lines_of(self.network, self.vpn, self.answer.routes)

    @property
    def loads(self) -> tuple[LinkLoad, ...]:
        return link_loads(self.network, self.vpn, self.answer.routes)

    @property
    def terms(self) -> Promise:
        return backed_promise(self.network, self.answer.promise)

    @property
    def worst(self) -> Exposure:
        """Over all the kinds of failure that the promise covers."""
        covered = [exposure for exposure in self.exposures if exposure.kind in self.terms.kinds]
        figures = ((e.worst, e.worst_if_shortest, e.in_a_group, e.in_a_group_if_shortest) for e in covered)
        kept_apart = not self.shared
        return Exposure(
            "link", self.terms.covered, kept_apart, kept_apart, *map(max, zip(*figures, strict=True))
        )

    @property
    def basis(self) -> str:
        """What a claim about risk groups rests on."""
        data = risk_data_for(self.network, self.answer.routes, self.answer.promise)
        return data.sentence if data else ""

    @property
    def is_too_near(self) -> bool:
        return breaks_separation(self.closeness, self.answer.promise)

    @property
    def to_be_built(self) -> str:
        return building_note(self.network, self.lines)

    @property
    def has_estimates(self) -> bool:
        links = self.network.link_by_id
        return any(links[link_id].cost_is_estimate for route in self.answer.routes for link_id in route.links)

    @property
    def mode(self) -> str:
        if self.is_too_near and not self.shared:
            return "Not separated"
        return (
            "Not disjoint" if self.shared else claim(self.network, self.vpn, self.answer.promise).capitalize()
        )

    @property
    def proved(self) -> bool:
        return self.answer.status == "optimal" if isinstance(self.answer, Result) else self.answer.proved

    @property
    def promise(self) -> str:
        if self.shared:
            things = sharing_text(self.shared, self.terms)
            return f"These lines are not disjoint: they share {things}, where one failure takes down several."
        if self.is_too_near:
            return f"{replace(self.terms, separation=None).sentence(self.vpn)} The separation is not kept."
        return self.terms.sentence(self.vpn)

    @cached_property
    def left_open(self) -> list[Shared]:
        """What lines share because the mode allows it."""
        every = find_shared(self.network, self.vpn, self.answer.routes, self.answer.promise.widest)
        return [item for item in every if item.kind not in self.terms.kinds]

    @property
    def caveat(self) -> str:
        things = tally([kind for kind, _ in {(item.kind, item.name) for item in self.left_open}])
        lead = "Besides" if self.shared else "Outside this promise"
        lines = "lines of one diversity group" if any(s.diversity_group for s in self.left_open) else "lines"
        return things and f"{lead}, {lines} have {things} in common on their way; see the failures below."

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

    @cached_property
    def exposures(self) -> list[Exposure]:
        titles: dict[Kind, str] = {"link": "One link", "node": "One node that is not a site"}
        if self.network.risk_groups:
            titles["group"] = "One risk group, such as a duct"
        broken = {item.kind for item in self.shared}
        crowded = {failure.kind for failure in self.resilience.breaches + self.resilience.left_open}
        return [
            Exposure(
                *(kind, title, kind in self.terms.kinds and kind not in broken, kind not in crowded),
                *self.resilience.worst(kind),
                *self._worst_in_a_diversity_group(kind),
            )
            for kind, title in titles.items()
        ]

    def passing(self, site: Failure) -> int:
        """The number of lines that pass through a site, and so fail with it though they end elsewhere."""
        return sum(site.name in self.answer.routes[number - 1].nodes[1:-1] for number in site.down)

    def _worst_in_a_diversity_group(self, kind: Kind) -> tuple[int, int]:
        """With these routes, and with shortest paths. A group's own sites are set aside."""
        lines, groups = self.lines, self.vpn.diversity_groups
        sites = {name: sites_of([lines[number - 1].route for number in groups[name]]) for name in groups}

        def most(failure: Failure, down: tuple[int, ...]) -> int:
            hit = Counter(name for number in down for name in lines[number - 1].diversity_groups)
            return max(
                (n for g, n in hit.items() if kind != "node" or failure.name not in sites[g]), default=0
            )

        failures = [f for f in self.resilience.failures + self.resilience.site_failures if f.kind == kind]
        return (
            max((most(f, f.down) for f in failures), default=0),
            max((most(f, f.down_if_shortest) for f in failures), default=0),
        )
