"""Every method against brute force."""

import functools
import math
import os
from collections import Counter

import pytest

import mcdpp
from mcdpp.solver import halting, router
from mcdpp.solver.auto import clusters, strategy, tree
from mcdpp.solver.kernels.pricing import SOLVED
from mcdpp.solver.relaxations import lagrangian, path_lp
from tests.oracle import cheapest_cost, random_problem

OWN_METHODS = ["auto", "branch-and-bound", "backtracking"]
SEEDS = range(int(os.environ.get("MCDPP_TEST_SEEDS", 500)))


@functools.cache
def problems():
    return [
        (seed, *random_problem(seed), disjoint, cheapest_cost(*random_problem(seed), disjoint))
        for seed in SEEDS
        for disjoint in ("edge", "node")
    ]


def assert_true_so_far(state, network, vpn, disjoint, optimum):
    assert state.lower_bound <= optimum * (1 + 1e-9)
    if state.routes:
        assert mcdpp.check_routing(network, vpn, state.routes, disjoint) == []
        assert state.cost == pytest.approx(sum(route.cost for route in state.routes), rel=1e-12, abs=0)


def assert_honest(result, network, vpn, disjoint, optimum):
    if result.status == "infeasible":
        assert (optimum, result.routes) == (math.inf, ())
        return
    assert_true_so_far(result, network, vpn, disjoint, optimum)
    assert bool(result.routes) == (result.status != "unknown")
    if result.status == "optimal":
        assert result.cost == result.lower_bound == pytest.approx(optimum, rel=1e-12, abs=0)


def assert_exact(method, cases=None):
    statuses = Counter()
    for seed, network, vpn, disjoint, optimum in cases or problems():
        reports = []
        result = mcdpp.solve(network, vpn, disjoint, method, seed=seed, on_progress=reports.append)
        assert result.status == ("optimal" if optimum < math.inf else "infeasible"), (seed, disjoint)
        assert_honest(result, network, vpn, disjoint, optimum)
        for report in reports:
            assert_true_so_far(report, network, vpn, disjoint, optimum)
        statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > 10


def spy_on(monkeypatch, owner, name):
    """Collects what a function returns."""
    original, results = getattr(owner, name), []

    def spy(*arguments):
        results.append(original(*arguments))
        return results[-1]

    monkeypatch.setattr(owner, name, spy)
    return results


@pytest.mark.parametrize("method", [*OWN_METHODS, "milp"])
def test_matches_brute_force(method):
    assert_exact(method)


@pytest.mark.parametrize("method", OWN_METHODS)
def test_matches_brute_force_without_the_heuristic(method, no_heuristic):
    assert_exact(method)


@pytest.mark.parametrize("method", OWN_METHODS[1:])
def test_the_papers_searches_are_exact_with_weak_prices(method, no_heuristic, monkeypatch):
    improve = lagrangian.Lagrangian.improve
    monkeypatch.setattr(
        lagrangian.Lagrangian, "improve", lambda self, cutoff, _: improve(self, cutoff, 2) and False
    )
    assert_exact(method)


@pytest.mark.parametrize("method", OWN_METHODS[1:])
def test_splits_keep_the_optimum(method, no_heuristic, splits_at_once):
    assert_exact(method)
    assert sum(map(bool, splits_at_once)) > 30


def test_parity_cuts_keep_the_optimum(no_heuristic, monkeypatch):
    cuts = spy_on(monkeypatch, path_lp, "add_parity_cuts")
    assert_exact("auto")
    assert sum(cuts) > 30


def test_auto_is_exact_even_if_the_lp_does_nothing(no_heuristic, monkeypatch):
    monkeypatch.setattr(path_lp, "generate", lambda *_: SOLVED)
    conflicts = spy_on(monkeypatch, tree.Tree, "_unpriced_conflict")
    assert_exact("auto", [case for case in problems() if case[0] % 2])
    assert sum(conflict is not None for conflict in conflicts) > 100


@pytest.mark.parametrize("heuristic", [True, False])
def test_clusters_on_two_cores_keep_the_optimum(heuristic, rounds_at_once, monkeypatch, request):
    if not heuristic:
        request.getfixturevalue("no_heuristic")
    first = spy_on(monkeypatch, strategy, "first_clusters")
    merged = spy_on(monkeypatch, clusters, "total_bound")
    improved = spy_on(monkeypatch, strategy.Neighbourhoods, "improve")
    assert_exact("auto")
    assert sum(len(parts) > 1 for parts in first) > 100
    assert len(merged) > 30
    assert len(improved) > 30 or not heuristic


@pytest.mark.parametrize("method", [*OWN_METHODS, "milp"])
def test_a_gap_is_kept(method, rounds_at_once):
    stopped = 0
    for _, network, vpn, disjoint, optimum in problems()[:200]:
        result = mcdpp.solve(network, vpn, disjoint, method, gap_percent=50)
        assert_honest(result, network, vpn, disjoint, optimum)
        assert result.status != "unknown"
        if result.status == "feasible":
            assert result.stopped_by == "gap"
            assert result.cost <= 1.5 * result.lower_bound * (1 + 1e-12)
            stopped += 1
    assert stopped


@pytest.mark.parametrize("method", [*OWN_METHODS, "auto in rounds"])
def test_a_stop_at_any_kernel_call_leaves_true_results(method, monkeypatch, request):
    if method == "auto in rounds":
        request.getfixturevalue("rounds_at_once")
    halters, calls_left = spy_on(monkeypatch, halting.Halter, "__enter__"), [0]

    def stopping(kernel):
        def call(*arguments):
            calls_left[0] -= 1
            if calls_left[0] == 0:
                halters[-1].cause, halters[-1].flag[0] = "user", True
            return kernel(*arguments)

        return call

    for module, name in (
        (router, "route_alone"),
        (router, "negotiate"),
        (lagrangian, "ascend"),
        (path_lp, "generate"),
    ):
        monkeypatch.setattr(module, name, stopping(getattr(module, name)))
    statuses = Counter()
    for _, network, vpn, disjoint, optimum in problems():
        for calls in range(1, 12):
            calls_left[0] = calls
            result = mcdpp.solve(network, vpn, disjoint, method.split()[0])
            assert_honest(result, network, vpn, disjoint, optimum)
            statuses[result.status] += 1
            if result.stopped_by is None:
                break
    assert min(statuses["feasible"], statuses["unknown"]) > 5


def test_bounds_rise_in_order_and_stay_below_the_optimum():
    for seed, network, vpn, disjoint, optimum in problems():
        bounds = mcdpp.lower_bounds(network, vpn, disjoint)
        values = [
            math.inf if bound["value"] is None else bound["value"] for bound in bounds.to_dict().values()
        ]
        for lower, higher in zip(values, [*values[1:], optimum], strict=True):
            assert lower <= higher * (1 + 1e-6), (seed, disjoint)
