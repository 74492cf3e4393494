"""Checks a routing against the rules. It works on names and shares no code with the solver, on purpose."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from mcdpp.model import Demand, Network, Promise, Route, Vpn


def routing_faults(network: Network, vpn: Vpn, routes: Sequence[Route], promise: Promise) -> list[str]:
    """Every way in which `routes` breaks the rules, one sentence each; empty if it is valid."""
    if len(routes) != len(vpn.demands):
        return [f"There are {len(routes)} routes for {len(vpn.demands)} demands."]
    faults = route_faults(network, vpn, routes)
    for link, users in _users([route.links for route in routes]).items():
        if len(users) > 1:
            faults.append(f"Link '{link}' carries routes {_listed(users)}.")
    if promise.disjoint == "node":
        inner_nodes = {node for route in routes for node in route.nodes[1:-1]}
        for node, users in _users([route.nodes for route in routes]).items():
            if len(users) > 1 and node in inner_nodes:
                faults.append(f"Node '{node}' lies on routes {_listed(users)}.")
    if promise.srlg:
        known = [[network.link_by_id.get(link_id) for link_id in route.links] for route in routes]
        touched = [tuple(group for link in links if link for group in link.risk_groups) for links in known]
        for group, users in _users(touched).items():
            if len(users) > 1:
                faults.append(f"Risk group '{group}' is touched by routes {_listed(users)}.")
    return faults


def route_faults(network: Network, vpn: Vpn, routes: Sequence[Route]) -> list[str]:
    """What is wrong with each route in itself, whatever it shares with the others."""
    return [
        f"Route {number} {fault}."
        for number, (demand, route) in enumerate(zip(vpn.demands, routes, strict=True), start=1)
        for fault in _path_faults(network, demand, route)
    ]


def _path_faults(network: Network, demand: Demand, route: Route) -> Iterator[str]:
    ends = (demand.source, demand.target)
    if len(route.nodes) != len(route.links) + 1:
        yield f"has {len(route.nodes)} nodes for {len(route.links)} links"
        return
    if (route.source, route.target) != ends or (route.nodes[0], route.nodes[-1]) != ends:
        yield f"does not run from '{demand.source}' to '{demand.target}'"
    if len(set(route.nodes)) < len(route.nodes):
        yield "visits a node twice"
    costs = []
    for link_id, here, there in zip(route.links, route.nodes, route.nodes[1:], strict=False):
        link = network.link_by_id.get(link_id)
        if link is None or (link.source, link.target) not in ((here, there), (there, here)):
            yield f"goes from '{here}' to '{there}' by '{link_id}', which is no link between them"
            return
        if not (
            link.in_service
            and network.node_by_name[here].in_service
            and network.node_by_name[there].in_service
        ):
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
    ):
        for name in sorted(set(taken) & set(avoided)):
            yield f"takes {kind} '{name}', which it must avoid"
    if demand.max_hops is not None and len(route.links) > demand.max_hops:
        yield f"has {len(route.links)} hops, but may have {demand.max_hops}"
    if demand.max_length is not None:
        lengths = [network.length_of(network.link_by_id[link_id]) for link_id in route.links]
        if None in lengths:
            yield f"has a limit on length, but takes '{route.links[lengths.index(None)]}', which has none"
        if (length := math.fsum(filter(None, lengths))) > demand.max_length * (1 + 1e-9):
            yield f"has the length {length:g}, but may have {demand.max_length:g}"
    if demand.pinned and tuple(route.links) != demand.pinned:
        yield "is not the route that was pinned"


def _users(items_per_route: list[tuple[str, ...]]) -> dict[str, set[int]]:
    users: dict[str, set[int]] = defaultdict(set)
    for number, items in enumerate(items_per_route, start=1):
        for item in items:
            users[item].add(number)
    return users


def _listed(numbers: set[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))
