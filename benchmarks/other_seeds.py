"""Other VPNs of the same size as the listed ones, so that nothing is tuned to those."""

import contextlib
import random
from itertools import pairwise

import networkx as nx

from mcdpp import Demand, Network, Vpn

_NEIGHBOURS, _TRIES = 6, 30


def like(network: Network, vpn: Vpn, chance: random.Random) -> Vpn:
    """As many sites and demands, between near sites. Routing them one by one shows that it can be done."""
    graph = nx.Graph()
    graph.add_weighted_edges_from((link.source, link.target, link.cost) for link in network.links)
    best: list[Demand] = []
    for _ in range(_TRIES):
        sites = chance.sample([node for node, degree in graph.degree if degree > 2], len(vpn.sites))
        best = max(best, _routable(graph, sites, len(vpn.demands), chance), key=len)
        if len(best) == len(vpn.demands):
            break
    return Vpn(tuple(best))


def between_any(network: Network, count: int, chance: random.Random) -> Vpn:
    """Whether or not they can be routed."""
    names = list(network.node_by_name)
    pairs = [chance.sample(names, 2) for _ in range(count)]
    return Vpn(tuple(Demand(source, target) for source, target in pairs))


def _routable(graph: nx.Graph, sites: list[str], count: int, chance: random.Random) -> list[Demand]:
    pairs, free, demands = set(), graph.copy(), list[Demand]()
    for site in sites:
        distance = nx.single_source_dijkstra_path_length(graph, site)
        near = sorted(distance.keys() & sites, key=lambda other: (distance[other], other))
        pairs |= {tuple(sorted((site, other))) for other in near[1 : _NEIGHBOURS + 1]}
    for source, target in chance.sample(sorted(pairs), len(pairs)):
        open_part = nx.restricted_view(free, set(sites) - {source, target}, [])
        with contextlib.suppress(nx.NetworkXNoPath):
            path = nx.shortest_path(open_part, source, target, weight="weight")
            free.remove_edges_from(pairwise(path))
            free.remove_nodes_from(path[1:-1])
            demands.append(Demand(source, target))
        if len(demands) == count:
            break
    return demands
