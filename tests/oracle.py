"""Brute force, and random problems small enough for it. Shares no code with the solver or the checker."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx

from mcdpp import Demand, Link, Network, Node, Vpn

COSTS = {
    "whole": lambda chance: chance.randint(1, 20),
    "unit": lambda chance: 1,
    "often free": lambda chance: chance.choice([0, 0, 1, 3]),
    "cents": lambda chance: chance.randint(0, 500) / 100,
    "fractional": lambda chance: chance.random(),
    "tiny": lambda chance: chance.random() * 1e-9,
    "prohibitive": lambda chance: chance.choice([1, 2, 3, 5, 10**9 + chance.randint(0, 3)]),
}


def network_of(*links):
    """Links as (source, target, cost), with the ids L1, L2 and so on."""
    names = dict.fromkeys(str(end) for link in links for end in link[:2])
    made = [Link(f"L{number}", str(a), str(b), *rest) for number, (a, b, *rest) in enumerate(links, start=1)]
    return Network([Node(name) for name in names], made)


def vpn_of(*pairs):
    return Vpn([Demand(str(source), str(target)) for source, target in pairs])


def random_problem(seed):
    """A multigraph with repeated demands, or a small grid whose demands tend to cross."""
    chance = random.Random(seed)
    if seed % 2:
        nodes = range(chance.randint(3, 8))
        pairs = [*itertools.pairwise(nodes), *(chance.sample(nodes, 2) for _ in range(chance.randint(3, 10)))]
        demands = [chance.sample(nodes, 2) for _ in range(chance.randint(1, 3))]
        demands += chance.sample(demands, chance.randint(0, 1))
    else:
        nodes = range(12)
        pairs = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 4)).edges)
        pairs += [chance.sample(nodes, 2) for _ in range(chance.randint(1, 3))]
        demands = [chance.sample(nodes, 2) for _ in range(chance.randint(2, 5))]
    cost = COSTS[chance.choice(sorted(COSTS))]
    return network_of(*((*pair, cost(chance)) for pair in pairs)), vpn_of(*demands)


def mid_sized_problem(seed):
    """30 to 80 nodes near each other, with enough long demands to make them compete."""
    chance = random.Random(seed)
    points = [(chance.random(), chance.random()) for _ in range(chance.randint(30, 80))]
    nodes, degree = range(len(points)), chance.randint(4, 6)
    pairs = {
        (min(node, near), max(node, near))
        for node in nodes
        for near in sorted(nodes, key=lambda other: math.dist(points[node], points[other]))[1 : degree + 1]
    }
    cost = COSTS[chance.choice(["whole", "unit", "often free", "cents", "fractional"])]
    sites = chance.sample(nodes, chance.randint(6, 14))
    demands = [chance.sample(sites, 2) for _ in range(chance.randint(4, 9))]
    return network_of(*((*pair, cost(chance)) for pair in sorted(pairs))), vpn_of(*demands)


def with_groups_and_rules(network, vpn, seed):
    """Adds lengths, overlapping risk groups, things out of service, and every kind of rule."""
    chance = random.Random(seed)

    def some(items, probability):
        return tuple(item for item in items if chance.random() < probability)

    links = [
        replace(
            link,
            length=chance.randint(0, 9) / 10,
            risk_groups=some("PQRS", 0.12),
            in_service=chance.random() > 0.03,
        )
        for link in network.links
    ]
    network = Network([replace(node, in_service=chance.random() > 0.02) for node in network.nodes], links)
    demands = []
    for demand in vpn.demands[:3]:
        paths = [[link.id for *_, link in path] for path in simple_paths(network, demand)]
        rules = {
            "avoid_nodes": some(
                (name for name in network.node_by_name if name not in (demand.source, demand.target)), 0.2
            ),
            "avoid_links": some(network.link_by_id, 0.15),
            "max_hops": chance.randint(2, 5),
            "max_length": chance.randint(5, 25) / 10,
            "pinned": chance.choice(sorted(paths, key=len)[:3]),
        }
        demands.append(replace(demand, **{rule: rules[rule] for rule in some(rules, 0.2)}))
    return network, Vpn(demands)


def simple_paths(network, demand):
    graph = nx.MultiGraph()
    graph.add_nodes_from(network.node_by_name)
    graph.add_edges_from((link.source, link.target, link, {}) for link in network.links)
    return nx.all_simple_edge_paths(graph, demand.source, demand.target)


def is_allowed(network, demand, path):
    nodes, links = [demand.source, *(node for _, node, _ in path)], [link for *_, link in path]
    return (
        all(link.in_service and link.id not in demand.avoid_links for link in links)
        and all(network.node_by_name[node].in_service and node not in demand.avoid_nodes for node in nodes)
        and (demand.max_hops is None or len(links) <= demand.max_hops)
        and (demand.max_length is None or round(sum(link.length for link in links), 9) <= demand.max_length)
        and demand.pinned in ((), tuple(link.id for link in links))
    )


def things_taken(inner_nodes, links, disjoint, srlg):
    taken = {("link", link.id) for link in links}
    taken |= {("node", node) for node in inner_nodes if disjoint == "node"}
    return taken | {("group", group) for link in links for group in link.risk_groups if srlg}


def all_routes(network, vpn, disjoint, srlg):
    """Per demand: the cost of each allowed path, and the things that it takes; cheapest first."""
    options = []
    for demand in vpn.demands:
        options.append([])
        for path in simple_paths(network, demand):
            if is_allowed(network, demand, path):
                links, inner_nodes = [link for *_, link in path], [node for _, node, _ in path[:-1]]
                taken = things_taken(inner_nodes, links, disjoint, srlg)
                options[-1].append((sum(link.cost for link in links), taken))
        options[-1].sort(key=lambda option: option[0])
    return options


def least_sharing(network, vpn, disjoint, srlg):
    """The fewest extra uses, and the least cost with those; None if a demand has no path at all."""

    def search(options, taken, excess, cost, best):
        if (excess, cost) >= best:
            return best
        if not options:
            return excess, cost
        for extra, things in options[0]:
            best = search(options[1:], taken | things, excess + len(taken & things), cost + extra, best)
        return best

    options = all_routes(network, vpn, disjoint, srlg)
    return (
        search(options, {("node", site) for site in vpn.sites}, 0, 0.0, (math.inf, 0))
        if all(options)
        else None
    )


def cheapest_cost(network, vpn, disjoint, srlg=False):
    """The optimum, or infinity if there is no routing."""

    def search(options, cost, best):
        if not options:
            return min(cost, best)
        first, *rest = sorted(options, key=len)
        for extra, taken in first:
            if cost + extra < best:
                left = [[option for option in others if taken.isdisjoint(option[1])] for others in rest]
                best = search(left, cost + extra, best)
        return best

    sites = {("node", site) for site in vpn.sites}
    options = all_routes(network, vpn, disjoint, srlg)
    return search(
        [[option for option in own if sites.isdisjoint(option[1])] for own in options], 0.0, math.inf
    )
