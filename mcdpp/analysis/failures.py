"""What a failure takes down, and the table of all single failures beside plain shortest-path routing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.price_of_diversity import require_routes_of, shortest_paths
from mcdpp.analysis.sharing import demands_on, sites_of, tally
from mcdpp.model import InputError, Kind, Network, Route, Thing, Vpn
from mcdpp.model.errors import suggest


@dataclass(frozen=True, slots=True)
class Failure:
    kind: Kind
    name: str
    down: tuple[int, ...]
    """The demands that it takes down."""
    down_if_shortest: tuple[int, ...]
    """Those that it would take down if every demand had its cheapest route."""

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class Resilience:
    """Every single failure, of whatever kind the routing was solved for; the worst first."""

    failures: tuple[Failure, ...]
    """Links, risk groups, and nodes that are not sites, if either routing touches them."""
    site_failures: tuple[Failure, ...]
    """Apart, since no routing saves the lines that end at a failed site."""
    harmless: int
    """The number of other links, nodes and risk groups: their failure takes down nothing."""

    @property
    def breaches(self) -> tuple[Failure, ...]:
        """Where the promise does not hold that one failure takes down at most one line."""
        return tuple(failure for failure in self.failures if len(failure.down) > 1)

    @property
    def breaches_if_shortest(self) -> tuple[Failure, ...]:
        return tuple(failure for failure in self.failures if len(failure.down_if_shortest) > 1)

    def worst(self, kind: Kind | None = None) -> tuple[int, int]:
        """The most lines that one failure takes down: with this routing, and with shortest paths."""
        failures = [failure for failure in self.failures if kind in (None, failure.kind)]
        return (
            max((len(failure.down) for failure in failures), default=0),
            max((len(failure.down_if_shortest) for failure in failures), default=0),
        )

    @property
    def summary(self) -> str:
        def finding(breaches: Sequence[Failure], worst: int) -> str:
            if not breaches:
                return "no single failure takes down more than one line"
            things = tally([failure.kind for failure in breaches])
            lines = "2 lines" if worst == 2 else f"up to {worst} lines"
            return f"{things} can {'each ' if len(breaches) > 1 else ''}take down {lines}"

        worst, worst_if_shortest = self.worst()
        return (
            f"Sites aside, {finding(self.breaches, worst)}. "
            f"With plain shortest paths, {finding(self.breaches_if_shortest, worst_if_shortest)}."
        )

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "summary")


def demands_down(
    network: Network,
    routes: Sequence[Route],
    *,
    links: Iterable[str] = (),
    nodes: Iterable[str] = (),
    groups: Iterable[str] = (),
) -> tuple[int, ...]:
    """The demands that go down when all of these fail."""
    failed: list[Thing] = [("link", network.require_link(link_id).id) for link_id in links]
    failed += [("node", network.require_node(name).name) for name in nodes]
    known = _groups(network)
    for group in groups:
        if group not in known:
            raise InputError(
                f"'{group[:200]}' is not a risk group of the network.{suggest(group[:200], known)}"
            )
        failed.append(("group", group))
    carried = demands_on(network, routes)
    return tuple(sorted({number for thing in failed for number in carried.get(thing, ())}))


def single_failures(network: Network, vpn: Vpn, routes: Sequence[Route]) -> Resilience:
    """Fail each link, node and risk group in turn. `routes` need not be disjoint."""
    require_routes_of(vpn, routes)
    # A route in use today may be the only one, and break a rule.
    shortest = [alone or route for alone, route in zip(shortest_paths(network, vpn), routes, strict=True)]
    ours, theirs = demands_on(network, routes), demands_on(network, shortest)
    every = sorted(
        (Failure(*thing, ours.get(thing, ()), theirs.get(thing, ())) for thing in ours | theirs),
        key=lambda f: (-len(f.down), -len(f.down_if_shortest), get_args(Kind).index(f.kind)),
    )
    sites = {("node", site) for site in sites_of(routes)}
    return Resilience(
        tuple(failure for failure in every if (failure.kind, failure.name) not in sites),
        tuple(failure for failure in every if (failure.kind, failure.name) in sites),
        len(network.links) + len(network.nodes) + len(_groups(network)) - len(every),
    )


def _groups(network: Network) -> set[str]:
    return {group for link in network.links for group in link.risk_groups}
