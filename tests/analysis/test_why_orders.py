"""Explanations under diversity groups, a cap, bandwidth and the rules of a demand, against brute force."""

import math
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import mcdpp
from mcdpp import Demand, Link, Network, Node, Vpn
from tests.analysis.support import BRIDGE, DIAMONDS, RING, grid, working_graph
from tests.oracle import network_of
from tests.order_oracle import best_routing, random_order


def has_routing(network, vpn, numbers, promise):
    return best_routing(network, vpn.part(numbers), **promise)[1] < math.inf


def verify_counting(network, vpn, promise, found):
    """Every demand is in the named set and must cross, and the set has too little room there."""
    (members,) = [vpn.diversity_groups[name] for name in found.diversity_groups] or [
        range(1, len(vpn.demands) + 1)
    ]
    assert found.diversity_groups or found.at_most == promise["at_most"]
    assert found.diversity_groups or found.at_most or not vpn.diversity_groups
    assert set(found.demands) <= set(members)
    cap, nodes = found.at_most or 1, found.nodes if found.kind == "cut" else ()
    assert (promise["disjoint"] == "node" or not nodes) and (promise["srlg"] or not found.groups)
    ends = Counter(end for n in members for end in (vpn.demands[n - 1].source, vpn.demands[n - 1].target))
    room = cap * len(found.links + found.groups) + sum(max(0, cap - ends[name]) for name in nodes)
    assert len(found.demands) > room
    closed = {*nodes, *(node.name for node in network.nodes if set(node.risk_groups) & set(found.groups))}
    for demand in (vpn.demands[number - 1] for number in found.demands):
        graph = working_graph(network)
        graph.remove_nodes_from(closed - {demand.source, demand.target})
        graph.remove_edges_from(
            [e for e in graph.edges if e[2].id in found.links or set(e[2].risk_groups) & set(found.groups)]
        )
        assert not nx.has_path(graph, demand.source, demand.target)


def verify(network, vpn, promise, result):
    found = result.explanation
    if found.kind in ("site", "cut"):
        verify_counting(network, vpn, promise, found)
    elif found.kind == "capacity":
        links = [k if k.id in found.links else replace(k, capacity=None) for k in network.links]
        assert not has_routing(replace(network, links=links), vpn, found.demands, promise)
        assert all(f"'{link}'" in result.reason for link in found.links)
    elif found.kind != "crossing":
        assert not has_routing(network, vpn, found.demands, promise)
    for number in found.demands if found.minimal else ():
        assert has_routing(network, vpn, [n for n in found.demands if n != number], promise)
    assert all(f"'{name}'" in result.reason for name in found.diversity_groups)
    assert not found.at_most or f"cap of {found.at_most}" in result.reason
    if "with a cap of" in result.reason:
        assert has_routing(network, vpn, found.demands, promise | {"at_most": promise["at_most"] + 1})


def test_every_explanation_of_a_random_order_is_true():
    seen = Counter()
    for seed in range(500):
        network, vpn, promise = random_order(seed)
        result = mcdpp.solve(network, vpn, **promise)
        if found := result.explanation:
            verify(network, vpn, promise, result)
            seen.update(
                [found.kind, *["named"] * bool(found.diversity_groups), *["cap"] * bool(found.at_most)]
            )
    assert all(seen[kind] >= 5 for kind in ("site", "cut", "capacity", "rules", "conflict", "named", "cap"))


def pair(source, target, name, **rules):
    return [Demand(source, target, diversity_group=name, **rules)] * 2


@pytest.mark.parametrize("method", ["auto", "milp"])
def test_the_one_impossible_group_among_many_is_named(method):
    demands = [d for at in range(20) for d in pair("A", "C", f"ok {at}")]
    demands[10:10] = pair("A", "F", "Kiel")
    result = mcdpp.solve(BRIDGE, Vpn(demands), method=method)
    found = result.explanation
    assert (found.kind, found.demands, found.links, found.diversity_groups) == (
        "cut",
        (11, 12),
        ("L4",),
        ("Kiel",),
    )


def test_a_site_is_counted_within_one_set_and_with_its_cap():
    vpn = Vpn([*pair("A", "C", "one"), *pair("A", "C", "two"), *pair("A", "D", "three")])
    assert mcdpp.solve(RING, vpn, at_most=3).status == "optimal"
    reason = mcdpp.solve(RING, vpn, at_most=2).reason
    assert (
        "6 demands end at site 'A'" in reason
        and "cap of 2 lines a failure, there is room for only 4" in reason
    )


def test_a_building_is_named_as_the_cut():
    nodes = [replace(n, risk_groups=["Tower"]) if n.name in "CD" else n for n in DIAMONDS.nodes]
    result = mcdpp.solve(replace(DIAMONDS, nodes=nodes), Vpn(pair("S", "T", "G")), srlg=True)
    assert (result.explanation.groups, result.explanation.links) == (("Tower",), ())


def test_the_full_link_is_named():
    network = replace(BRIDGE, links=[replace(link, capacity=1000) for link in BRIDGE.links])
    lines = [Demand(a, b, diversity_group=a, bandwidth=600, name=f"{a} up") for a, b in ("AF", "BE")]
    assert mcdpp.solve(network, Vpn(lines)).reason == (
        "Demands 1 (A up, 'A' to 'F') and 2 (B up, 'B' to 'E') together need 1.2 Gbit/s over "
        "link 'L4' (C – D), whose capacity is only 1 Gbit/s."
    )


def test_lines_that_fit_in_sum_but_cannot_be_split_name_the_links():
    network = Network([Node("A"), Node("B")], [Link(name, "A", "B", 1, capacity=100) for name in "xy"])
    three = Vpn([Demand("A", "B", diversity_group=name, bandwidth=60) for name in "123"])
    found = mcdpp.solve(network, three).explanation
    assert (found.kind, found.demands, found.links, found.minimal) == (
        "capacity",
        (1, 2, 3),
        ("x", "y"),
        True,
    )
    assert (
        "needs 150 Mbit/s, but every way"
        in mcdpp.solve(network, Vpn([Demand("A", "B", bandwidth=150)])).reason
    )


def test_only_the_rules_at_fault_are_told():
    network = network_of(("A", "B", 1, 1000), ("B", "C", 1, 1000), ("B", "X", 1, 1))
    slow = mcdpp.solve(network, Vpn([Demand("A", "C", max_latency=8, max_hops=5)])).reason
    assert "a latency of at most 8 ms. Its fastest route takes 10 ms." in slow and "hops" not in slow
    assert "go via 'X' without a loop" in mcdpp.solve(network, Vpn([Demand("A", "C", via=["X"])])).reason


def test_routes_that_must_cross_are_named_with_their_group():
    lines = [Demand(*ends, diversity_group="X") for ends in (("0/0", "6/6"), ("0/6", "6/0"))]
    result = mcdpp.solve(grid(7), Vpn([Demand("3/3", "3/4"), *lines]), "node")
    assert result.explanation.demands == (2, 3) and "diversity group 'X'" in result.reason
