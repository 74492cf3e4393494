"""Separation in metres against brute force, which measures in the plane that the maps are made in."""

import functools
import itertools
import math
import os
import random
from collections import Counter
from dataclasses import replace

import pytest
import shapely

import mcdpp
from mcdpp import Demand, InputError, Vpn
from mcdpp.model import Promise
from tests import order_oracle
from tests.geo.support import drawn

SEEDS = range(int(os.environ.get("MCDPP_TEST_SEEDS", 120)))
MARGIN = 0.2
"""Metres by which the plane may differ from the ground."""


def random_case(seed):
    chance = random.Random(f"separation {seed}")
    spots = {
        name: (chance.uniform(0, 1000), chance.uniform(0, 1000)) for name in "ABCDEFG"[: chance.randint(4, 7)]
    }
    pairs = [
        *itertools.pairwise(spots),
        *(chance.sample(sorted(spots), 2) for _ in range(chance.randint(5, 8))),
    ]
    links = [
        (a, b, chance.randint(1, 9), (chance.uniform(-500, 1500), chance.uniform(-500, 1500)))
        for a, b in pairs
    ]
    courses = {
        f"L{n}": shapely.LineString([spots[a], bend, spots[b]]) for n, (a, b, _, bend) in enumerate(links, 1)
    }
    network = drawn(spots, links)
    undrawn = {link_id for link_id in courses if chance.random() < 0.1}
    network = replace(
        network, links=[replace(k, geometry=()) if k.id in undrawn else k for k in network.links]
    )
    sites, has_groups = chance.sample(sorted(spots), chance.randint(2, 4)), chance.random() < 0.5
    demands = [
        Demand(
            *chance.sample(sites, 2),
            diversity_group=[g for g in "XY" if has_groups and chance.random() < 0.6],
        )
        for _ in range(chance.randint(2, 3 + has_groups))
    ]
    vpn = Vpn(demands)
    at_most = chance.choice([None, 1, 2]) if vpn.diversity_groups else None
    promise = Promise(
        chance.choice(["edge", "node"]), False, at_most, chance.choice([5, 30, 90]), chance.choice([60, 300])
    )
    return network, vpn, promise, spots, {key: line for key, line in courses.items() if key not in undrawn}


def optimum(network, vpn, promise, spots, courses, margin):
    @functools.cache
    def too_near(one, other, sites):
        discs = [shapely.Point(spots[site]).buffer(promise.site_radius - margin, 64) for site in sites]
        left = [courses[link].difference(shapely.union_all(discs)) for link in (one, other)]
        return left[0].distance(left[1]) < promise.separation + margin

    def clash(m, first, n, second):
        one, other = vpn.demands[m], vpn.demands[n]
        if vpn.diversity_groups and not {*one.diversity_group} & {*other.diversity_group}:
            return False
        sites = frozenset({one.source, one.target} & {other.source, other.target})
        pairs = itertools.product(
            *([k.id for k in option.links if k.id in courses] for option in (first, second))
        )
        return any(too_near(*pair, sites) for pair in pairs)

    return order_oracle.best_routing(network, vpn, promise.disjoint, at_most=promise.at_most, clash=clash)[1]


@functools.cache
def cases():
    """Those whose answer does not hang on the last centimetres."""
    made = [
        (case[:3], {optimum(*case, margin) for margin in (MARGIN, -MARGIN)})
        for case in map(random_case, SEEDS)
    ]
    return [(*case, costs.pop()) for case, costs in made if len(costs) == 1]


@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "backtracking", "milp"])
def test_matches_brute_force(method, no_heuristic):
    outcomes = Counter()
    for number, (network, vpn, promise, cost) in enumerate(cases()):
        result = mcdpp.solver.search(network, vpn, promise, method)
        assert (result.status, result.cost) == (
            ("optimal", cost) if cost < math.inf else ("infeasible", None)
        ), number
        outcomes[
            result.status,
            result.cost == mcdpp.solver.search(network, vpn, replace(promise, separation=None)).cost,
        ] += 1
    assert min(outcomes["optimal", False], outcomes["infeasible", False]) > len(SEEDS) / 20


def test_separation_needs_diverse_lines():
    network, *_ = random_case(0)
    with pytest.raises(InputError, match="no two lines are diverse"):
        mcdpp.solve(network, Vpn([Demand("A", "B")] * 2), at_most=2, separation=30)


@pytest.mark.parametrize("metres", [-1, math.nan, math.inf, "30", True])
def test_metres_are_a_number(metres):
    for field in "separation", "site_radius":
        with pytest.raises(InputError, match=field):
            Promise(**{field: metres})
