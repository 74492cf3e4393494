"""The independent check, against brute force and against the solver's own geometry."""

from dataclasses import replace
from itertools import combinations

import pytest

from mcdpp import Demand, Route, Vpn, check_routing
from mcdpp.analysis.routing.measure_closeness import measure_closeness
from mcdpp.geo.nearness import Nearness
from mcdpp.model import Promise
from tests.geo.support import HOMES, drawn, least_distance, place, random_map, samples

PAIR = Vpn([Demand("A", "Z")] * 2)


def one_link_each(links):
    routes = [Route(k.source, k.target, (k.source, k.target), (k.id,), k.cost) for k in links]
    return Vpn([Demand(route.source, route.target) for route in routes]), routes


def street(home=HOMES[0], apart=11):
    north = ("A", "Z", 1, (1000, 900), (2000, apart), (4000, apart), (5000, 900))
    return drawn({"A": (0, 0), "Z": (6000, 0)}, [north, ("A", "Z", 1)], home)


@pytest.mark.parametrize("seed", range(10))
def test_the_closest_approach_agrees_with_brute_force_and_with_the_solver(seed):
    network, radius = random_map(seed, links=6), 200
    for i, j in combinations(range(len(network.links)), 2):
        links = network.links[i], network.links[j]
        common = {links[0].source, links[0].target} & {links[1].source, links[1].target}
        centres = [(node.lon, node.lat) for node in map(network.require_node, common)]
        truth = least_distance(*(samples(link.geometry, 3, centres, radius) for link in links))
        closest = measure_closeness(network, *one_link_each(links), Promise(site_radius=radius)).closest
        assert (closest.metres if closest else truth) == pytest.approx(truth, abs=6)
        if closest and closest.metres > 1 and (i + j) % 3 == 0:
            for metres, is_near in ((closest.metres - 0.1, False), (closest.metres + 0.03, True)):
                near = Nearness(network, metres)
                assert ((i, j) in set(near.pairs) - near.excused(common, radius)) == is_near


@pytest.mark.parametrize("home", HOMES)
def test_two_lines_in_one_street(home):
    network = street(home)
    _, routes = one_link_each(network.links)
    found = measure_closeness(network, PAIR, routes, Promise())
    assert (found.closest.metres, found.together_km) == pytest.approx((11, 2.057), abs=0.01)
    assert found.closest.links == ("L1", "L2") and not found.is_separated
    assert check_routing(network, PAIR, routes) == check_routing(network, PAIR, routes, separation=11) == []
    (fault,) = check_routing(network, PAIR, routes, separation=11.1)
    assert "come within 11 m of each other" in fault and "must stay 11.1 m apart" in fault


def test_lines_are_measured_rightly_far_from_the_middle_of_the_map():
    far = {"C": (9e6, 0), "D": (9e6, 1e6), "E": (-5e6, 0), "F": (-5e6, 1e5)}
    network = drawn({"A": (0, 0), "Z": (6000, 0)} | far, [("C", "D", 1), ("E", "F", 1)])
    network = replace(network, links=(*(replace(k, id=k.source) for k in network.links), *street().links))
    others = [replace(network.links[0], id=f"C{n}") for n in range(9)]
    network = replace(network, links=(*network.links, *others))
    vpn, routes = one_link_each(network.links)
    vpn = Vpn([replace(d, diversity_group="pair" if d.source == "A" else ()) for d in vpn.demands])
    found = measure_closeness(network, vpn, routes, Promise())
    assert (found.closest.metres, found.together_km) == pytest.approx((11, 2.057), abs=0.01)


def test_only_a_site_where_both_end_excuses():
    network = drawn(
        {"A": (0, 0), "B": (3000, 0), "C": (100, 20), "D": (0, 3000)},
        [("A", "B", 1), ("C", "D", 1), ("A", "D", 1)],
    )
    assert len(check_routing(network, *one_link_each(network.links[:2]), separation=30)) == 1
    assert check_routing(network, *one_link_each(network.links[::2]), separation=30) == []
    closest = measure_closeness(network, *one_link_each(network.links[:2]), Promise()).closest
    assert closest.points[1] == pytest.approx(place(100, 20))


def test_what_is_not_drawn_is_never_called_separated():
    network = drawn(
        {"A": (0, 0), "M": (3000, 4000), "Z": (3000, 0)}, [("A", "Z", 1), ("A", "M", 1), ("M", "Z", 1)]
    )
    routes = [Route("A", "Z", ("A", "Z"), ("L1",), 1), Route("A", "Z", ("A", "M", "Z"), ("L2", "L3"), 2)]
    assert measure_closeness(network, PAIR, routes, Promise(separation=30)).is_separated
    network = replace(network, links=(*network.links[:2], replace(network.links[2], geometry=())))
    found = measure_closeness(network, PAIR, routes, Promise(separation=30))
    assert (found.unchecked_percent, found.is_separated) == ((0, 44.5), False)
    assert "not be checked: 44.5 % of line 2" in found.sentence
    network = replace(network, links=[replace(link, geometry=()) for link in network.links])
    assert measure_closeness(network, PAIR, routes, Promise()) is None
    assert "could not be checked" in measure_closeness(network, PAIR, routes, Promise(separation=30)).sentence
