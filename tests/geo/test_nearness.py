import random
from dataclasses import replace
from itertools import combinations

import pytest

from mcdpp import Link, Network, Node
from mcdpp.geo import nearness
from mcdpp.geo.courses import Courses
from mcdpp.geo.nearness import Nearness
from mcdpp.geo.proximity import candidates
from tests.geo.support import GEOD, HOMES, drawn, least_distance, random_map, samples


@pytest.mark.parametrize("seed", range(15))
def test_pairs_and_excuses_agree_with_brute_force(seed):
    network, metres, radius, step = random_map(seed), 20 + 10 * seed, 300, 4
    near = Nearness(network, metres)
    sites = network.nodes[: 1 + seed % 2]
    for centres, found in (
        ([], set(near.pairs)),
        ([(n.lon, n.lat) for n in sites], set(near.pairs) - near.excused([n.name for n in sites], radius)),
    ):
        points = [samples(link.geometry, step, centres, radius) for link in network.links]
        for i, j in combinations(range(len(points)), 2):
            distance = least_distance(points[i], points[j])
            if not metres <= distance < metres + 2 * step:
                assert ((i, j) in found) == (distance < metres)


@pytest.mark.parametrize("home", HOMES)
def test_the_limit_holds_to_the_centimetre_anywhere(home):
    nodes = {"A": (-900, 0), "B": (900, 0), "C": (-400, 30), "D": (500, 30)}
    network = drawn(nodes, [("A", "B", 1), ("C", "D", 1)], home)
    assert Nearness(network, 29.98).pairs == []
    assert Nearness(network, 30.02).pairs == [(0, 1)]


def test_a_long_line_of_two_points_takes_the_shortest_way():
    tokyo, seattle = (139.7, 35.7), (-122.3, 47.6)
    bearing, _, metres = GEOD.inv(*tokyo, *seattle)
    *midway, back = GEOD.fwd(*tokyo, bearing, metres * 0.4)
    spur = tuple(GEOD.fwd(*midway, back + 90, away)[:2] for away in (25, 90_000))
    links = [Link("sea", "A", "B", 1, geometry=(tokyo, seattle)), Link("spur", "C", "D", 1, geometry=spur)]
    network = Network(map(Node, "ABCD"), links)
    assert (Nearness(network, 24.9).pairs, Nearness(network, 25.1).pairs) == ([], [(0, 1)])


def test_links_meet_at_their_node_even_if_their_courses_stop_short_of_it():
    network = drawn(
        {"A": (0, 0), "B": (900, 0), "C": (-900, 0)}, [("A", "B", 1, (90, 0)), ("A", "C", 1, (-90, 0))]
    )
    network = replace(network, links=[replace(k, geometry=k.geometry[1:]) for k in network.links])
    near = Nearness(network, 30)
    assert (near.pairs, near.excused(["A"], 10), near.excused(["B"], 10)) == ([(0, 1)], {(0, 1)}, set())


def test_links_that_are_not_drawn_are_near_nothing():
    network = random_map(0)
    near = Nearness(replace(network, links=[replace(k, geometry=()) for k in network.links]), 30)
    assert (near.pairs, near.excused(["N0"], 500)) == ([], set())


def test_an_edit_of_costs_does_not_measure_again(monkeypatch):
    network = random_map(1)
    pairs = Nearness(network, 30).pairs
    monkeypatch.delattr(nearness, "closest")
    assert Nearness(replace(network, links=[replace(k, cost=7) for k in network.links]), 30).pairs == pairs


def test_lines_across_the_globe_are_not_all_candidates_for_every_point():
    dice = random.Random(0)
    lines = [[(dice.uniform(-180, 180), dice.uniform(-80, 80)) for _ in range(5)] for _ in range(100)]
    drawn, ends = Courses(lines), Courses([line[:1] for line in lines])
    pairs = sum(len(point) for point, _ in candidates(ends, ends.whole, drawn, drawn.chopped(400), 100))
    assert len(lines) <= pairs < 10 * len(lines)
