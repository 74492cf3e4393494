"""Crossing cuts on drawings that trigger them, good and degenerate: against brute force and HiGHS."""

import itertools
import math
import os
import random
from dataclasses import replace

import pytest

from benchmarks.catalogue import border_grid
from mcdpp import Demand, Link, Network, Node, Vpn
from mcdpp.model import Promise
from mcdpp.solver import search
from mcdpp.solver.auto import tree
from mcdpp.solver.relaxations import path_lp
from tests import order_oracle
from tests.solver.test_exactness import spy_on

SEEDS = int(os.environ.get("MCDPP_TEST_SEEDS", 72))
DRAWINGS = {
    "collinear": lambda chance, x, y: {"x": x, "y": y},
    "two rows on one line": lambda chance, x, y: {"x": x + 7 * y if y < 2 else x, "y": 0 if y < 2 else y},
    "at few spots": lambda chance, x, y: {"x": max(x, 1), "y": max(y, 1)},
    "bent": lambda chance, x, y: {"lon": x + chance.uniform(-0.9, 0.9), "lat": y + chance.uniform(-0.9, 0.9)},
    "with gaps": lambda chance, x, y: {"x": x, "y": y} if chance.random() < 0.7 else {},
    "none": lambda chance, x, y: {},
}


def grid_case(seed, side, count):
    """A grid with dear ways to cross, and a parallel link. The first two demands run across each other."""
    chance = random.Random(f"crossing {seed}")
    place = DRAWINGS[sorted(DRAWINGS)[seed % len(DRAWINGS)]]
    spots, inner = list(itertools.product(range(side), repeat=2)), range(1, side - 1)
    pairs = [(a, b, 1) for a, b in itertools.combinations(spots, 2) if math.dist(a, b) == 1]
    for x, y in chance.sample([(x, y) for x, y in spots if x and y], chance.randint(0, side - 3)):
        pairs += [((x, y), (x - 1, y - 1), 6), ((x - 1, y), (x, y - 1), 6)]
    pairs += [
        chance.choice(pairs),
        *((*chance.sample(spots, 2), 9) for _ in range(chance.randint(0, side - 3))),
    ]
    links = [
        Link(f"L{n}", str(a), str(b), factor * chance.randint(8, 12))
        for n, (a, b, factor) in enumerate(pairs)
    ]
    edge = [0, side - 1] if side < 6 else [1, side - 2]
    ends = [[(x, chance.choice(inner)) for x in edge], [(chance.choice(inner), y) for y in edge]]
    ends += [chance.sample(spots, 2) for _ in range(count - 2)]
    demands = [Demand(str(a), str(b)) for a, b in ends]
    if count > 2 and (side < 6 or chance.random() < 0.4):
        groups = [["A", "B"], ["A"], *(chance.choice([["B"], ["C"], ["B", "C"]]) for _ in demands[2:])]
        demands = [replace(demand, diversity_group=own) for demand, own in zip(demands, groups, strict=True)]
    if count > 2 and chance.random() < 0.3:
        demands[-1] = replace(demands[-1], max_hops=2 * side)
    return Network([Node(str(spot), **place(chance, *spot)) for spot in spots], links), Vpn(demands)


def small_case(seed):
    network, vpn = grid_case(seed, 4, 2 + (seed // 6 % 4 == 0))
    return network, vpn, order_oracle.best_routing(network, vpn, "node")[1]


@pytest.fixture
def counts(monkeypatch, no_heuristic, rounds_at_once):
    return spy_on(monkeypatch, path_lp, "add_crossing_cuts"), spy_on(monkeypatch, tree, "side_children")


def assert_exact(network, vpn, optimum):
    reports = []
    result = search(network, vpn, Promise("node"), on_progress=reports.append)
    assert (result.status, result.cost) == (
        ("optimal", optimum) if optimum < math.inf else ("infeasible", None)
    )
    assert all(report.lower_bound <= optimum for report in reports)


@pytest.mark.parametrize("drawing", range(len(DRAWINGS)), ids=sorted(DRAWINGS))
def test_cuts_keep_the_optimum_in_any_drawing(drawing, counts):
    for seed in range(drawing, SEEDS, len(DRAWINGS)):
        assert_exact(*small_case(seed))
    assert sum(counts[0]) > 3


def test_cuts_and_sides_agree_with_highs(counts, monkeypatch):
    """With one round of cuts, sides are still split when it comes to branching."""
    monkeypatch.setattr(tree, "_FIRST_CUT_ROUNDS", 1)
    for seed in range(SEEDS // 3):
        network, vpn = grid_case(seed, 7, 3)
        other = search(network, vpn, Promise("node"), "milp")
        assert_exact(network, vpn, math.inf if other.status == "infeasible" else other.cost)
    assert sum(counts[0]) > SEEDS / 3 and len(counts[1]) > 3


def stacked_case(seed):
    """Layers that lie apart, at one spot or nowhere, with costs that tie or not."""
    chance = random.Random(f"stacked {seed}")
    network, vpn = border_grid(6, 2 + seed % 2, 4 + seed % 4 // 2, seed)
    places = [lambda v: v, lambda v: math.floor(v), lambda v: None][seed % 3]
    nodes = [replace(node, x=places(node.x), y=places(node.y)) for node in network.nodes]
    links = [replace(link, cost=chance.randint(9, 11)) for link in network.links]
    return Network(nodes, links if seed % 5 < 2 else network.links), vpn


def test_branching_on_cuts_agrees_with_highs(counts, monkeypatch):
    branchings = spy_on(monkeypatch, tree, "cut_children")
    for seed in range(SEEDS // 4):
        network, vpn = stacked_case(seed)
        other = search(network, vpn, Promise("node"), "milp")
        assert_exact(network, vpn, math.inf if other.status == "infeasible" else other.cost)
    assert len(branchings) > 5
