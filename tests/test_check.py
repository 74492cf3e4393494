from dataclasses import replace

import pytest

from mcdpp import Demand, Route, Vpn, check_routing
from tests.oracle import network_of, vpn_of

NETWORK = network_of(("a", "m", 1), ("m", "b", 2), ("c", "m", 3), ("m", "d", 4), ("a", "b", 5), ("b", "m", 6))
A_TO_B = Route("a", "b", ("a", "m", "b"), ("L1", "L2"), 3)
C_TO_D = Route("c", "d", ("c", "m", "d"), ("L3", "L4"), 7)


def test_routes_may_cross_at_a_node_in_edge_mode_only():
    vpn = vpn_of("ab", "cd")
    assert check_routing(NETWORK, vpn, [A_TO_B, C_TO_D], "edge") == []
    assert check_routing(NETWORK, vpn, [A_TO_B, C_TO_D], "node") == ["Node 'm' lies on routes 1, 2."]


def test_a_route_may_not_pass_another_demands_site():
    c_to_m = Route("c", "m", ("c", "m"), ("L3",), 3)
    assert check_routing(NETWORK, vpn_of("ab", "cm"), [A_TO_B, c_to_m], "node") == [
        "Node 'm' lies on routes 1, 2."
    ]


@pytest.mark.parametrize("disjoint", ["edge", "node"])
def test_a_link_is_shared_in_either_direction(disjoint):
    routes = [Route("a", "b", ("a", "b"), ("L5",), 5), Route("b", "a", ("b", "a"), ("L5",), 5)]
    assert check_routing(NETWORK, vpn_of("ab", "ba"), routes, disjoint) == ["Link 'L5' carries routes 1, 2."]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"cost": 4}, "states the cost"),
        ({"links": ("L1", "L3")}, "no link between them"),
        ({"links": ("L1", "nowhere")}, "no link between them"),
        ({"links": ("L1",)}, "3 nodes for 1 links"),
        ({"nodes": ("a", "m", "d"), "links": ("L1", "L4"), "cost": 5}, "does not run from"),
        ({"nodes": ("a", "b", "m", "b"), "links": ("L5", "L2", "L6"), "cost": 13}, "visits a node twice"),
    ],
)
def test_a_broken_route_is_named(change, fault):
    [found] = check_routing(NETWORK, vpn_of("ab"), [replace(A_TO_B, **change)])
    assert fault in found


def test_every_demand_needs_a_route():
    assert check_routing(NETWORK, vpn_of("ab", "cd"), [A_TO_B]) == ["There are 1 routes for 2 demands."]


@pytest.mark.parametrize(
    ("rules", "fault"),
    [
        ({"avoid_nodes": ("m",)}, "takes node 'm'"),
        ({"avoid_links": ("L2",)}, "takes link 'L2'"),
        ({"max_hops": 1}, "has 2 hops"),
        ({"max_length": 19}, "has the length 20"),
        ({"pinned": ("L5",)}, "not the route that was pinned"),
    ],
)
def test_a_broken_rule_is_named(rules, fault):
    network = replace(NETWORK, links=[replace(link, length=10) for link in NETWORK.links])
    [found] = check_routing(network, Vpn([Demand("a", "b", **rules)]), [A_TO_B])
    assert fault in found


def test_nothing_out_of_service_may_be_used():
    links = [replace(link, in_service=link.id != "L2") for link in NETWORK.links]
    nodes = [replace(node, in_service=node.name != "b") for node in NETWORK.nodes]
    for network in replace(NETWORK, links=links), replace(NETWORK, nodes=nodes):
        [found] = check_routing(network, vpn_of("ab"), [A_TO_B])
        assert "out of service" in found


def test_risk_groups_count_only_when_asked_for():
    links = [replace(link, risk_groups=("duct",) * (link.id != "L4")) for link in NETWORK.links]
    network, vpn = replace(NETWORK, links=links), vpn_of("ab", "cd")
    assert check_routing(network, vpn, [A_TO_B, C_TO_D]) == []
    assert check_routing(network, vpn_of("ab"), [A_TO_B], srlg=True) == []
    assert check_routing(network, vpn, [A_TO_B, C_TO_D], srlg=True) == [
        "Risk group 'duct' is touched by routes 1, 2."
    ]
