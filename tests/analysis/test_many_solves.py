import math
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import mcdpp
from mcdpp import InputError
from mcdpp.analysis.many_solves import batch, executors
from tests.analysis.support import RING, local_cluster, sample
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


def test_a_dask_cluster_gives_the_same_answers(tmp_path):
    network, vpn = sample("river")
    result = mcdpp.solve(network, vpn, srlg=True)
    cluster = local_cluster(tmp_path)
    with cluster, mcdpp.dask_executor(cluster.scheduler_address) as executor:
        remote = mcdpp.what_if(network, vpn, result, executor=executor)
        priced = mcdpp.batch(network, [vpn, vpn_of("XY"), vpn], executor=executor)
        computed = cluster.scheduler.n_tasks
    assert computed == 13 and remote == mcdpp.what_if(network, vpn, result)
    assert [quote.cost for quote in priced.quotes] == [1830, None, 1830]
    assert "'X' is not a node" in priced.quotes[1].reason


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler answers"), mcdpp.dask_executor(address):
            pass
