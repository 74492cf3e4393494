"""Small problems with rules, risk groups and outages, and a brute force that knows none of our code."""

import itertools
import random
from dataclasses import replace

import networkx as nx

from mcdpp import Link, Network, Node, Vpn
from mcdpp.samples import list_samples
from tests.oracle import network_of, random_problem

DIAMONDS = network_of(*((a, b, 1) for a, b in ("SA", "SB", "AM", "BM", "MC", "MD", "CT", "DT")))
BRIDGE = network_of(*((a, b, 1) for a, b in ("AB", "BC", "CA", "CD", "DE", "EF", "FD")))
RING = network_of(*((a, b, 1) for a, b in ("AB", "BC", "CD", "DE", "EA")))


def sample(key):
    return next(sample for sample in list_samples() if sample.key == key).load()


def grid(side):
    pairs = nx.grid_2d_graph(side, side).edges
    return network_of(*((f"{a}/{b}", f"{c}/{d}", 1) for (a, b), (c, d) in pairs))


def varied_problem(seed):
    """The network, the VPN, the mode, and whether risk groups count."""
    network, vpn = random_problem(seed)
    chance = random.Random(-seed)
    links = [
        Link(
            k.id,
            k.source,
            k.target,
            chance.randint(1, 9),
            1,
            chance.sample("GHIJ", chance.choice([0, 0, 1, 2])),
        )
        for k in network.links
    ]
    nodes = [Node(node.name, in_service=chance.random() > 0.01) for node in network.nodes]
    network = Network(nodes, [replace(link, in_service=chance.random() > 0.04) for link in links])
    demands = []
    for demand in vpn.demands:
        others = [node.name for node in nodes if node.name not in (demand.source, demand.target)]
        ways = paths(network, demand)
        rules = [
            {"avoid_nodes": [chance.choice(others)]},
            {"avoid_links": [chance.choice(links).id]},
            {"max_hops": chance.randint(1, 4)},
            {"max_length": chance.randint(2, 4)},
            {"pinned": [link.id for link in chance.choice(ways)[1]] if ways else []},
        ]
        demands.append(replace(demand, **chance.choice(rules)) if chance.random() < 0.25 else demand)
    return network, Vpn(demands), chance.choice(["edge", "node"]), chance.random() < 0.4


def working_graph(network):
    graph = nx.MultiGraph()
    graph.add_nodes_from(node.name for node in network.nodes)
    dead = {node.name for node in network.nodes if not node.in_service}
    for link in network.links:
        if link.in_service and dead.isdisjoint((link.source, link.target)):
            graph.add_edge(link.source, link.target, key=link)
    return graph


def paths(network, demand):
    """The inner nodes and the links of every path that keeps the demand's rules. All lengths are 1."""
    found = []
    for path in nx.all_simple_edge_paths(working_graph(network), demand.source, demand.target):
        inner, links = {node for _, node, _ in path[:-1]}, [link for *_, link in path]
        ids = tuple(link.id for link in links)
        if (
            inner.isdisjoint(demand.avoid_nodes)
            and set(ids).isdisjoint(demand.avoid_links)
            and len(ids) <= min(demand.max_hops or 99, demand.max_length or 99)
            and demand.pinned in ((), ids)
        ):
            found.append((inner, links))
    return found


def can_route(network, demands, disjoint, srlg):
    sites = {end for demand in demands for end in (demand.source, demand.target)}

    def options(demand):
        for inner, links in paths(network, demand):
            if disjoint == "edge" or inner.isdisjoint(sites):
                groups = itertools.chain.from_iterable(link.risk_groups for link in links)
                yield {*links, *(inner if disjoint == "node" else ()), *(groups if srlg else ())}

    def search(lists):
        if not lists:
            return True
        first, *rest = sorted(lists, key=len)
        return any(search([[o for o in other if o.isdisjoint(taken)] for other in rest]) for taken in first)

    return search([list(options(demand)) for demand in demands])


def local_cluster(folder):
    """A Dask cluster on loopback."""
    from distributed import LocalCluster

    return LocalCluster(
        host="127.0.0.1",
        n_workers=1,
        threads_per_worker=2,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder),
    )
