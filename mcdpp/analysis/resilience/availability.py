"""The downtime to expect in a year, and the single and double failures that cut sites off. Estimates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TYPE_CHECKING, Any

from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.resilience.failure_rates import HOURS_A_YEAR, FailureRates, downtime_text
from mcdpp.analysis.routing.sharing import demands_on
from mcdpp.model import InputError, Network, Route, Thing, Vpn
from mcdpp.model.lines import require_routes_of
from mcdpp.wording import counted

if TYPE_CHECKING:
    from mcdpp.analysis.resilience.site_graph import SiteGraph

_MINUTES_A_YEAR = 60 * HOURS_A_YEAR
_DOUBLES = 10
_FEW_LINES = 6


@dataclass(frozen=True, slots=True)
class Split:
    """One or two failures that cut sites off."""

    failed: tuple[Thing, ...]
    down: tuple[int, ...]
    cut_off: tuple[str, ...]
    minutes: float
    """How long in a year they are all down."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class Availability:
    """Every downtime is in minutes a year."""

    lines: tuple[float, ...]
    diversity_groups: dict[str, float]
    """While all the group's lines are down at once."""
    sites: dict[str, float]
    """While the site is cut off."""
    singles: tuple[Split, ...]
    """The worst first. Of a failed site, only what other routes could have saved counts as cut off."""
    doubles: tuple[Split, ...]
    """The worst pairs that cut off more than the two do alone, sites aside. Like effects count once."""
    most_lines_down: int
    """After one failure, but for the lines that end at a failed site."""
    rates: FailureRates
    assumptions: tuple[str, ...]

    @property
    def worst_site(self) -> float:
        return max(self.sites.values())

    @property
    def average_site(self) -> float:
        return fmean(self.sites.values())

    @property
    def most_cut_off(self) -> int:
        return len(self.singles[0].cut_off) if self.singles else 0

    @property
    def summary(self) -> str:
        finding = "no single failure cuts a site off"
        if self.singles:
            sites = counted(self.most_cut_off, "site")
            finding = f"{counted(len(self.singles), 'single failure')} can cut sites off, at worst {sites}"
        return (
            f"The sites' own failures aside, {finding}. A site is cut off for an estimated "
            f"{downtime_text(self.average_site)} a year on average, "
            f"and at worst {downtime_text(self.worst_site)}."
        )

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "worst_site", "average_site", "summary")


def estimate_availability(
    network: Network, vpn: Vpn, routes: Sequence[Route], rates: FailureRates = FailureRates()
) -> Availability:
    """`routes` may be any routing of `vpn`. No cost is used, and nothing is solved."""
    from mcdpp.analysis.resilience.reliability import Cause, all_down, any_of, site_risks
    from mcdpp.analysis.resilience.site_graph import SiteGraph

    require_routes_of(vpn, routes)
    if not routes:
        raise InputError("The VPN has no demands.")
    graph, carried, chances = SiteGraph(vpn), demands_on(network, routes), rates.chances(network, routes)
    alike, causes, causes_of = defaultdict(list), [], defaultdict(list)
    for thing, down in carried.items():
        alike[down].append(thing)
    for down, things in alike.items():
        others = (thing for thing in things if thing[0] != "node" or thing[1] not in graph.lines_at)
        example = max(others, key=chances.__getitem__, default=None)
        causes.append(Cause(down, any_of(map(chances.__getitem__, things)), example))
        for number in down:
            causes_of[number].append(causes[-1])

    def minutes_all_down(lines: Sequence[int]) -> float:
        return _MINUTES_A_YEAR * all_down(lines, dict.fromkeys(c for n in lines for c in causes_of[n]))

    risks, sites, doubles = site_risks(graph, causes, _DOUBLES), {}, []
    for site, chance in zip(graph.sites, risks.chances, strict=True):
        # The loss of its own lines is known exactly, also where that takes three failures.
        own = graph.lines_at[site]
        sites[site] = max(_MINUTES_A_YEAR * chance, minutes_all_down(own) if len(own) <= _FEW_LINES else 0)
    for first, second in risks.worst_pairs:
        failed = tuple(filter(None, (first.example, second.example)))
        down = tuple(sorted({*first.down, *second.down}))
        minutes = _MINUTES_A_YEAR * chances[failed[0]] * chances[failed[1]]
        doubles.append(Split(failed, down, graph.cut_off([down])[0], minutes))
    unavoidable = {thing: graph.lines_at.get(thing[1], []) if thing[0] == "node" else [] for thing in carried}
    partial = "The VPN is so large that only the likeliest double failures were tried."
    return Availability(
        lines=tuple(minutes_all_down([number]) for number in range(1, len(routes) + 1)),
        diversity_groups={name: minutes_all_down(lines) for name, lines in vpn.diversity_groups.items()},
        sites=sites,
        singles=_singles(graph, carried, unavoidable, chances),
        doubles=tuple(doubles),
        most_lines_down=max(len(down) - len(unavoidable[thing]) for thing, down in carried.items()),
        rates=rates,
        assumptions=rates.sentences(network, routes) + (() if risks.is_complete else (partial,)),
    )


def _singles(
    graph: "SiteGraph",
    carried: dict[Thing, tuple[int, ...]],
    unavoidable: dict[Thing, list[int]],
    chances: dict[Thing, float],
) -> tuple[Split, ...]:
    effects = zip(
        carried, graph.cut_off([*carried.values()]), graph.cut_off([*unavoidable.values()]), strict=True
    )
    splits = [
        Split((thing,), carried[thing], avoidable, _MINUTES_A_YEAR * chances[thing])
        for thing, sites, anyway in effects
        if (avoidable := tuple(sorted(set(sites).difference(anyway), key=sites.index)))
    ]
    return tuple(sorted(splits, key=lambda split: (-len(split.cut_off), -split.minutes)))
