import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import mcdpp
from mcdpp import InputError
from mcdpp.analysis.many_solves import batch
from tests.analysis.support import RING, sample
from tests.oracle import cheapest_cost, random_problem, vpn_of


def test_what_if_agrees_with_brute_force_and_ranks_the_worst_first():
    statuses = set()
    for seed in range(30):
        network, vpn = random_problem(seed)
        result = mcdpp.solve(network, vpn, "node")
        if not result.routes:
            continue
        outages = mcdpp.what_if(network, vpn, result).outages
        assert sorted(o.link for o in outages) == sorted(k for route in result.routes for k in route.links)
        costs = [math.inf if outage.cost is None else outage.cost for outage in outages]
        without = (replace(network, links=[k for k in network.links if k.id != o.link]) for o in outages)
        assert costs == pytest.approx([cheapest_cost(rest, vpn, "node") for rest in without], rel=1e-9, abs=0)
        assert costs == pytest.approx(sorted(costs, reverse=True), rel=1e-9, abs=0)
        statuses |= {outage.status for outage in outages}
    assert statuses == {"optimal", "infeasible"}


def test_what_if_keeps_risk_groups_apart_and_reports_progress():
    network, vpn = sample("river")
    steps = []
    result = mcdpp.solve(network, vpn, srlg=True)
    found = mcdpp.what_if(network, vpn, result, on_progress=lambda *step: steps.append(step))
    assert {outage.link: outage.extra_cost for outage in found.outages}["L15"] == 150
    assert steps == [(done, 10) for done in range(11)]


def test_a_stop_ends_running_solves_and_keeps_finished_ones(monkeypatch):
    real, halted = batch.solve_explained, []

    def solve(network, vpn, stop, **settings):
        if len(vpn.demands) == 2:
            halted.append(stop.wait(30))
        return real(network, vpn, **settings)

    monkeypatch.setattr("mcdpp.analysis.many_solves.batch.solve_explained", solve)
    stop, vpns = threading.Event(), [vpn_of("AB"), *[vpn_of("AB", "CD")] * 5]
    with ThreadPoolExecutor(1) as executor:
        found = mcdpp.batch(
            RING, vpns, executor=executor, stop=stop, on_progress=lambda n, _: n and stop.set()
        )
    assert [quote.status for quote in found.quotes] == ["optimal", *["skipped"] * 5]
    assert halted in ([], [True])


def test_a_stopped_what_if_lists_the_links_that_it_skipped():
    stop = threading.Event()
    stop.set()
    found = mcdpp.what_if(RING, vpn_of("AC"), mcdpp.solve(RING, vpn_of("AC")), stop=stop)
    assert (found.outages, found.skipped) == ((), ("L1", "L2"))


def test_bad_files_do_not_end_a_batch(tmp_path):
    (tmp_path / "typo.csv").write_text("source,target\nA,Q\n")
    (tmp_path / "good.csv").write_text("source,target\nA,C\n")
    files = [tmp_path / name for name in ("typo.csv", "missing.csv", "good.csv")]
    found = mcdpp.batch(RING, [*files, vpn_of("AZ"), vpn_of("AC", "AC", "AC")]).quotes
    assert [quote.status for quote in found] == ["error", "error", "optimal", "error", "infeasible"]
    assert "row 2" in found[0].reason and found[2].cost == 2 and "site 'A'" in found[4].reason
    with pytest.raises(InputError, match="disjoint"):
        mcdpp.batch(RING, files, "vertex")
