"""Risk groups, rules per demand and least sharing, against brute force."""

import functools
import math
import os
from collections import Counter

import pytest

import mcdpp
from benchmarks.catalogue import cases
from mcdpp import Demand, InputError, Vpn, least_shared, solve
from tests import oracle
from tests.oracle import network_of, vpn_of

SEEDS = range(int(os.environ.get("MCDPP_TEST_SEEDS", 400)))


@functools.cache
def problems():
    made = []
    for seed in SEEDS:
        network, vpn = oracle.with_groups_and_rules(*oracle.random_problem(seed), seed)
        for disjoint, srlg in ("edge", True), ("node", True), ("edge" if seed % 4 < 2 else "node", False):
            made.append((network, vpn, disjoint, srlg, oracle.cheapest_cost(network, vpn, disjoint, srlg)))
    return made


@pytest.mark.parametrize(
    "variant",
    [
        "auto",
        "auto no_heuristic",
        "auto no_heuristic rounds_at_once",
        "auto rounds_at_once",
        "branch-and-bound no_heuristic",
        "backtracking no_heuristic",
        "milp",
    ],
)
def test_matches_brute_force(variant, request):
    method, *fixtures = variant.split()
    for fixture in fixtures:
        request.getfixturevalue(fixture)
    statuses = Counter()
    for number, (network, vpn, disjoint, srlg, optimum) in enumerate(problems()):
        result = solve(network, vpn, disjoint, method, srlg=srlg)
        expected = (
            ("optimal", pytest.approx(optimum, rel=1e-12, abs=0))
            if optimum < math.inf
            else ("infeasible", None)
        )
        assert (result.status, result.cost) == expected, number
        statuses[result.status] += 1
    assert min(statuses.values()) > len(SEEDS) / 2


def test_bounds_hold_under_groups_and_rules():
    for network, vpn, disjoint, srlg, optimum in problems():
        for bound in mcdpp.lower_bounds(network, vpn, disjoint, srlg=srlg).to_dict().values():
            assert (math.inf if bound["value"] is None else bound["value"]) <= optimum * (1 + 1e-9)


def test_least_sharing_matches_brute_force():
    shared = 0
    for number, (network, vpn, disjoint, srlg, _) in enumerate(problems()[:600]):
        found, expected = (
            least_shared(network, vpn, disjoint, srlg=srlg),
            oracle.least_sharing(network, vpn, disjoint, srlg),
        )
        assert found.proved
        if expected is None:
            assert found.routes == ()
            continue
        uses = Counter(("node", site) for site in vpn.sites)
        for route in found.routes:
            links = [network.link_by_id[link] for link in route.links]
            uses.update(oracle.things_taken(route.nodes[1:-1], links, disjoint, srlg))
        assert uses.total() - len(uses) == expected[0], number
        assert sum(route.cost for route in found.routes) == pytest.approx(expected[1], rel=1e-12, abs=0), (
            number
        )
        shared += expected[0] > 0
    assert shared > 100


@pytest.mark.parametrize("case", cases("srlg"), ids=lambda case: case.name)
def test_the_reference_cases_with_ducts(case):
    result = solve(*case.load(), case.promise.disjoint, srlg=True)
    assert (result.status, result.cost) == ("optimal", case.cost)


def test_a_route_pays_for_a_group_once():
    """Charging the duct on both of its links would lift the bound above the optimum."""
    duct = None, ("duct",)
    network = network_of(
        ("a", "m", 1, *duct),
        ("m", "n", 1),
        ("n", "b", 1, *duct),
        ("a", "b", 50),
        ("c", "d", 1, *duct),
        ("c", "d", 40),
    )
    assert solve(network, vpn_of("ab", "cd"), srlg=True).cost == 43
    assert mcdpp.lower_bounds(network, vpn_of("ab", "cd"), srlg=True).lp.value == 43


def test_very_many_overlapping_groups_stay_exact():
    """A chain of parallel links in different groups has more partial routes than the search keeps apart."""
    chain = [(hop, hop + 1, 1 + side, None, (f"{hop}/{side}",)) for hop in range(12) for side in (0, 1)]
    rivals = [(f"s{n}", f"t{n}", 0, None, link[4]) for n, link in enumerate(chain)]
    bypasses = [(f"s{n}", f"t{n}", 2 + n % 3) for n in range(len(chain))]
    network = network_of(*chain, *rivals, *bypasses)
    vpn = vpn_of((0, 12), *(link[:2] for link in rivals))
    optimum = sum(min(1 + side + 2 + (2 * hop + side) % 3 for side in (0, 1)) for hop in range(12))
    result = solve(network, vpn, srlg=True)
    assert (result.status, result.cost) == ("optimal", optimum)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"avoid_nodes": ("a",)}, "cannot avoid 'a'"),
        ({"avoid_nodes": ("x",)}, "'x' is not a node"),
        ({"avoid_links": ("L11",)}, "Did you mean 'L1'"),
        ({"avoid_links": "L1"}, "list of names"),
        ({"max_hops": 0}, "hops"),
        ({"max_length": -1}, "length"),
        ({"max_length": 5}, "'L1' has no length"),
        ({"pinned": ("L2",)}, "breaks off at 'a'"),
        ({"pinned": ("L1",)}, "does not lead to 'c'"),
    ],
)
def test_bad_rules_are_named(rules, cause):
    with pytest.raises(InputError, match=cause):
        solve(network_of(("a", "b", 1), ("b", "c", 1)), Vpn([Demand("a", "c", **rules)]))
