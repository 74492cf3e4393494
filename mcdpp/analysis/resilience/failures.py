"""What a failure takes down, and the table of all single failures beside shortest paths."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.price_of_diversity import shortest_or_given
from mcdpp.analysis.routing.sharing import demands_on, find_shared, sites_of, tally
from mcdpp.geo.cut import cut_at
from mcdpp.model import InputError, Kind, Network, Promise, Route, Thing, Vpn
from mcdpp.wording import counted

_ONE_LINE = "more than one line"
_EVERY_KIND = Promise().widest


@dataclass(frozen=True, slots=True)
class Failure:
    kind: Kind
    name: str
    down: tuple[int, ...]
    """The demands that it takes down."""
    down_if_shortest: tuple[int, ...]
    """Those that it would take down on shortest paths."""
    too_many: bool = False
    """More go down than a diversity group or the cap allows, whether or not the promise covers this kind."""
    too_many_if_shortest: bool = False
    cut_off: tuple[str, ...] = ()
    """The sites that are then no longer joined to more than half of those that they normally reach."""
    cut_off_if_shortest: tuple[str, ...] = ()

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
    promise: Promise = _EVERY_KIND
    limit: str = _ONE_LINE
    """What is too many, in words."""

    @property
    def breaches(self) -> tuple[Failure, ...]:
        """Where the promise does not hold. A site counts only for diversity groups that end elsewhere."""
        return tuple(f for f in self._every if f.too_many and f.kind in self.promise.kinds)

    @property
    def left_open(self) -> tuple[Failure, ...]:
        """What takes down too many, but is of a kind that the promise does not cover."""
        return tuple(f for f in self._every if f.too_many and f.kind not in self.promise.kinds)

    @property
    def breaches_if_shortest(self) -> tuple[Failure, ...]:
        return tuple(f for f in self._every if f.too_many_if_shortest and f.kind in self.promise.kinds)

    @property
    def _every(self) -> tuple[Failure, ...]:
        return self.failures + self.site_failures

    def worst(self, kind: Kind | None = None) -> tuple[int, int]:
        """The most lines that one failure takes down: with this routing, and with shortest paths."""
        failures = [failure for failure in self.failures if kind in (None, failure.kind)]
        return (
            max((len(failure.down) for failure in failures), default=0),
            max((len(failure.down_if_shortest) for failure in failures), default=0),
        )

    @property
    def summary(self) -> str:
        def finding(failures: Sequence[Failure], worst: int) -> str:
            if not failures:
                return f"no single failure takes down {self.limit}"
            things = tally([failure.kind for failure in failures])
            lines = self.limit if self.limit != _ONE_LINE else f"{'up to ' * (worst > 2)}{worst} lines"
            return f"{things} can {'each ' if len(failures) > 1 else ''}take down {lines}"

        (worst, worst_if_shortest), allowed = self.worst(), ""
        if self.left_open:
            lead = "That is no breach" if not self.breaches else "Not all of these are breaches"
            allowed = f" {lead}: the promise covers only the failure of a {self.promise.covered}."
        theirs = [failure for failure in self._every if failure.too_many_if_shortest]
        return (
            f"Sites aside, {finding(self.breaches + self.left_open, worst)}.{allowed} "
            f"With shortest paths, {finding(theirs, worst_if_shortest)}."
        )

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, "breaches", "summary")


def demands_down(
    network: Network,
    routes: Sequence[Route],
    *,
    links: Iterable[str] = (),
    nodes: Iterable[str] = (),
    groups: Iterable[str] = (),
    cuts: Iterable[tuple[float, float, float]] = (),
) -> tuple[int, ...]:
    """The demands that go down when all of these fail. A cut is a longitude, a latitude and metres."""
    failed, carried = things_named(network, links, nodes, groups, cuts), demands_on(network, routes)
    return tuple(sorted({number for thing in failed for number in carried.get(thing, ())}))


def things_named(
    network: Network,
    links: Iterable[str],
    nodes: Iterable[str],
    risk_groups: Iterable[str],
    cuts: Iterable[tuple[float, float, float]] = (),
) -> list[Thing]:
    """Raises `InputError` for what is not in the network."""
    for place in cuts:
        if not isinstance(place, Sequence) or len(place) != 3:
            raise InputError(f"A cut is a longitude, a latitude and a radius in metres, not {place!r}.")
        cut = cut_at(network, *place)
        links, nodes = (*links, *cut.links), (*nodes, *cut.nodes)
    things: list[Thing] = [("link", network.require_link(link_id).id) for link_id in links]
    things += [("node", network.require_node(name).name) for name in nodes]
    return things + [("group", network.require_risk_group(name)) for name in risk_groups]


def single_failures(
    network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise = _EVERY_KIND
) -> Resilience:
    """Fail each link, node and risk group in turn. `routes` need not keep `promise`."""
    from mcdpp.analysis.resilience.site_graph import SiteGraph

    shortest = shortest_or_given(network, vpn, routes)
    ours, theirs = demands_on(network, routes), demands_on(network, shortest)
    crowded, crowded_if_shortest = (_crowded(network, vpn, each, promise) for each in (routes, shortest))
    downs = {thing: (ours.get(thing, ()), theirs.get(thing, ())) for thing in ours | theirs}
    states = list({down for both in downs.values() for down in both})
    lost = dict(zip(states, SiteGraph(vpn).cut_off(states), strict=True))
    every = sorted(
        (
            Failure(
                *thing, down, other, thing in crowded, thing in crowded_if_shortest, lost[down], lost[other]
            )
            for thing, (down, other) in downs.items()
        ),
        key=lambda f: (not f.too_many, -len(f.down), -len(f.down_if_shortest), get_args(Kind).index(f.kind)),
    )
    sites = {("node", site) for site in sites_of(routes)}
    return Resilience(
        tuple(failure for failure in every if (failure.kind, failure.name) not in sites),
        tuple(failure for failure in every if (failure.kind, failure.name) in sites),
        len(network.links) + len(network.nodes) + len(network.risk_groups) - len(every),
        promise,
        _limit(vpn, promise),
    )


def _crowded(network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise) -> set[Thing]:
    """What too many lines of one set have in common, that set's own sites aside."""
    return {
        (item.kind, item.name)
        for item in find_shared(network, vpn, routes, promise.widest)
        if item.kind != "node" or item.name not in sites_of([routes[number - 1] for number in item.demands])
    }


def _limit(vpn: Vpn, promise: Promise) -> str:
    cap = promise.cap(vpn)
    in_all = _ONE_LINE if cap == 1 else f"more than {counted(cap or 0, 'line')}"
    if not vpn.diversity_groups:
        return in_all
    return f"{_ONE_LINE} of a diversity group" + (f" or {in_all} in all" if cap else "")
