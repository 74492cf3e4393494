import json
from dataclasses import replace

import msgspec
import pytest

import mcdpp
from mcdpp import Demand, InputError, Vpn
from mcdpp.analysis import find_shared
from mcdpp.model import Promise
from mcdpp.solver import cheapest_routes
from tests.analysis.support import BRIDGE, DIAMONDS, RING, sample, varied_problem
from tests.oracle import vpn_of


def routed_problems(count):
    """Each with its cheapest routes, which mostly share."""
    for seed in range(count):
        network, vpn, disjoint, srlg = varied_problem(seed)
        if all(routes := cheapest_routes(network, vpn)):
            yield network, vpn, disjoint, srlg, routes


def test_what_is_shared_is_what_the_checker_objects_to():
    for network, vpn, disjoint, srlg, routes in routed_problems(150):
        faults = mcdpp.check_routing(network, vpn, routes, disjoint, srlg=srlg)
        shared = find_shared(network, vpn, routes, Promise(disjoint, srlg))
        stated = sorted((fault.split("'")[1], fault.split("routes ")[1]) for fault in faults)
        assert stated == sorted((item.name, f"{', '.join(map(str, item.demands))}.") for item in shared)


def test_the_table_of_failures_agrees_with_taking_each_thing_out_of_service():
    for network, vpn, disjoint, srlg, _ in routed_problems(40):
        shortest = cheapest_routes(network, Vpn([replace(demand, pinned=()) for demand in vpn.demands]))
        routes = mcdpp.least_shared(network, vpn, disjoint, srlg=srlg).routes
        table = mcdpp.single_failures(network, vpn, routes)
        rows = {(f.kind, f.name): (f.down, f.down_if_shortest) for f in table.failures + table.site_failures}
        groups = {group for link in network.links for group in link.risk_groups}
        damaged = {("link", k.id): network.out_of_service([k.id]) for k in network.links}
        damaged |= {("node", n.name): network.out_of_service(nodes=[n.name]) for n in network.nodes}
        for group in groups:
            damaged["group", group] = network.out_of_service(
                k.id for k in network.links if group in k.risk_groups
            )
        for (kind, name), without in damaged.items():
            down = tuple(
                tuple(
                    number
                    for number, route in enumerate(routing, start=1)
                    if mcdpp.check_routing(without, vpn_of((route.source, route.target)), [route])
                )
                for routing in (routes, shortest)
            )
            assert rows.get((kind, name), ((), ())) == down
            assert mcdpp.demands_down(network, routes, **{f"{kind}s": [name]}) == down[0]
        assert {failure.name for failure in table.site_failures} == set(vpn.sites)
        assert table.harmless == len(damaged) - len(rows)


def test_the_promise_fails_at_the_duct_until_risk_groups_are_kept_apart():
    network, vpn = sample("river")
    before, after = (mcdpp.solve(network, vpn, "node", srlg=srlg) for srlg in (False, True))
    assert [f.name for f in mcdpp.single_failures(network, vpn, before.routes).breaches] == ["Bridge duct"]
    cured = mcdpp.single_failures(network, vpn, after.routes)
    assert (before.cost, after.cost, cured.breaches, cured.worst()) == (1830, 2040, (), (1, 2))
    price = mcdpp.price_of_diversity(network, vpn, after.routes)
    assert sorted(part.extra for part in price.per_demand) == [0, 240]
    assert (price.total.cheapest, round(price.total.percent, 2)) == (1800, 13.33)


def test_a_slip_in_what_fails_is_refused():
    network, vpn = sample("river")
    with pytest.raises(InputError, match="Did you mean 'Bridge duct'"):
        mcdpp.demands_down(network, mcdpp.solve(network, vpn).routes, groups=["Brigde duct"])
    with pytest.raises(InputError, match="needs a routing"):
        mcdpp.single_failures(network, vpn, ())


def test_a_compromise_cannot_pass_for_a_result():
    best = mcdpp.least_shared(DIAMONDS, vpn_of("ST", "ST"), "node")
    assert [(item.kind, item.name) for item in best.shared] == [("node", "M")]
    assert not isinstance(best, mcdpp.Result) and not hasattr(best, "status")
    assert best.reason.startswith("Not disjoint") and best.to_dict()["is_disjoint"] is False
    assert mcdpp.least_shared(DIAMONDS, vpn_of("ST", "ST")).is_disjoint


def test_passing_a_site_is_one_extra_use_however_many_end_there():
    best = mcdpp.least_shared(DIAMONDS, vpn_of("ST", "SM", "MT"), "node")
    assert [(s.name, s.demands, s.extra_uses) for s in best.shared] == [("M", (1, 2, 3), 1)]


def test_sharing_cannot_join_what_is_not_connected():
    best = mcdpp.least_shared(BRIDGE.out_of_service(["L4"]), vpn_of("AB", "AF"))
    assert (best.routes, best.cost, best.is_disjoint) == ((), None, False)
    assert "demand 2 has no route even alone" in best.reason


def test_an_audit_prices_putting_the_routes_right():
    network, vpn = sample("river")
    today = mcdpp.solve(network, vpn).routes
    lenient, strict = (mcdpp.audit(network, today, srlg=srlg) for srlg in (False, True))
    assert (lenient.passed, lenient.saving, [s.name for s in lenient.also_shared]) == (
        True,
        0,
        ["Bridge duct"],
    )
    assert (strict.passed, strict.saving, [s.name for s in strict.shared]) == (False, -210, ["Bridge duct"])
    assert "not disjoint" in strict.summary and "210 more" in strict.summary


def test_an_audit_matches_routes_to_the_vpn_and_checks_its_rules():
    long_way, other = cheapest_routes(RING, Vpn([Demand("C", "A", avoid_nodes=["B"]), Demand("A", "B")]))
    found = mcdpp.audit(RING, [other, long_way], Vpn([Demand("A", "C", max_hops=2), Demand("A", "B")]))
    assert [route.nodes for route in found.routes] == [tuple("AEDC"), tuple("AB")]
    assert found.faults == ("Route 1 has 3 hops, but may have 2.",) and not found.passed
    with pytest.raises(InputError, match="no route for demand 2"):
        mcdpp.audit(RING, [other], vpn_of("AB", "AC"))
    with pytest.raises(InputError, match="no demand left"):
        mcdpp.audit(RING, [other, other], vpn_of("AB", "AC"))


def test_a_pinned_vpn_is_still_compared_with_its_shortest_paths():
    vpn = vpn_of("AB", "AB")
    routes = mcdpp.solve(RING, vpn).routes
    pinned = mcdpp.pin_routes(vpn, routes)
    assert mcdpp.price_of_diversity(RING, pinned, routes) == mcdpp.price_of_diversity(RING, vpn, routes)
    assert mcdpp.single_failures(RING, pinned, routes).worst("link") == (1, 2)


def test_pinned_lines_stay_while_the_vpn_grows():
    network, vpn = sample("dfn")
    detour = replace(vpn.demands[0], avoid_links=mcdpp.solve(network, vpn).routes[0].links)
    today = mcdpp.solve(network, Vpn([detour, *vpn.demands[1:6]])).routes
    grown = mcdpp.solve(network, mcdpp.pin_routes(vpn, [route.reversed() for route in today[::-1]]))
    assert grown.routes[:6] == today and len(grown.routes) == 12


def test_every_answer_can_be_stored_and_printed():
    network, vpn = sample("river")
    result = mcdpp.solve(network, vpn)
    for answer in (
        mcdpp.solve(*sample("ireland")),
        mcdpp.least_shared(*sample("ireland")),
        mcdpp.single_failures(network, vpn, result.routes),
        mcdpp.price_of_diversity(network, vpn, result.routes),
        mcdpp.audit(network, result.routes, srlg=True),
        mcdpp.what_if(network, vpn, result),
        mcdpp.batch(network, [vpn, vpn_of("XY")]),
    ):
        assert msgspec.json.decode(msgspec.json.encode(answer), type=type(answer)) == answer
        assert json.loads(json.dumps(answer.to_dict(), allow_nan=False)) == answer.to_dict()
