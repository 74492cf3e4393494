"""Shares routes out among the demands of a repeated pair so that the fewest rules are broken.

Diversity groups and capacities tie the choices of different pairs together, so this is a small integer
program: one variable for each route and demand that it may belong to.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mcdpp.analysis.routing.sharing import things_touched
from mcdpp.check import route_faults
from mcdpp.model import Demand, Link, Network, Node, Promise, Route, Thing, Vpn

Choice = tuple[int, int]
"""The index of a route, and that of a demand."""
Row = tuple[dict[Choice, float], float]
"""One rule: it holds if the weights of the choices that are taken sum to no more than this."""

_SECONDS = 10.0


def turned(route: Route, demand: Demand) -> Route:
    return route if route.source == demand.source else route.reversed()


def reassigned(
    vpn: Vpn,
    routes: Sequence[Route],
    candidates: Sequence[Sequence[int]],
    places: list[int],
    network: Network | None,
    promise: Promise,
) -> list[int]:
    """For each route the index of its demand. It leaves `places` only where that mends something."""
    anonymous = [replace(demand, name="", diverse_from=()) for demand in vpn.demands]
    is_paired = any(demand.diverse_from for demand in vpn.demands)
    if not any(
        len(indices) > 1 and (is_paired or len({_essence(anonymous[i]) for i in indices}) > 1)
        for indices in candidates
    ):
        return places
    if network is None:
        network = _network_of(routes)
        anonymous = [replace(d, avoid_srlg=(), max_length=None, max_latency=None) for d in anonymous]
    choices = [(at, index) for at, indices in enumerate(candidates) for index in indices]
    rows = [
        *_own_rules(network, anonymous, routes, choices),
        *_diversity(network, vpn, routes, choices, promise),
        *_capacities(network, vpn, routes, choices),
    ]
    if not (broken := _broken(rows, places)):
        return places
    better = _fewest_broken(choices, rows, places)
    return better if _broken(rows, better) < broken else places


def _essence(demand: Demand) -> Demand:
    """The same for demands that differ only in their direction, and so can take each other's routes."""
    if demand.source < demand.target:
        return demand
    return replace(
        demand, source=demand.target, target=demand.source, via=demand.via[::-1], pinned=demand.pinned[::-1]
    )


def _network_of(routes: Sequence[Route]) -> Network:
    hops = {k: ends for route in routes for k, ends in zip(route.links, pairwise(route.nodes), strict=False)}
    nodes = dict.fromkeys(name for route in routes for name in route.nodes)
    return Network(
        tuple(map(Node, nodes)), tuple(Link(link_id, *ends, 0.0) for link_id, ends in hops.items())
    )


def _own_rules(
    network: Network, demands: Sequence[Demand], routes: Sequence[Route], choices: Sequence[Choice]
) -> Iterator[Row]:
    for at, index in choices:
        if (demand := demands[index]).has_rules:
            cost = math.fsum(network.require_link(link_id).cost for link_id in routes[at].links)
            route = replace(turned(routes[at], demand), cost=cost)
            yield from (({(at, index): 1.0}, 0.0) for _ in route_faults(network, Vpn((demand,)), [route]))


def _diversity(
    network: Network, vpn: Vpn, routes: Sequence[Route], choices: Sequence[Choice], promise: Promise
) -> Iterator[Row]:
    """The cap is left out, since it counts the same however the routes are shared out."""
    passed = [
        [t for t in things_touched(network, route) if t[0] in promise.kinds and t not in _ends(route)]
        for route in routes
    ]
    choices_of = defaultdict(list)
    for choice in choices:
        choices_of[choice[1] + 1].append(choice)
    for numbers in vpn.diversity_groups.values():
        sites = {end for number in numbers for end in _ends(vpn.demands[number - 1])}
        users: dict[Thing, dict[Choice, float]] = defaultdict(dict)
        for choice in (choice for number in numbers for choice in choices_of[number]):
            for thing in passed[choice[0]]:
                users[thing][choice] = 1.0
        for thing, weights in users.items():
            if len({at for at, _ in weights}) > (room := float(thing not in sites)):
                yield weights, room


def _capacities(
    network: Network, vpn: Vpn, routes: Sequence[Route], choices: Sequence[Choice]
) -> Iterator[Row]:
    users: dict[str, dict[Choice, float]] = defaultdict(dict)
    for at, index in choices:
        for link in map(network.require_link, routes[at].links):
            if link.capacity is not None and (bandwidth := vpn.demands[index].bandwidth):
                # As a share of the capacity; any share above 1 overfills the link alike.
                users[link.id][at, index] = min(2.0, bandwidth / link.capacity) if link.capacity else 2.0
    return ((weights, 1 + 1e-9) for weights in users.values())


def _ends(line: Route | Demand) -> tuple[Thing, Thing]:
    return ("node", line.source), ("node", line.target)


def _broken(rows: Sequence[Row], places: Sequence[int]) -> int:
    return sum(sum(w for (at, i), w in weights.items() if places[at] == i) > room for weights, room in rows)


def _fewest_broken(choices: Sequence[Choice], rows: Sequence[Row], places: list[int]) -> list[int]:
    """One broken rule weighs more than moving every route."""
    import highspy
    import numpy as np

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    highs.setOptionValue("time_limit", _SECONDS)
    highs.setOptionValue("mip_rel_gap", 0.0)
    costs = [*(float(places[at] != index) for at, index in choices), *[len(places) + 1.0] * len(rows)]
    count, column = len(costs), {choice: at for at, choice in enumerate(choices)}
    every = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, every, np.array(costs))
    highs.changeColsIntegrality(count, every, np.ones(count, dtype=np.uint8))

    def add_row(least: float, most: float, weights: dict[int, float]) -> None:
        highs.addRow(least, most, len(weights), np.array([*weights], np.int32), np.array([*weights.values()]))

    for side, least in ((0, 1.0), (1, 0.0)):  # Each route has one demand, and each demand one route at most.
        alike: dict[int, dict[int, float]] = defaultdict(dict)
        for choice in choices:
            alike[choice[side]][column[choice]] = 1.0
        for ones in alike.values():
            add_row(least, 1.0, ones)
    for excuse, (weights, room) in enumerate(rows, start=len(choices)):
        add_row(
            -math.inf, room, {column[c]: w for c, w in weights.items()} | {excuse: -sum(weights.values())}
        )
    highs.run()
    solution = highs.getSolution()
    taken = dict(choice for choice, value in zip(choices, solution.col_value, strict=False) if value > 0.5)
    is_whole = solution.value_valid and len(set(taken.values())) == len(places)
    return [taken[at] for at in range(len(places))] if is_whole else places
