"""Of equally cheap routings, the one that moves the fewest lines."""

import itertools
import random
from dataclasses import replace

import mcdpp
from mcdpp.model import Promise
from mcdpp.solver import search
from tests import order_oracle
from tests.oracle import network_of, vpn_of


def fewest_moved(network, vpn, promise, before, cost):
    for moved in range(len(before) + 1):
        for free in itertools.combinations(range(len(before)), moved):
            pins = [d if n in free else replace(d, pinned=before[n].links) for n, d in enumerate(vpn.demands)]
            if order_oracle.best_routing(network, mcdpp.Vpn(pins), **promise)[1] == cost:
                return moved
    raise AssertionError


def test_matches_brute_force():
    spared = 0
    for seed in range(150):
        chance = random.Random(seed)
        network, vpn, promise = order_oracle.random_order(
            seed, chance.sample(["groups", "at_most", "bandwidth", "via"], 2)
        )
        old, new = (
            replace(network, links=[replace(k, cost=chance.choice([1, 1, 1, 2])) for k in network.links])
            for _ in "ab"
        )
        if before := search(old, vpn, Promise(**promise)).routes:
            plain, steady = (search(new, vpn, Promise(**promise), prefer=prefer) for prefer in ((), before))
            moved = [
                sum(a.links != b.links for a, b in zip(before, r.routes, strict=True))
                for r in (plain, steady)
            ]
            assert (steady.status, steady.cost, steady.lower_bound) == ("optimal", plain.cost, plain.cost)
            assert moved[1] == fewest_moved(new, vpn, promise, before, plain.cost), seed
            spared += moved[1] < moved[0]
    assert spared > 10


def test_routes_that_no_longer_fit_are_passed_over():
    network = network_of(("a", "m", 1), ("m", "b", 1), ("a", "b", 2), ("a", "b", 2), ("c", "d", 1))
    for links, expected in (
        (("L4",), 1),
        (("L2", "L1"), 1),
        (("L5",), 0),
        (("gone",), 0),
        (("L1",), 0),
        ((), 0),
    ):
        result = search(network, vpn_of("ab"), Promise(), prefer=[mcdpp.Route("x", "y", (), links, 0), None])
        assert (result.cost, sorted(result.routes[0].links) == sorted(links)) == (2, expected)
