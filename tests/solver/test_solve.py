"""What `solve` promises beyond the optimum: its arguments, its reports, and how it stops."""

import itertools
import json
import threading
from dataclasses import replace

import networkx as nx
import pytest

import mcdpp
from benchmarks.catalogue import cases, layered_grid
from mcdpp import InputError, Network, Vpn
from mcdpp.model import Promise
from mcdpp.solver import cheapest_routes
from mcdpp.solver.auto import crossing
from mcdpp.solver.frontier import Frontier
from mcdpp.solver.highs import milp
from mcdpp.solver.setting_up.problem import Problem
from tests.oracle import cheapest_cost, network_of, random_problem, vpn_of
from tests.solver.support import problem_of

METHODS = ["auto", "branch-and-bound", "backtracking", "milp"]
DIAMONDS = network_of(*((a, b, 1) for a, b in ["sa", "sb", "am", "bm", "mc", "md", "ct", "dt"]))


def case_named(name):
    return next(case for case in cases("paper", "hard", "scale") if case.name == name)


@pytest.mark.parametrize("case", cases("paper", "published", "infeasible"), ids=lambda case: case.name)
def test_auto_proves_the_reference_results(case):
    result = mcdpp.solve(*case.load(), case.promise.disjoint)
    assert (result.status, result.cost) == (case.status, case.cost)


@pytest.mark.parametrize("method", METHODS)
class TestSmallCases:
    def test_two_diamonds_differ_by_mode(self, method):
        assert mcdpp.solve(DIAMONDS, vpn_of("st", "st"), "edge", method).cost == 8
        assert mcdpp.solve(DIAMONDS, vpn_of("st", "st"), "node", method).status == "infeasible"

    def test_the_shortest_path_may_block_the_only_second_one(self, method):
        network = network_of(("s", "a", 1), ("a", "b", 1), ("b", "t", 1), ("s", "b", 5), ("a", "t", 5))
        assert mcdpp.solve(network, vpn_of("st", "st"), "node", method).cost == 12

    def test_parallel_links_are_told_apart_by_id(self, method):
        network = network_of(("a", "b", 10), ("a", "b", 1))
        assert mcdpp.solve(network, vpn_of("ab"), method=method).routes[0].links == ("L2",)
        assert mcdpp.solve(network, vpn_of("ab", "ba"), "node", method).cost == 11

    def test_each_route_belongs_to_its_own_demand(self, method):
        network = network_of(("a", "m", 1), ("b", "m", 1), ("m", "t", 1), ("b", "t", 9))
        routes = mcdpp.solve(network, vpn_of("bt", "at"), method=method).routes
        assert [route.nodes for route in routes] == [("b", "t"), ("a", "m", "t")]

    def test_no_demands_cost_nothing(self, method):
        result = mcdpp.solve(Network(), Vpn(), method=method)
        assert (result.status, result.cost, result.routes) == ("optimal", 0, ())

    def test_sites_that_are_not_connected(self, method):
        result = mcdpp.solve(network_of(("a", "b", 1), ("c", "d", 1)), vpn_of("ac"), method=method)
        assert result.status == "infeasible"
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["lower_bound"] is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"disjoint": "link"}, "edge, node"),
        ({"method": "fast"}, "auto, branch-and-bound"),
        ({"gap_percent": -1}, "gap"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"seed": "x"}, "seed"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        mcdpp.solve(DIAMONDS, vpn_of("st"), **arguments)


@pytest.mark.parametrize("method", METHODS)
def test_stop_keeps_the_best_routing(method):
    network, vpn = case_named("mesh164-far9n").load()
    stop, reports = threading.Event(), []

    def watch(progress):
        reports.append(progress)
        if progress.routes or (method == "milp" and len(reports) > 1):
            stop.set()

    result = mcdpp.solve(
        *layered_grid(20, 2, 20, seed=0) if method == "auto" else (network, vpn),
        "node",
        method,
        on_progress=watch,
        stop=stop,
    )
    assert (result.stopped_by, result.routes) == ("user", reports[-1].routes)
    assert result.status == "feasible" or method == "milp"
    for earlier, later in itertools.pairwise(reports):
        assert earlier.seconds <= later.seconds
        assert earlier.lower_bound <= later.lower_bound
        assert earlier.cost is None or earlier.cost >= later.cost


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_of_zero_proves_nothing(method):
    result = mcdpp.solve(DIAMONDS, vpn_of("st", "st"), "node", method, time_limit=0)
    assert (result.status, result.stopped_by, result.lower_bound) == ("unknown", "time", 0)


@pytest.mark.parametrize("name", ["mesh164-far7n", "mesh434-far28e", "world-150n"])
def test_the_same_seed_gives_the_same_routing_on_two_cores(name):
    case = case_named(name)
    network, vpn = case.load()
    coarse = replace(network, links=[replace(link, cost=link.cost // 8 + 1) for link in network.links])
    first = mcdpp.solve(coarse, vpn, case.promise.disjoint, seed=7)
    assert (
        mcdpp.solve(coarse, vpn, case.promise.disjoint, seed=7, on_progress=lambda _: None).routes
        == first.routes
    )


def test_milp_in_its_own_process():
    case = case_named("mesh185-6n")
    result = mcdpp.solve(*case.load(), "edge", "milp")
    assert (result.status, result.cost) == ("optimal", 615)


def test_milp_says_when_the_model_is_too_large(monkeypatch):
    monkeypatch.setattr(milp, "MAX_VARIABLES", 10)
    result = mcdpp.solve(DIAMONDS, vpn_of("st", "st"), method="milp")
    assert (result.status, "32 variables" in result.reason) == ("unknown", True)


def test_an_invalid_routing_never_reaches_the_user(monkeypatch):
    monkeypatch.setattr(Problem, "conflicts", lambda *_: [])
    with pytest.raises(RuntimeError, match="invalid routing"):
        mcdpp.solve(DIAMONDS, vpn_of("st", "st"), method="backtracking")


def test_cheapest_routes_ignore_each_other():
    network = network_of(("a", "b", 1), ("b", "c", 1), ("d", "e", 1))
    routes = cheapest_routes(network, vpn_of("ac", "ab", "ad"))
    assert [route and route.links for route in routes] == [("L1", "L2"), ("L1",), None]


def test_pairs_that_must_cross_have_no_routing():
    crossings = 0
    for seed in range(0, 600, 2):
        network, vpn = random_problem(seed)
        pair = Vpn(vpn.demands[:2])
        if len(pair.sites) == 4 and crossing.must_cross(problem_of(network, pair, Promise("node")), 0, 1):
            assert cheapest_cost(network, pair, "node") == float("inf")
            crossings += 1
    assert crossings > 5


def test_a_crossing_is_explained():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    result = mcdpp.solve(network_of(*((a, b, 1) for a, b in grid.edges)), vpn_of((0, 80), (8, 72)), "node")
    assert result.status == "infeasible"
    assert "would have to cross" in result.reason


def test_a_crossing_that_other_sites_force_says_so():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    network = network_of(*((a, b, 1) for a, b in [*grid.edges, (1, "x"), ("x", 79), ("x", "y")]))
    assert mcdpp.solve(network, vpn_of((0, 80), (8, 72)), "node").status == "optimal"
    assert "another site" in mcdpp.solve(network, vpn_of((0, 80), (8, 72), "xy"), "node").reason


def test_a_full_frontier_goes_depth_first_and_loses_nothing():
    frontier, seen, largest = Frontier(capacity=4), [], 0
    frontier.push(0, "")
    while entry := frontier.pop(cutoff=9):
        seen.append(entry[1])
        for side in "ab":
            frontier.push(len(entry[1]) + 1, entry[1] + side)
        largest = max(largest, len(frontier))
    assert len(set(seen)) == 2**9 - 1
    assert largest < 20


def test_links_at_a_prohibitive_cost_are_taken_where_they_must_be():
    network, vpn = case_named("mesh164-73e").load()
    dear = {route.links[0] for route in mcdpp.solve(network, vpn).routes[::6]}
    links = [replace(link, cost=1e9 if link.id in dear else link.cost) for link in network.links]
    result = mcdpp.solve(replace(network, links=links), vpn)
    assert (result.status, result.cost > 1e9) == ("optimal", True)
