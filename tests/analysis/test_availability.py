"""Connectivity and downtime against full enumeration, with networkx for what stays connected."""

import functools
import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import mcdpp
from mcdpp import Demand, FailureRates, InputError, Link, Network, Node, Route, Vpn
from mcdpp.analysis.resilience import reliability
from tests.analysis.support import RING
from tests.oracle import network_of, vpn_of

MINUTES = 525_600
RATES = FailureRates(cuts_per_1000_km=2, repair_hours=10, node_availability=99.99)


def random_routing(seed):
    """Up to 13 things, and lines on any simple paths."""
    chance, nodes = random.Random(seed), "ABCDE"
    pairs = [*itertools.pairwise(nodes), *(chance.sample(nodes, 2) for _ in range(3))]
    links = [
        Link(f"L{n}", *p, 1, chance.randint(20, 900), ["G"] * (chance.random() < 0.3))
        for n, p in enumerate(pairs)
    ]
    network = Network([Node(name, risk_groups=["G"] * (chance.random() < 0.1)) for name in nodes], links)
    demands, routes = [], []
    for _ in range(chance.randint(2, 7)):
        source, target = chance.sample(nodes, 2)
        path = chance.choice(list(nx.all_simple_edge_paths(network.to_networkx(), source, target)))
        demands.append(Demand(source, target, diversity_group=chance.choice("xy")))
        routes.append(
            Route(source, target, (source, *(b for _, b, _ in path)), tuple(k for *_, k in path), len(path))
        )
    return network, Vpn(demands), routes


def things_of(network, routes):
    """Each thing's lines, and the share of time that it is down."""

    def share(km):
        return (down := km * 2 / 1000 * 10) / (8760 + down)

    things = {
        ("node", n.name): ({i for i, r in enumerate(routes, 1) if n.name in r.nodes}, 1e-4)
        for n in network.nodes
    }
    for link in network.links:
        things["link", link.id] = (
            {i for i, r in enumerate(routes, 1) if link.id in r.links},
            share(link.length),
        )
    things = {thing: entry for thing, entry in things.items() if entry[0]}
    links = [k for k in network.links if k.risk_groups and ("link", k.id) in things]
    nodes = [n.name for n in network.nodes if n.risk_groups and ("node", n.name) in things]
    lines = {
        i
        for i, r in enumerate(routes, 1)
        if {*r.links} & {k.id for k in links} or {*r.nodes[1:-1]} & {*nodes}
    }
    if lines:
        chance = min((share(k.length) for k in links), default=1e-4)
        things["group", "G"] = lines, chance * (len(lines) > 1 and len(links + nodes) > 1)
    return things


@functools.cache
def cut_off(vpn, down):
    whole = nx.Graph((demand.source, demand.target) for demand in vpn.demands)
    left = nx.Graph((d.source, d.target) for number, d in enumerate(vpn.demands, 1) if number not in down)
    left.add_nodes_from(whole)
    size = nx.node_connected_component
    return {site for site in whole if 2 * len(size(left, site)) <= len(size(whole, site))}


@pytest.mark.parametrize("seed", range(25))
def test_downtimes_agree_with_every_state_of_the_network(seed):
    network, vpn, routes = random_routing(seed)
    states, minutes = [(frozenset(), float(MINUTES))], Counter()
    for lines, chance in things_of(network, routes).values():
        states = [s for down, p in states for s in ((down, p * (1 - chance)), (down | lines, p * chance))]
    for down, time in states:
        minutes[down] += time

    def expected(holds):
        return math.fsum(time for down, time in minutes.items() if holds(down))

    found = mcdpp.availability(network, vpn, routes, RATES)
    assert found.lines == pytest.approx(
        [expected(lambda down, n=n: n in down) for n in range(1, len(routes) + 1)]
    )
    groups = vpn.diversity_groups.items()
    assert found.diversity_groups == pytest.approx({name: expected(set(g).issubset) for name, g in groups})
    sites = {site: expected(lambda down, site=site: site in cut_off(vpn, down)) for site in vpn.sites}
    assert found.sites == pytest.approx(sites, rel=0.005)


@pytest.mark.parametrize("cells", [1, 10**6])
def test_single_and_double_failures_agree_with_trying_them_all(cells, monkeypatch):
    monkeypatch.setattr(reliability, "_CELLS_AT_ONCE", cells)
    with_doubles = 0
    for network, vpn, routes in map(random_routing, range(60)):
        found, singles = mcdpp.availability(network, vpn, routes, RATES), {}
        down = {thing: frozenset(lines) for thing, (lines, _) in things_of(network, routes).items()}
        for (kind, name), lines in down.items():
            own = frozenset(
                n for n, r in enumerate(routes, 1) if kind == "node" and name in (r.source, r.target)
            )
            singles[kind, name] = cut_off(vpn, lines) - cut_off(vpn, own)
        assert {s.failed[0]: set(s.cut_off) for s in found.singles} == {t: s for t, s in singles.items() if s}
        table = mcdpp.single_failures(network, vpn, routes)
        for failure in table.failures + table.site_failures:
            assert set(failure.cut_off) == cut_off(vpn, frozenset(failure.down))
        effects = {lines for thing, lines in down.items() if thing[1] not in vpn.sites}
        sizes = [
            len(cut_off(vpn, a | b))
            for a, b in itertools.combinations(effects, 2)
            if cut_off(vpn, a | b) - cut_off(vpn, a) - cut_off(vpn, b)
        ]
        assert [len(split.cut_off) for split in found.doubles] == sorted(sizes, reverse=True)[:10]
        for split in found.doubles:
            assert set(split.cut_off) == cut_off(vpn, down[split.failed[0]] | down[split.failed[1]])
        with_doubles += bool(sizes)
    assert with_doubles > 20


def test_one_line_of_1000_km_is_down_for_its_cuts_and_its_two_nodes():
    network, vpn = network_of(("A", "B", 1, 1000)), vpn_of("AB")
    found = mcdpp.availability(network, vpn, mcdpp.solve(network, vpn).routes)
    assert found.lines[0] == found.sites["A"] == pytest.approx(1.2 * 12 * 60 + 2 * 5.256, rel=0.002)
    assert "1.2 times a year on 1,000 km" in found.assumptions[0]


def test_what_was_assumed_or_left_out_is_said(monkeypatch):
    vpn = vpn_of("AC", "AC")
    routes = mcdpp.solve(RING, vpn).routes
    whole = mcdpp.availability(RING, vpn, routes)
    assert "unknown length (5 links here) counts as 50 km" in whole.assumptions[-1]
    monkeypatch.setattr(reliability, "_MOST_CELLS", 1)
    partial = mcdpp.availability(RING, vpn, routes)
    assert "only the likeliest" in partial.assumptions[-1] and partial.sites == pytest.approx(whole.sites)


def test_the_ends_of_the_ranges_give_figures():
    vpn = vpn_of("AC", "AC")
    routes = mcdpp.solve(RING, vpn).routes
    assert mcdpp.availability(RING, vpn, routes, FailureRates(0, 0, 100)).worst_site == 0
    assert mcdpp.availability(RING, vpn, routes, FailureRates(node_availability=0)).worst_site == MINUTES
    for wrong in (-1, math.nan, 101, "99"):
        with pytest.raises(InputError, match="availability in percent must be"):
            replace(RATES, node_availability=wrong)


def test_one_sentence_says_who_is_still_connected():
    vpn = Vpn([Demand(a, b, diversity_group=a) for a, b in ("AC", "AB", "EC", "EB")])
    network = network_of(*((a, b, 1) for a, b in ("AB", "BC", "CD", "DE")), ("E", "A", 9), ("E", "B", 4))
    routes = mcdpp.solve(network, vpn).routes
    assert mcdpp.connectivity(network, vpn, routes, links=["L1"]).sentence == (
        "All 4 sites stay connected, though 1 line is down; on shortest paths this failure would cut off A."
    )
    both = mcdpp.connectivity(network, vpn, routes, nodes=["A"])
    assert both.cut_off == ("A",) and both.sentence.startswith(
        "A is cut off, the other 3 sites stay connected"
    )
