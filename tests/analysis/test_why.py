import math
import threading
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import mcdpp
from benchmarks.catalogue import cases
from mcdpp import Demand, Vpn
from mcdpp.analysis.finding import solving
from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.why import explain
from mcdpp.analysis.why.case import Case
from mcdpp.model import Promise
from tests.analysis.support import BRIDGE, can_route, grid, sample, varied_problem, working_graph
from tests.oracle import network_of, vpn_of

CROSSING = vpn_of(("0/0", "3/3"), ("0/3", "3/0"))


def verify_cut(network, vpn, result):
    found = result.explanation
    sites = set(vpn.sites) if result.disjoint == "node" else set()
    assert result.disjoint == "node" or not found.nodes
    assert result.srlg or not found.groups
    assert len(found.demands) > len(found.links) + len(found.groups) + len(set(found.nodes) - sites)
    for demand in (vpn.demands[number - 1] for number in found.demands):
        graph = working_graph(network)
        graph.remove_nodes_from(set(found.nodes) - {demand.source, demand.target})
        graph.remove_edges_from(
            [e for e in graph.edges if e[2].id in found.links or set(e[2].risk_groups) & set(found.groups)]
        )
        assert not nx.has_path(graph, demand.source, demand.target)


def verify(network, vpn, result):
    found, mode = result.explanation, (result.disjoint, result.srlg)
    demands = [vpn.demands[number - 1] for number in found.demands]
    graph = working_graph(network)
    assert demands and len(set(found.demands)) == len(demands)
    if found.kind == "disconnected":
        assert not nx.has_path(graph, demands[0].source, demands[0].target)
        assert not any(network.node_by_name[name].in_service for name in found.nodes)
        assert not any(network.link_by_id[link].in_service for link in found.links)
    elif found.kind == "site":
        (site,) = found.nodes
        assert all(site in (demand.source, demand.target) for demand in demands)
        assert len(demands) > graph.degree(site)
        assert set(found.links) == {link.id for *_, link in graph.edges(site, keys=True)}
    elif found.kind == "cut":
        verify_cut(network, vpn, result)
    elif found.kind == "rules":
        assert not can_route(network, demands, *mode)
        assert can_route(network, [Demand(demands[0].source, demands[0].target)], *mode)
    elif found.kind == "crossing":
        assert len(demands) == 2 and not can_route(network, vpn.demands, *mode)
    else:
        assert found.minimal and not can_route(network, demands, *mode)
        assert all(can_route(network, demands[:at] + demands[at + 1 :], *mode) for at in range(len(demands)))
        assert all(sum(link in demand.pinned for demand in demands) > 1 for link in found.links)
        free = [Demand(demand.source, demand.target) for demand in demands]
        for words, holds in (
            ("without their rules", can_route(network, free, *mode)),
            ("could share risk groups", can_route(network, demands, result.disjoint, False)),
            ("could share nodes", can_route(network, demands, "edge", result.srlg)),
        ):
            assert (words in result.reason) == holds
    assert all(f"'{name}'" in result.reason for name in found.nodes + found.groups)


def test_every_explanation_of_a_random_problem_is_true():
    kinds = Counter()
    for seed in range(500):
        network, vpn, disjoint, srlg = varied_problem(seed)
        result = mcdpp.solve(network, vpn, disjoint, srlg=srlg)
        assert (result.explanation is None) == bool(result.routes)
        if result.explanation:
            verify(network, vpn, result)
            kinds[result.explanation.kind] += 1
            kinds["with groups"] += bool(result.explanation.groups)
    assert all(
        kinds[kind] >= 5 for kind in ("disconnected", "site", "cut", "rules", "conflict", "with groups")
    )


@pytest.mark.parametrize("case", [c for c in cases("infeasible") if "cut" in c.name], ids=lambda c: c.name)
def test_a_wide_cut_is_found_in_a_large_network(case):
    network, vpn = case.load()
    result = mcdpp.solve(network, vpn, case.promise.disjoint)
    assert result.explanation.kind == "cut"
    verify_cut(network, vpn, result)


def test_the_solvers_proof_that_routes_must_cross_is_kept():
    network, vpn = grid(7), vpn_of(("3/3", "3/4"), ("0/0", "6/6"), ("0/6", "6/0"))
    result = mcdpp.solve(network, vpn, "node")
    assert "from '0/0' to '6/6' and from '0/6' to '6/0' would have to cross" in result.reason
    assert (result.explanation.kind, result.explanation.demands) == ("crossing", (2, 3))


def test_a_conflict_leaves_out_the_demands_that_play_no_part():
    square = network_of(*((a, b, 1) for a, b in ("AB", "BC", "CD", "DA", "AX", "XY")))
    result = mcdpp.solve(square, vpn_of("AC", "XY", "BD"))
    assert (result.explanation.kind, result.explanation.demands) == ("conflict", (1, 3))
    assert result.explanation.minimal and "Either can be routed without the other" in result.reason


def test_a_site_in_the_way_is_named():
    result = mcdpp.solve(BRIDGE, vpn_of("AF", "BC"), "node")
    assert (result.explanation.demands, result.explanation.nodes) == ((1,), ("C",))
    assert "may not pass through a site" in result.reason


def test_a_duct_is_named_as_the_cut():
    network, vpn = sample("river")
    result = mcdpp.solve(network.out_of_service(["L12"], ["Lighthouse"]), vpn, srlg=True)
    assert (result.explanation.groups, result.explanation.links) == (("Bridge duct",), ())


def test_what_is_out_of_service_is_named_where_it_parts_the_ends():
    result = mcdpp.solve(BRIDGE.out_of_service(["L4", "L1"]), vpn_of("AF"))
    assert (result.explanation.kind, result.explanation.links) == ("disconnected", ("L4",))
    assert mcdpp.solve(BRIDGE.out_of_service(nodes="F"), vpn_of("AF")).explanation.nodes == ("F",)


def test_a_pinned_route_over_a_dead_link_says_so():
    result = mcdpp.solve(BRIDGE.out_of_service(["L1"]), Vpn([Demand("A", "B", pinned=["L1"])]))
    assert result.explanation.kind == "rules" and "Out of service on that route: link 'L1'" in result.reason


def test_without_time_a_set_is_not_called_minimal(monkeypatch):
    monkeypatch.setattr(solving, "EXPLAINING_SECONDS", 0)
    result = mcdpp.solve(*sample("ireland"))
    assert (result.status, result.explanation.kind, result.explanation.minimal) == (
        "infeasible",
        "conflict",
        False,
    )
    assert "no time to prove" in result.reason


def test_after_a_stop_nothing_more_is_solved(monkeypatch):
    stop = threading.Event()
    stop.set()
    monkeypatch.setattr("mcdpp.solver.search", None)
    found, _ = explain(Case(grid(4), CROSSING, Promise("node")), None, Budget(math.inf, stop))
    assert (found.demands, found.minimal) == ((1, 2), False)


def test_a_subset_that_is_not_settled_keeps_a_set_from_being_minimal(monkeypatch):
    unknown = replace(mcdpp.solve(grid(4), CROSSING), status="unknown", routes=())
    monkeypatch.setattr("mcdpp.solver.search", lambda *_, **__: unknown)
    found, _ = explain(Case(grid(4), CROSSING, Promise("node")), None, Budget(math.inf, None))
    assert (found.kind, found.minimal) == ("conflict", False)


def test_a_site_in_the_way_is_found_though_a_flow_gets_past_it():
    """Start to end by any pairing, two units get through: A to B and C to D."""
    network = network_of(*((a, b, 1) for a, b in ("AB", "BC", "CD", "BX", "XC")))
    result = mcdpp.solve(network, vpn_of("AD", "CB"), "node")
    assert (result.explanation.kind, result.explanation.demands) == ("cut", (1,))
    verify_cut(network, vpn_of("AD", "CB"), result)
