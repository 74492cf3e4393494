"""Solves on a Dask cluster, whose scheduler and worker are processes on loopback that a test may kill."""

import logging
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack
from functools import partial
from types import SimpleNamespace

import pytest
from distributed import Client

import mcdpp
from mcdpp import InputError
from mcdpp.analysis.many_solves import cluster
from mcdpp.analysis.many_solves.executors import Skipped, run_all
from mcdpp.paths import app_root
from tests.analysis.support import sample
from tests.oracle import vpn_of
from tests.waiting import until

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    def start(program, *flags):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *ON_LOOPBACK, *flags]
        process = stack.enter_context(subprocess.Popen([*command, "--scheduler-file", file]))
        stack.callback(process.kill)
        return process

    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        scheduler = start("scheduler", "--port", "0")
        worker = start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path)
        with Client(scheduler_file=str(file), set_as_default=False) as client:
            client.wait_for_workers(1, timeout=60)
            address = client.scheduler.address
        yield SimpleNamespace(address=address, scheduler=scheduler, worker=worker)


def test_a_cluster_gives_the_same_answers_and_a_stop_frees_its_worker(dask):
    network, vpn = sample("river")
    result = mcdpp.solve(network, vpn, srlg=True)
    endless = partial(mcdpp.solve, *hard_case(), "node", "backtracking")
    with (
        mcdpp.dask_executor(dask.address) as executor,
        Client(dask.address, set_as_default=False) as onlooker,
    ):
        assert mcdpp.what_if(network, vpn, result, executor=executor) == mcdpp.what_if(network, vpn, result)
        priced = mcdpp.batch(network, [vpn, vpn_of("XY"), vpn], executor=executor)
        assert [quote.cost for quote in priced.quotes] == [1830, None, 1830]
        assert "'X' is not a node" in priced.quotes[1].reason

        def is_busy():
            return any(onlooker.run(lambda dask_worker: dask_worker.state.executing_count).values())

        def stop_once_begun(*_):
            until(is_busy)
            stop.set()

        stop = threading.Event()
        assert run_all([endless] * 2, executor, stop_once_begun, stop) == [Skipped()] * 2
        until(lambda: not is_busy())


def hard_case():
    network, _ = sample("europe")
    return network, mcdpp.read_vpn(app_root() / "sample_networks" / "long-vpn.csv", network)


@pytest.mark.parametrize("part", ["worker", "scheduler"])
def test_a_lost_cluster_ends_the_work_with_what_is_finished(dask, part, monkeypatch, caplog):
    def kill_after_the_first(done, _):
        if done == 1:
            monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 1)
            getattr(dask, part).kill()

    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    network, vpn = hard_case()
    short = vpn.part([5])
    with mcdpp.dask_executor(dask.address) as executor:
        vpns = [short, *[vpn] * 20]
        found = mcdpp.batch(
            network, vpns, "node", time_limit=1, executor=executor, on_progress=kill_after_the_first
        )
        ranking = mcdpp.what_if(network, short, mcdpp.solve(network, short), executor=executor)
    assert found.quotes[0].status == "optimal"
    assert found.quotes[-1].status == "skipped" and part in found.quotes[-1].reason
    assert ranking.skipped and ranking.trouble == found.quotes[-1].reason
    assert "Traceback" not in caplog.text


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler answers"), mcdpp.dask_executor(address):
            pass
