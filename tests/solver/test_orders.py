"""Diversity groups, the cap, bandwidth and the rules of a demand, alone and mixed, against brute force."""

import functools
import math
import os
from collections import Counter

import pytest

import mcdpp
from benchmarks.catalogue import cases
from mcdpp import Demand, Vpn
from mcdpp.solver import cheapest_routes, halting, parts
from mcdpp.solver.kernels.pricing import SOLVED
from mcdpp.solver.must_share import sharing_search
from mcdpp.solver.relaxations import path_lp
from tests import order_oracle
from tests.oracle import network_of

SEEDS = int(os.environ.get("MCDPP_TEST_SEEDS", 300))


@functools.cache
def orders():
    """The mixed ones come first."""
    made = [order_oracle.random_order(seed) for seed in range(SEEDS)]
    made += [
        order_oracle.random_order(seed, [one]) for one in order_oracle.FEATURES for seed in range(SEEDS // 10)
    ]
    return [(*order, order_oracle.best_routing(*order[:2], **order[2])[1]) for order in made]


def exactly(cost):
    return pytest.approx(cost, rel=1e-12, abs=0)


@pytest.fixture
def idle_lp(monkeypatch):
    monkeypatch.setattr(path_lp, "generate", lambda *_: SOLVED)


@pytest.fixture
def merging_singly(monkeypatch):
    monkeypatch.setattr(parts, "_FEW_DEMANDS", 0)
    monkeypatch.setattr(parts, "_FIRST_PATIENCE", 1)


@pytest.mark.parametrize(
    "variant",
    [
        "auto",
        "auto no_heuristic",
        "auto no_heuristic idle_lp",
        "auto no_heuristic rounds_at_once",
        "auto rounds_at_once merging_singly",
        "branch-and-bound no_heuristic",
        "backtracking no_heuristic merging_singly",
        "branch-and-bound no_heuristic splits_at_once",
        "backtracking no_heuristic splits_at_once",
        "milp",
    ],
)
def test_matches_brute_force(variant, request):
    method, *fixtures = variant.split()
    for fixture in fixtures:
        request.getfixturevalue(fixture)
    statuses = Counter()
    for number, (network, vpn, promise, optimum) in enumerate(orders()):
        reports = []
        result = mcdpp.solver.search(
            network, vpn, mcdpp.model.Promise(**promise), method, on_progress=reports.append
        )
        expected = ("optimal", exactly(optimum)) if optimum < math.inf else ("infeasible", None)
        assert (result.status, result.cost) == expected, number
        assert all(report.lower_bound <= optimum * (1 + 1e-9) for report in reports), number
        statuses[result.status] += 1
    assert min(statuses.values()) > SEEDS / 3


def test_bounds_hold():
    for number, (network, vpn, promise, optimum) in enumerate(orders()):
        for bound in mcdpp.lower_bounds(network, vpn, **promise).to_dict().values():
            assert (math.inf if bound["value"] is None else bound["value"]) <= optimum * (1 + 1e-9), number


def test_shortest_paths_keep_each_demands_rules():
    for number, (network, vpn, _, _) in enumerate(orders()):
        for index, route in enumerate(cheapest_routes(network, vpn), start=1):
            _, cost = order_oracle.best_routing(network, vpn.part([index]))
            assert (route.cost if route else math.inf) == exactly(cost), number


@pytest.mark.parametrize("with_highs", [True, False])
def test_least_sharing_matches_brute_force(with_highs, monkeypatch):
    monkeypatch.setattr(sharing_search, "_MAX_VARIABLES", 10**6 * with_highs)
    shared = bounded = 0
    for number, (network, vpn, promise, optimum) in enumerate(orders()[: SEEDS * 2 // 3]):
        if optimum < math.inf:
            continue
        found = mcdpp.solver.least_shared_routes(network, vpn, mcdpp.model.Promise(**promise))
        excess, cost = order_oracle.best_routing(network, vpn, **promise, may_share=True)
        assert bool(found.routes) == (excess < math.inf), number
        assert found.least_extra_uses <= excess, number
        assert found.proved or not with_highs, number
        if found.routes and found.proved:
            items = mcdpp.analysis.find_shared(network, vpn, found.routes, mcdpp.model.Promise(**promise))
            assert sum(item.extra_uses for item in items) == excess, number
            assert sum(route.cost for route in found.routes) == exactly(cost), number
        shared += bool(found.routes)
        bounded += found.least_extra_uses == excess > 1
    assert min(shared, 3 * bounded) > SEEDS / 20


@pytest.mark.parametrize(
    ("cause", "ending"), [(None, "too much memory"), ("time", "at the time limit"), ("user", "on request")]
)
def test_least_sharing_without_a_proof_says_why_it_ended_and_gives_a_bound(cause, ending, monkeypatch):
    monkeypatch.setattr(sharing_search, "_MAX_VARIABLES", 0)
    finish = sharing_search.SharingSearch.finish

    def ending_with_cause(search):
        finish(search)
        search._halter.cause = cause

    monkeypatch.setattr(sharing_search.SharingSearch, "finish", ending_with_cause)
    network = network_of(*((*ends, 1) for ends in ("am", "bm", "cm", "mn", "nx", "ny", "nz")))
    found = mcdpp.least_shared(network, Vpn([Demand(*ends) for ends in ("ax", "by", "cz")]))
    assert (found.proved, found.stopped_by, found.extra_uses, found.least_extra_uses) == (False, cause, 2, 2)
    assert ending in found.reason and "No routing shares less, but a cheaper one may exist." in found.reason


@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "backtracking"])
def test_a_stop_between_any_two_steps_leaves_true_results(method, monkeypatch):
    new_paths, halters, calls_left = mcdpp.solver.router.Router.new_paths, [], [0]
    enter = halting.Halter.__enter__
    monkeypatch.setattr(halting.Halter, "__enter__", lambda self: halters.append(self) or enter(self))

    def stopping(*arguments):
        calls_left[0] -= 1
        if calls_left[0] == 0:
            halters[-1].cause, halters[-1].flag[0] = "user", True
        return new_paths(*arguments)

    monkeypatch.setattr(mcdpp.solver.router.Router, "new_paths", stopping)
    stopped = 0
    for network, vpn, promise, optimum in orders()[: SEEDS // 2]:
        for calls_left[0] in range(1, 12):
            result = mcdpp.solver.search(network, vpn, mcdpp.model.Promise(**promise), method)
            if result.stopped_by is None:
                assert (math.inf if result.cost is None else result.cost) == exactly(optimum)
                break
            assert result.lower_bound <= optimum * (1 + 1e-9)
            stopped += 1
    assert stopped > SEEDS / 2


@pytest.mark.parametrize("case", [c for c in cases("orders") if c.status != "unknown"], ids=lambda c: c.name)
def test_the_reference_orders(case):
    result = mcdpp.solver.search(*case.load(), case.promise)
    assert (result.status, result.cost) == (case.status, case.cost)


@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize(("bandwidth", "cost"), [(0.5, 2), (0.5 + 1e-8, 10)])
def test_a_capacity_is_kept_to_the_last_digit(method, bandwidth, cost):
    network = network_of(("a", "b", 1, None, (), (), False, True, 1), ("a", "b", 9))
    vpn = Vpn([Demand("a", "b", bandwidth=0.5), Demand("a", "b", bandwidth=bandwidth)])
    assert mcdpp.solve(network, vpn, method=method, at_most=2).cost == cost


def test_a_routing_may_cost_more_than_all_links_together():
    result = mcdpp.solve(
        network_of(("a", "b", 1), ("a", "b", 100)), Vpn([Demand("a", "b", max_hops=1)] * 6), at_most=3
    )
    assert (result.status, result.cost) == ("optimal", 303)
