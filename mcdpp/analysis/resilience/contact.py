"""The customer's question about a failure: are my sites still connected, over the VPN's own lines?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.price_of_diversity import shortest_or_given
from mcdpp.analysis.routing.sharing import demands_on
from mcdpp.model import Network, Route, Thing, Vpn
from mcdpp.model.lines import require_routes_of
from mcdpp.wording import counted, joined

_MOST_NAMED = 4


@dataclass(frozen=True, slots=True)
class Contact:
    """What is left after a failure, beside what would be left of shortest paths."""

    down: tuple[int, ...]
    cut_off: tuple[str, ...]
    """The sites that are no longer joined to more than half of those that they normally reach."""
    parts: tuple[tuple[str, ...], ...]
    """The sets of sites that still reach each other, the largest first."""
    down_if_shortest: tuple[int, ...]
    cut_off_if_shortest: tuple[str, ...]
    outcome: str
    """'All 10 sites stay connected, though 2 lines are down'."""
    outcome_if_shortest: str
    """'would cut off Kiel'."""

    @property
    def sentence(self) -> str:
        return f"{self.outcome}; on shortest paths this failure {self.outcome_if_shortest}."

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "sentence")


def contact_after(
    network: Network,
    vpn: Vpn,
    routes: Sequence[Route],
    failed: Iterable[Thing],
    shortest: Sequence[Route] | None = None,
) -> Contact:
    """All of `failed` fail together. Given the `shortest` paths, nothing is solved and no cost is used."""
    from mcdpp.analysis.resilience.site_graph import SiteGraph

    require_routes_of(vpn, routes)
    shortest = shortest_or_given(network, vpn, routes) if shortest is None else shortest
    failed, graph = list(failed), SiteGraph(vpn)
    ours, theirs = (
        tuple(sorted({number for thing in failed for number in carried.get(thing, ())}))
        for carried in (demands_on(network, routes), demands_on(network, shortest))
    )
    cut_off, cut_off_if_shortest = graph.cut_off([ours, theirs])
    parts = tuple(map(tuple, graph.parts(ours)))
    lines = (
        f"{counted(len(ours), 'line')} {'is' if len(ours) == 1 else 'are'} down"
        if ours
        else "no line is down"
    )
    their_parts = graph.parts(theirs)
    if cut_off_if_shortest and sorted(map(sorted, their_parts)) == sorted(map(sorted, parts)):
        instead = "would do the same"
    elif len(cut_off_if_shortest) == len(vpn.sites) and len(their_parts[0]) > 1:
        instead = f"would split the VPN into {len(their_parts):,} parts"
    elif cut_off_if_shortest:
        instead = f"would cut off {_sites(cut_off_if_shortest, len(vpn.sites))}"
    else:
        instead = (
            f"would take down {counted(len(theirs), 'line') if theirs else 'no line'} and cut off no site"
        )
    outcome = (
        f"{_state(len(vpn.sites), cut_off, parts)}, {'and' if cut_off or not ours else 'though'} {lines}"
    )
    return Contact(ours, cut_off, parts, theirs, cut_off_if_shortest, outcome, instead)


def _state(sites: int, cut_off: Sequence[str], parts: Sequence[Sequence[str]]) -> str:
    if not cut_off:
        return "Both sites stay connected" if sites == 2 else f"All {sites:,} sites stay connected"
    if len(cut_off) < sites:
        verb, others = "is" if len(cut_off) == 1 else "are", sites - len(cut_off)
        return f"{_sites(cut_off, sites)} {verb} cut off, the other {others:,} sites stay connected"
    if len(parts[0]) > 1:
        return f"The VPN falls into {len(parts):,} parts, the largest of them {joined(parts[0], _MOST_NAMED)}"
    return f"{joined(cut_off)} lose contact" if sites == 2 else "No site reaches another"


def _sites(names: Sequence[str], of: int) -> str:
    return "every site" if len(names) == of > 2 else joined(names, _MOST_NAMED)
