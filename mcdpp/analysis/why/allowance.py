"""One thing to count: how much a set of demands needs, and how much room the network has for it.

Counting proves something only within one set: a diversity group, all lines under the cap, or all that
state a bandwidth.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mcdpp.analysis.why.case import Case
from mcdpp.model import Demand, Explanation, Kind, LineSet, Thing

_SLACK = 1 + 2e-9
"""A little more than the checker allows on a link."""


@dataclass(frozen=True)
class Allowance:
    case: Case
    lines: LineSet | None
    """None for bandwidth against capacity."""

    @cached_property
    def demands(self) -> dict[int, Demand]:
        if self.lines is None:
            return {number: demand for number, demand in self.case.demands.items() if demand.bandwidth}
        return {number: self.case.demands[number] for number in self.lines.demands}

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        return self.case.promise.kinds if self.lines else ("link",)

    @cached_property
    def ends(self) -> Counter[str]:
        return Counter(end for demand in self.demands.values() for end in (demand.source, demand.target))

    @cached_property
    def walls(self) -> dict[str, None]:
        """The sites that none of these routes may pass."""
        return dict.fromkeys(site for site in self.ends if not self.room(("node", site)))

    def need(self, numbers: Iterable[int]) -> float:
        return math.fsum(1 if self.lines else self.demands[number].bandwidth or 0 for number in numbers)

    def room(self, thing: Thing) -> float:
        """For routes that pass it. At a site, those that end there have taken their share."""
        kind, name = thing
        if kind not in self.kinds:
            return math.inf
        if self.lines is None:
            capacity = self.case.network.link_by_id[name].capacity
            return math.inf if capacity is None else capacity
        return max(0, self.lines.at_most - self.ends[name]) if kind == "node" else self.lines.at_most

    def room_of(self, things: Iterable[Thing]) -> float:
        return math.fsum(map(self.room, things))

    def overfills(self, numbers: Iterable[int], things: Iterable[Thing]) -> bool:
        return self.need(numbers) > self.room_of(things) * _SLACK

    def finding(
        self,
        kind: Literal["site", "cut"],
        numbers: tuple[int, ...],
        nodes: tuple[str, ...],
        links: tuple[str, ...],
        risk_groups: tuple[str, ...] = (),
    ) -> Explanation:
        if self.lines is None:
            return Explanation("capacity", numbers, nodes, links)
        name = self.lines.diversity_group
        return Explanation(
            *(kind, numbers, nodes, links, risk_groups),
            diversity_groups=(name,) if name else (),
            at_most=None if name else self.case.promise.at_most,
        )


def allowances(case: Case) -> Iterator[Allowance]:
    """Each diversity group, then the cap, then bandwidth."""
    yield from (Allowance(case, lines) for lines in case.promise.line_sets(case.vpn))
    if case.has_capacities:
        yield Allowance(case, None)
