import multiprocessing
import sys
import threading

import pytest

from mcdpp.solver import halting
from mcdpp.solver.halting import Halter
from tests.waiting import until


def run_into_a_time_limit():
    with Halter(0.03, None) as halter:
        until(halter.flag.any)
    assert halter.cause == "time"


def test_each_solve_is_halted_for_its_own_cause():
    stop = threading.Event()
    with Halter(600, stop) as patient:
        run_into_a_time_limit()
        assert not patient.flag.any()
        stop.set()
        until(patient.flag.any)
    assert patient.cause == "user"


def test_limits_hold_after_the_watcher_has_ended(monkeypatch):
    monkeypatch.setattr(halting, "_IDLE_POLLS", 1)
    run_into_a_time_limit()
    until(lambda: all(thread.name != "mcdpp-halter" for thread in threading.enumerate()))
    run_into_a_time_limit()


@pytest.mark.skipif(sys.platform != "linux", reason="Only there is forking safe.")
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_limits_hold_in_a_forked_worker():
    with Halter(600, None):
        worker = multiprocessing.get_context("fork").Process(target=run_into_a_time_limit)
        worker.start()
        worker.join()
    assert worker.exitcode == 0
