"""Faults that users of similar tools have reported."""

import pytest

import mcdpp
from tests.analysis.support import BRIDGE, DIAMONDS, RING
from tests.oracle import network_of, vpn_of

both_modes = pytest.mark.parametrize("disjoint", ["edge", "node"])


def test_two_diamonds_share_their_middle_node():
    vpn = vpn_of("ST", "ST")
    assert mcdpp.solve(DIAMONDS, vpn, "edge").cost == 8
    result = mcdpp.solve(DIAMONDS, vpn, "node")
    assert (result.status, result.explanation.nodes, result.explanation.links) == ("infeasible", ("M",), ())
    assert "node 'M'" in result.reason


@both_modes
def test_two_demands_cannot_cross_one_bridge(disjoint):
    result = mcdpp.solve(BRIDGE, vpn_of("AE", "FB"), disjoint)
    assert (result.status, result.explanation.links, result.explanation.nodes) == ("infeasible", ("L4",), ())
    assert "link 'L4' (C – D)" in result.reason


def test_three_demands_on_a_ring_share_the_short_way():
    vpn = vpn_of("AC", "AC", "AC")
    result = mcdpp.solve(RING, vpn)
    assert (result.status, result.explanation.kind, result.explanation.nodes) == (
        "infeasible",
        "site",
        ("A",),
    )
    assert "site 'A'" in result.reason
    best = mcdpp.least_shared(RING, vpn)
    assert (best.cost, best.proved, best.is_disjoint) == (7, True, False)
    assert [(item.kind, item.name, len(item.demands)) for item in best.shared] == [
        ("link", "L1", 2),
        ("link", "L2", 2),
    ]


@both_modes
def test_the_shortest_path_may_not_block_the_second(disjoint):
    trap = network_of(("S", "A", 1), ("A", "B", 1), ("B", "T", 1), ("S", "B", 5), ("A", "T", 5))
    result = mcdpp.solve(trap, vpn_of("ST", "ST"), disjoint)
    assert sorted("".join(route.nodes) for route in result.routes) == ["SAT", "SBT"]


def test_the_cheap_parallel_link_is_named_by_its_id():
    (route,) = mcdpp.solve(network_of(("A", "B", 10), ("A", "B", 1)), vpn_of("AB")).routes
    assert (route.links, route.cost) == (("L2",), 1)


@both_modes
def test_routes_to_one_target_keep_their_own_sources(disjoint):
    routes = mcdpp.solve(RING, vpn_of("EC", "AC"), disjoint).routes
    assert [(r.source, r.target, "".join(r.nodes)) for r in routes] == [("E", "C", "EDC"), ("A", "C", "ABC")]
