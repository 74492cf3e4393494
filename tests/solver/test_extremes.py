"""Numbers and sizes at which tolerances and fixed arrays give out."""

import contextlib
import itertools
import random

import numpy as np
import pytest

import mcdpp
from mcdpp import Demand, InputError, Route, Vpn
from mcdpp.model import Promise
from mcdpp.solver import least_shared_routes
from mcdpp.solver.kernels import arrays
from mcdpp.solver.kernels.lists import unpack
from mcdpp.solver.kernels.pricing import STUCK
from mcdpp.solver.kernels.simplex import ROWS
from mcdpp.solver.relaxations import path_lp
from mcdpp.solver.router import Router
from tests.oracle import network_of, random_problem, vpn_of
from tests.solver.support import problem_of

METHODS = ["auto", "branch-and-bound", "backtracking", "milp"]


def router_for(network, vpn, srlg=False):
    problem = problem_of(network, vpn, Promise(srlg=srlg))
    return Router(problem, problem.indexed.scratch, seed=0)


def lp_for(network, vpn):
    router = router_for(network, vpn)
    root = router.problem.root
    return path_lp.PathLp(router, root, router.route_alone(root).paths, 1.0), root


def trade_offs(hops, start=0):
    """Links of a chain in which no route is both cheaper and shorter than another."""
    return [(start + n, start + n + 1, *pair) for n in range(hops) for pair in ((2**n, 0), (0, 2**n))]


def test_parity_cuts_hold_even_if_the_lp_left_links_overloaded():
    lp, root = lp_for(network_of(*[("a", "b", 1)] * 3), vpn_of("ab", "ab", "ab"))
    lp._pricing.load[:3] = 3
    lp.add_cuts(root)
    rows = lp._lp.counts[ROWS]
    for entries, most in zip(unpack(lp._lp.rows)[3:rows], lp._lp.rhs[3:rows], strict=True):
        assert np.where(entries >= 0, 1, -1).sum() <= most


def test_each_demand_has_its_row_even_if_the_paths_do_not_fit():
    lp, _ = lp_for(network_of(*((n, n + 1, 1) for n in range(1500))), vpn_of(*[(0, 1500)] * 2500))
    assert lp._lp.counts[ROWS] == 2500


def test_a_search_under_limits_heeds_a_halt():
    router = router_for(network_of(*trade_offs(10)), Vpn([Demand("0", "10", max_length=511)]))
    problem = router.problem
    problem.indexed.halt[0] = True
    given = problem.graph, problem.demands, problem.root, problem.indexed.scratch, problem.graph.cost
    bound, size = mcdpp.solver.kernels.shortest.cheapest_path(*given, 0, 10**9, 1.0, np.inf)
    assert (bound <= 512, size, router.effort) == (True, 0, 0)


@pytest.mark.parametrize("method", METHODS)
def test_too_many_candidate_routes_leave_the_answer_open(method):
    network, vpn = network_of(*trade_offs(24)), Vpn([Demand("0", "24", max_length=2**23 - 1)])
    result = mcdpp.solve(network, vpn, method=method)
    assert (result.status, "too many candidate routes" in result.reason) == ("unknown", True)


def test_too_many_candidate_routes_are_not_taken_for_none(monkeypatch):
    monkeypatch.setattr(arrays, "MAX_LABELS", 100)
    network, vpn = network_of(*trade_offs(12)), Vpn([Demand("0", "12", max_length=2**11 - 1)])
    for function in mcdpp.lower_bounds, mcdpp.least_shared, mcdpp.solver.cheapest_routes:
        with pytest.raises(InputError, match="too many candidate routes"):
            function(network, vpn)


def test_routes_that_cannot_keep_a_limit_take_no_room():
    last_leg = (24, 25, 1, 2**24)
    network, vpn = network_of(*trade_offs(24), last_leg), Vpn([Demand("0", "25", max_length=2**24 + 3)])
    assert mcdpp.solve(network, vpn).cost == 2**24 - 3


def test_priced_groups_never_use_up_the_labels(monkeypatch):
    monkeypatch.setattr(arrays, "MAX_LABELS", 200)
    chain = [(hop, hop + 1, 1, None, (f"{hop}/{side}",)) for hop in range(12) for side in (0, 1)]
    router = router_for(network_of(*chain), vpn_of((0, 12)), srlg=True)
    weight = router.problem.graph.cost.copy()
    weight[-24:] = 1
    found = router.route_alone(router.problem.root, weight)
    assert (found.complete, found.bound <= 24) == (True, True)


@pytest.mark.parametrize(("fits", "too_long"), [(1, 1 + 1e-7), (1e7, 1e7 + 1), (1e-10, 2e-10), (1, 1e15)])
def test_highs_keeps_limits_on_length_at_any_scale(fits, too_long):
    links = [(*ends, *rest) for ends in ("am", "mb") for rest in ((1, too_long), (5, fits), (7, fits))]
    network, demand = network_of(*links), Demand("a", "b", max_length=2 * fits)
    result = mcdpp.solve(network, Vpn([demand] * 2), method="milp")
    assert (result.status, result.cost) == ("optimal", 24)
    shared = least_shared_routes(network, Vpn([demand] * 3), Promise())
    assert (shared.proved, sum(route.cost for route in shared.routes)) == (True, 34)


def test_a_prohibitive_link_does_not_drown_small_costs_in_highs():
    chance = random.Random(0)
    for _ in range(10):
        links = [(*pair, chance.random() * 1e-9) for pair in itertools.combinations("abcde", 2)]
        network, vpn = network_of(*links, ("a", "b", 1e15)), vpn_of("ab", "ab", "cd", "cd")
        expected = pytest.approx(mcdpp.solve(network, vpn).cost, rel=1e-9, abs=0)
        assert mcdpp.solve(network, vpn, method="milp").cost == expected


def test_a_cost_near_the_smallest_float_is_refused():
    with pytest.raises(InputError, match=r"'L2' has the cost .* too small"):
        mcdpp.solve(network_of(("a", "b", 0), ("a", "b", 5e-324)), vpn_of("ab", "ab"))


@pytest.mark.parametrize("cost", [40_000_000_018, 300_000_000.17, 2 / 3])
def test_tidying_a_bound_does_not_lift_it_above_the_optimum(cost):
    bounds = mcdpp.lower_bounds(network_of(("a", "b", cost)), vpn_of("ab"))
    assert [bound["value"] for bound in bounds.to_dict().values()] == [cost] * 3


def test_rounding_along_a_very_long_path_does_not_lift_the_bound():
    chain, reports = [(n, n + 1, 40_000.07) for n in range(20_000)], []
    network = network_of(*chain, ("a", "b", 0), ("a", "b", 0), ("a", "b", 0.01))
    result = mcdpp.solve(network, vpn_of((0, 20_000), "ab", "ab"), on_progress=reports.append)
    assert max(report.lower_bound for report in reports) <= result.cost == 800_001_400


def test_rounding_along_a_very_long_path_does_not_break_its_limit():
    network = network_of(*((n, n + 1, 1, 0.1) for n in range(90_000)))
    assert mcdpp.solve(network, Vpn([Demand("0", "90000", max_length=9000)])).status == "optimal"


def test_an_lp_that_is_stuck_does_not_deny_a_routing(monkeypatch):
    monkeypatch.setattr(path_lp, "generate", lambda *_: STUCK)
    assert mcdpp.lower_bounds(network_of(("a", "b", 1), ("a", "b", 5)), vpn_of("ab", "ab")).lp.value == 2


@pytest.mark.parametrize("method", METHODS)
def test_an_error_in_on_progress_reaches_the_caller(method):
    for seed in range(20):
        failed = []

        def fail_once(progress, failed=failed):
            if progress.routes and not failed:
                failed.append(progress)
                raise KeyError

        with contextlib.suppress(KeyError):
            mcdpp.solve(*random_problem(seed), method=method, on_progress=fail_once)
            assert not failed


def test_the_checker_passes_nothing_that_it_cannot_judge():
    network, routes = network_of(("a", "b", 1)), [Route("a", "b", ("a", "b"), ("L1",), 1)]
    with pytest.raises(InputError, match="edge, node"):
        mcdpp.check_routing(network, vpn_of("ab"), routes, "nodes")
    assert mcdpp.check_routing(network, Vpn([Demand("a", "b", max_length=5)]), routes) == [
        "Route 1 has a limit on length, but takes 'L1', which has none."
    ]
