"""The rules of a routing: paths, what each demand asks for, capacities, and what lines may share."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from mcdpp.check.distances import separation_faults
from mcdpp.model import Demand, Network, Promise, Route, Vpn

_SLACK = 1 + 1e-9
"""Lets 0.1 + 0.2 fit a limit of 0.3."""


def routing_faults(network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise) -> list[str]:
    """Every way in which `routes` breaks the rules, one sentence each; empty if it is valid."""
    if len(routes) != len(vpn.demands):
        return [f"There are {len(routes)} routes for {len(vpn.demands)} demands."]
    faults = route_faults(network, vpn, routes)
    numbered, groups = dict(enumerate(routes, start=1)), _diversity_groups(vpn)
    for reason, numbers in groups:
        members = {number: numbered[number] for number in numbers}
        faults += (f"{finding}, {reason}." for finding in _crowding(network, members, 1, promise))
    if promise.at_most or not groups:
        reason = f", but one failure may take down only {promise.at_most}" if promise.at_most else ""
        faults += (
            f"{finding}{reason}." for finding in _crowding(network, numbered, promise.at_most or 1, promise)
        )
    if promise.separation and all(link in network.link_by_id for route in routes for link in route.links):
        faults += separation_faults(network, routes, diverse_sets(vpn, promise), promise)
    return faults


def diverse_sets(vpn: Vpn, promise: Promise) -> list[set[int]]:
    """The numbers of the lines that are to be diverse from each other."""
    if groups := _diversity_groups(vpn):
        return [numbers for _, numbers in groups]
    return [set(range(1, len(vpn.demands) + 1))] if promise.at_most in (None, 1) else []


def route_faults(network: Network, vpn: Vpn, routes: Sequence[Route]) -> list[str]:
    """What no promise allows: a route that is wrong in itself, or a link loaded beyond its capacity."""
    faults = [
        f"Route {vpn.label(number)} {fault}."
        for number, (demand, route) in enumerate(zip(vpn.demands, routes, strict=True), start=1)
        for fault in _path_faults(network, demand, route)
    ]
    pairs = enumerate(zip(vpn.demands, routes, strict=True), start=1)
    for link_id, users in _users(
        {n: route.links for n, (demand, route) in pairs if demand.bandwidth}
    ).items():
        link = network.link_by_id.get(link_id)
        load = math.fsum(vpn.demands[number - 1].bandwidth or 0 for number in users)
        if link and link.capacity is not None and load > link.capacity * _SLACK:
            faults.append(
                f"Link '{link_id}' carries {load:g} Mbit/s of routes {_listed(users)}, "
                f"but its capacity is {link.capacity:g}."
            )
    return faults


def _diversity_groups(vpn: Vpn) -> list[tuple[str, set[int]]]:
    """Each group's demands, after the words for why they may not share."""
    if not any(demand.diversity_group or demand.diverse_from for demand in vpn.demands):
        return []
    demands = dict(enumerate(vpn.demands, start=1))
    named = _users({number: demand.diversity_group for number, demand in demands.items()})
    number_of = {demand.name: number for number, demand in demands.items()}
    pairs = {
        frozenset((n, number_of[name])): None for n, demand in demands.items() for name in demand.diverse_from
    }
    return [
        *((f"which are in diversity group '{name}'", numbers) for name, numbers in named.items()),
        *(("which are to be diverse from each other", set(pair)) for pair in pairs),
    ]


def _crowding(network: Network, routes: Mapping[int, Route], most: int, promise: Promise) -> Iterator[str]:
    """Where one failure would take down more than `most` of these routes."""
    for link, users in _overused({number: route.links for number, route in routes.items()}, most):
        yield f"Link '{link}' carries routes {_listed(users)}"
    if promise.disjoint == "node":
        passed = set[str]().union(*[route.nodes[1:-1] for route in routes.values()])
        on_routes = {number: passed.intersection(route.nodes) for number, route in routes.items()}
        for node, users in sorted(_overused(on_routes, most)):
            yield f"Node '{node}' lies on routes {_listed(users)}"
    if promise.srlg:
        for group, users in _overused({n: _touched(network, route) for n, route in routes.items()}, most):
            yield f"Risk group '{group}' is touched by routes {_listed(users)}"


def _overused(items_by_number: Mapping[int, Collection[str]], most: int) -> list[tuple[str, set[int]]]:
    lists = items_by_number.values()
    if len(set[str]().union(*lists)) == sum(map(len, lists)):
        return []
    return [(item, users) for item, users in _users(items_by_number).items() if len(users) > most]


def _touched(network: Network, route: Route) -> list[str]:
    parts = [*map(network.link_by_id.get, route.links), *map(network.node_by_name.get, route.nodes[1:-1])]
    return [group for part in parts if part for group in part.risk_groups]


def _path_faults(network: Network, demand: Demand, route: Route) -> Iterator[str]:
    ends = (demand.source, demand.target)
    if len(route.nodes) != len(route.links) + 1:
        yield f"has {len(route.nodes)} nodes for {len(route.links)} links"
        return
    if (route.source, route.target) != ends or (route.nodes[0], route.nodes[-1]) != ends:
        yield f"does not run from '{demand.source}' to '{demand.target}'"
    if len(set(route.nodes)) < len(route.nodes):
        yield "visits a node twice"
    costs, links, nodes = [], network.link_by_id, network.node_by_name
    for link_id, here, there in zip(route.links, route.nodes, route.nodes[1:], strict=False):
        link = links.get(link_id)
        if link is None or not (
            link.target == there if link.source == here else link.source == there and link.target == here
        ):
            yield f"goes from '{here}' to '{there}' by '{link_id}', which is no link between them"
            return
        if not (link.in_service and nodes[here].in_service and nodes[there].in_service):
            yield f"takes '{link_id}' from '{here}' to '{there}', though one of these is out of service"
        costs.append(link.cost)
    if demand.has_rules:
        yield from _rule_faults(network, demand, route)
    if not math.isclose(route.cost, math.fsum(costs), rel_tol=1e-9):
        yield f"states the cost {route.cost}, but its links cost {math.fsum(costs)}"


def _rule_faults(network: Network, demand: Demand, route: Route) -> Iterator[str]:
    for kind, taken, avoided in (
        ("node", route.nodes, demand.avoid_nodes),
        ("link", route.links, demand.avoid_links),
        ("risk group", _touched(network, route) if demand.avoid_srlg else (), demand.avoid_srlg),
    ):
        for name in sorted(set(taken) & set(avoided)):
            yield f"takes {kind} '{name}', which it must avoid"
    if tuple(node for node in route.nodes if node in demand.via) != demand.via:
        yield "does not go via " + ", then ".join(f"'{name}'" for name in demand.via)
    if demand.max_hops is not None and len(route.links) > demand.max_hops:
        yield f"has {len(route.links)} hops, but may have {demand.max_hops}"
    for what, limit, measure in (
        ("length", demand.max_length, network.length_of),
        ("latency", demand.max_latency, network.latency_of),
    ):
        if limit is not None:
            parts = [measure(network.link_by_id[link_id]) for link_id in route.links]
            if None in parts:
                yield f"has a limit on {what}, but takes '{route.links[parts.index(None)]}', which has none"
            if (total := math.fsum(filter(None, parts))) > limit * _SLACK:
                yield f"has the {what} {total:g}, but may have {limit:g}"
    if demand.pinned and tuple(route.links) != demand.pinned:
        yield "is not the route that was pinned"


def _users(items_by_number: Mapping[int, Iterable[str]]) -> dict[str, set[int]]:
    users: dict[str, set[int]] = defaultdict(set)
    for number, items in items_by_number.items():
        for item in items:
            users[item].add(number)
    return users


def _listed(numbers: set[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))
