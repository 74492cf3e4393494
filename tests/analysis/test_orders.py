"""The questions around a solve, for orders with diversity groups, a cap and bandwidth."""

import csv
import io
import itertools
import json
import math
import threading
from dataclasses import replace

import msgspec
import pytest

import mcdpp
from mcdpp import Demand, InputError, Vpn, analysis
from mcdpp.analysis.in_use.matching import match_all_routes
from mcdpp.analysis.many_solves import cost_by_cap
from mcdpp.formats import export_routes
from mcdpp.model import Promise
from tests.analysis.support import BRIDGE, DIAMONDS, RING
from tests.oracle import network_of, vpn_of
from tests.order_oracle import best_routing, random_order

THREE_WAYS = network_of(("A", "B", 1), ("A", "B", 2), ("A", "B", 4))


def grouped(*lines, **rules):
    """Each line as 'ACx': its two ends and its diversity group."""
    return Vpn([Demand(a, b, diversity_group=name, **rules) for a, b, name in lines])


def routed_orders(count):
    for seed in range(count):
        network, vpn, promise = random_order(seed)
        if (result := mcdpp.solve(network, vpn, **promise)).routes:
            yield network, vpn, promise, result


def test_the_cost_of_each_cap_agrees_with_brute_force():
    lengths = set()
    for seed in range(30):
        network, vpn, promise = random_order(seed, ["at_most", "groups"][: 1 + seed % 2])
        del promise["at_most"]
        vpn = vpn.part(range(1, min(4, len(vpn.demands)) + 1))  # Brute force is slow on a fifth.
        caps = range(1, len(vpn.demands) + 1)
        costs = {k: best_routing(network, vpn, **promise, at_most=k)[1] for k in caps}
        found = mcdpp.cost_by_cap(network, vpn, **promise)
        possible = [k for k in caps if costs[k] < math.inf]
        free = next((k for k in possible if math.isclose(costs[k], costs[caps[-1]], rel_tol=1e-12)), 0)
        expected = {k: pytest.approx(costs[k]) for k in possible if k <= free}
        assert found.proved and {step.at_most: step.cost for step in found.steps} == expected
        lengths.add(len(found.steps))
    assert lengths >= {0, 1, 2}


def test_a_cap_that_was_not_settled_is_not_called_least(monkeypatch):
    real = cost_by_cap.solve_explained

    def undecided_at_two(network, vpn, promise, **settings):
        result = real(network, vpn, promise, **settings)
        return (
            replace(result, status="unknown", cost=None, lower_bound=0, routes=())
            if promise.at_most == 2
            else result
        )

    monkeypatch.setattr(cost_by_cap, "solve_explained", undecided_at_two)
    found = mcdpp.cost_by_cap(THREE_WAYS, vpn_of(*["AB"] * 4))
    assert [(s.at_most, s.status, s.cost) for s in found.steps] == [
        (2, "unknown", None),
        (3, "optimal", 5),
        (4, "optimal", 4),
    ]
    assert (
        not found.proved
        and "least cap found is 3" in found.summary
        and "without a proof for 2" in found.summary
    )
    assert msgspec.json.decode(msgspec.json.encode(found), type=type(found)) == found


def test_a_stop_leaves_the_caps_open():
    stop = threading.Event()
    found = mcdpp.cost_by_cap(THREE_WAYS, vpn_of(*["AB"] * 4), stop=stop, on_progress=lambda *_: stop.set())
    assert ([step.at_most for step in found.steps], found.proved) == ([4], False)


def test_remedies_are_the_least_cap_and_a_group_for_each_branch():
    vpn = vpn_of("BA", "BC", "DA", "DC", "EA", "EC")
    found = analysis.find_remedies(RING, vpn, Promise())
    assert found.grouping.diversity_groups == tuple("BBDDEE")
    assert found.cap.promise.at_most == mcdpp.cost_by_cap(RING, vpn).least == 2
    for remedy in found.offered:
        assert remedy.proved
        assert remedy.cost == best_routing(RING, remedy.applied_to(vpn), at_most=remedy.promise.at_most)[1]


def test_a_grouping_is_offered_only_if_it_gives_a_routing():
    pairs = vpn_of("AB", "BA", "BC", "BC", "CA", "CA")
    assert len(set(analysis.find_remedies(BRIDGE, pairs, Promise()).grouping.diversity_groups)) == 3
    assert analysis.find_remedies(BRIDGE, vpn_of("AF", "AF", "BC", "BC"), Promise()).grouping is None


def test_sharing_that_the_promise_allows_is_no_breach():
    for network, vpn, promise, result in routed_orders(80):
        assert mcdpp.single_failures(network, vpn, result.routes, **promise).breaches == ()
        assert mcdpp.audit(network, result.routes, vpn, **promise).passed


def test_a_site_of_another_group_can_be_a_breach():
    vpn = grouped("STx", "STx", "MTy")
    routes = mcdpp.solve(DIAMONDS, vpn).routes
    assert [f.name for f in mcdpp.single_failures(DIAMONDS, vpn, routes, "node").breaches] == ["M"]
    allowed = mcdpp.single_failures(DIAMONDS, vpn, routes, "edge")
    assert [f.name for f in allowed.left_open] == ["M"] and "no breach" in allowed.summary


def test_a_building_takes_down_the_lines_that_pass_it_but_not_those_that_end_there():
    network = replace(RING, nodes=[replace(n, risk_groups=["Tower"] * (n.name == "B")) for n in RING.nodes])
    routes = mcdpp.solve(network, grouped("ACx", "ABy")).routes
    assert mcdpp.demands_down(network, routes, groups=["Tower"]) == (1,)


def test_what_if_tries_each_link_once_and_agrees_with_brute_force():
    shared = 0
    for network, vpn, promise, result in routed_orders(50):
        outages = mcdpp.what_if(network, vpn, result).outages
        assert sorted(o.link for o in outages) == sorted({k for route in result.routes for k in route.links})
        for outage in outages:
            expected = best_routing(network.out_of_service([outage.link]), vpn, **promise)[1]
            assert (math.inf if outage.cost is None else outage.cost) == pytest.approx(expected)
            shared += len(outage.demands) > 1
    assert shared


def test_least_shared_says_what_each_group_reached():
    best = mcdpp.least_shared(DIAMONDS, grouped("SMx", "SMx", "STy", "STy"), "node")
    assert [(r.diversity_group, r.text) for r in best.reached] == [
        ("y", "link-disjoint, but they share 1 node"),
        ("x", "node-disjoint"),
    ]
    assert "within diversity group 'y'. Diversity groups kept: 1 of 2." in best.reason


def test_shuffled_routes_without_names_are_matched_so_that_the_rules_hold():
    moved = 0
    for network, vpn, promise, result in routed_orders(250):
        routes = [replace(route, name="").reversed() for route in result.routes]
        for order in itertools.islice(itertools.permutations(routes), 1, None, 23):
            matched = match_all_routes(vpn, order, network, Promise(**promise))
            assert mcdpp.check_routing(network, vpn, matched, **promise) == []
            moved += matched != result.routes
    assert moved


def test_pairs_in_two_groups_are_matched_across_the_pairs():
    vpn = grouped("ABx", "ABy", "ABx", "ABy")
    cheap, dear = mcdpp.solve(THREE_WAYS, grouped("ABx", "ABx")).routes
    assert mcdpp.audit(THREE_WAYS, [cheap, dear, cheap, dear], vpn).passed
    assert mcdpp.solve(THREE_WAYS, mcdpp.pin_routes(vpn, [cheap, dear, cheap, dear])).cost == 6


def test_a_name_settles_the_match_even_if_that_shows_a_fault(tmp_path):
    vpn = Vpn([Demand("A", "B", name="Main", avoid_links=["L1"]), Demand("A", "B", name="Backup")])
    (tmp_path / "today.csv").write_text("name,links\nBackup,L2\nMain,L1\n")
    routes = mcdpp.read_routes(tmp_path / "today.csv", THREE_WAYS)
    assert mcdpp.audit(THREE_WAYS, routes, vpn).faults == (
        "Route 1 (Main) takes link 'L1', which it must avoid.",
    )
    with pytest.raises(InputError, match="no demand left with the name 'Main'"):
        mcdpp.pin_routes(vpn, [routes[1], routes[1]])


def test_without_risk_groups_nothing_is_promised_about_ducts():
    result = mcdpp.solve(RING, vpn_of("AC", "AC"), srlg=True)
    audit = mcdpp.audit(RING, result.routes, srlg=True)
    for text in (result.reason, json.dumps(result.to_dict()["risk_data"]), audit.summary):
        assert "no risk groups" in text and "with risk groups" not in text
    assert mcdpp.solve(RING, vpn_of("AC")).risk_data is None


def test_a_claim_says_how_much_of_each_route_has_risk_groups():
    network = network_of(("A", "B", 1, 30, ["Duct"]), ("B", "C", 1, 10), ("A", "C", 5, 10))
    data = mcdpp.solve(network, vpn_of("AC", "AC"), srlg=True).risk_data
    assert sorted(data.percent) == [0, 75] and "0 to 75 % of each route" in data.sentence


def test_exports_carry_names_groups_latency_and_loads(tmp_path):
    links = [
        replace(k, length=200, capacity=100, latency=3 if k.id == "L1" else None) for k in THREE_WAYS.links
    ]
    network = replace(THREE_WAYS, links=links)
    vpn = Vpn([Demand("A", "B", name=f"n{at}", diversity_group=f"g{at}", bandwidth=40) for at in range(3)])
    result = mcdpp.solve(network, vpn)
    assert [
        (load.link, load.bandwidth, load.percent) for load in mcdpp.link_loads(network, vpn, result.routes)
    ] == [
        ("L1", 80, 80),
        ("L2", 40, 40),
    ]
    rows = list(csv.DictReader(io.StringIO(export_routes(result, network, "csv", vpn).decode())))
    assert {(row["links"], row["latency_ms"], row["latency_estimated"]) for row in rows} == {
        ("L1", "3", "no"),
        ("L2", "1", "yes"),
    }
    assert [(row["name"], row["diversity_group"]) for row in rows] == [
        ("n0", "g0"),
        ("n1", "g1"),
        ("n2", "g2"),
    ]
    assert json.loads(export_routes(result, network, "json", vpn))["link_loads"][0]["percent"] == 80
    for kind in ("csv", "json", "xlsx"):
        (tmp_path / f"r.{kind}").write_bytes(export_routes(result, network, kind, vpn))
        assert mcdpp.read_routes(tmp_path / f"r.{kind}", network) == result.routes
