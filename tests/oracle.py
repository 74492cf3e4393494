"""Brute force, and random problems small enough for it. Shares no code with the solver or the checker."""

import itertools
import math
import random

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


def all_routes(network, vpn, disjoint):
    """Per demand: the cost of each simple path, and the things that it takes for itself; cheapest first."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(node.name for node in network.nodes)
    graph.add_edges_from((link.source, link.target, link, {}) for link in network.links)
    options = []
    for demand in vpn.demands:
        options.append([])
        for path in nx.all_simple_edge_paths(graph, demand.source, demand.target):
            inner = {("node", node) for _, node, _ in path[:-1]} if disjoint == "node" else set()
            if inner.isdisjoint(("node", site) for site in vpn.sites):
                taken = inner | {("link", link.id) for *_, link in path}
                options[-1].append((sum(link.cost for *_, link in path), taken))
        options[-1].sort(key=lambda option: option[0])
    return options


def cheapest_cost(network, vpn, disjoint):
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

    return search(all_routes(network, vpn, disjoint), 0.0, math.inf)
