"""Solving before the kernels are compiled, and with a cache that is damaged or cannot be written."""

import threading
from concurrent.futures import Future

import pytest

import mcdpp
from mcdpp.model import Promise
from mcdpp.samples import list_samples
from mcdpp.solver import search, warm_up
from mcdpp.solver.auto.tree import Tree
from mcdpp.solver.first_start import compiling, kernel_cache, precompile
from mcdpp.solver.kernels import jit
from mcdpp.solver.relaxations import path_lp
from mcdpp.solver.router import Router
from tests import order_oracle
from tests.oracle import network_of, vpn_of
from tests.solver import test_crossing_cuts, test_exactness
from tests.solver.support import problem_of


@pytest.fixture
def uncompiled(monkeypatch):
    monkeypatch.setattr(jit, "COMPILED", {})


@pytest.fixture
def still_compiling(monkeypatch, uncompiled):
    outcome = Future()
    outcome.set_running_or_notify_cancel()
    for name, value in ("_outcome", outcome), ("_is_compiling", True), ("_credit", 60), ("_MOST_CREDIT", 60):
        monkeypatch.setattr(warm_up, name, value)
    return outcome


@pytest.fixture
def cache(monkeypatch, tmp_path):
    monkeypatch.setattr(kernel_cache, "folder", lambda: tmp_path / "cache" / "kernels-test")
    return kernel_cache.folder()


def test_every_entry_is_compiled_beforehand(monkeypatch):
    """One that is left out would be compiled in the middle of a solve, and break the cache's seal."""
    missing = set(jit.ENTRIES.values())
    for function, compiled in list(jit.COMPILED.items()):

        def noting(*arguments, function=function, compiled=compiled):
            missing.discard(function)
            return compiled(*arguments)

        monkeypatch.setitem(jit.COMPILED, function, noting)
    precompile.call_every_entry()
    assert [function.__name__ for function in missing] == []


def test_every_entry_is_compiled_once():
    test_exactness.assert_exact("auto", test_exactness.problems()[:100])
    assert [f.__name__ for f, compiled in jit.COMPILED.items() if len(compiled.signatures) != 1] == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["auto", "branch-and-bound", "backtracking"])
def test_plain_python_gives_what_compiled_code_gives(method, monkeypatch):
    orders = [order_oracle.random_order(seed) for seed in range(1, 40, 2)]

    def costs():
        return [search(network, vpn, Promise(**promise), method).cost for network, vpn, promise in orders]

    expected = [cost and pytest.approx(cost, rel=1e-12, abs=0) for cost in costs()]
    monkeypatch.setattr(jit, "COMPILED", {})
    assert costs() == expected


@pytest.mark.filterwarnings("error")
def test_plain_python_can_make_crossing_cuts(uncompiled, monkeypatch):
    cuts = test_exactness.spy_on(monkeypatch, path_lp, "add_crossing_cuts")
    for seed in range(6, 12):
        network, vpn, optimum = test_crossing_cuts.small_case(seed)
        problem = problem_of(network, vpn, Promise("node"))
        router = Router(problem, problem.indexed.scratch, seed=0)
        tree = Tree.planted(router, problem.root, router.route_alone(problem.root).paths)
        tree.uses_sides = True
        tree.advance(10**7)
        assert (tree.exhausted, tree.cost) == (True, optimum)
    assert sum(cuts)


def test_the_first_sample_does_not_wait_for_the_compiler(still_compiling):
    sample, reports = list_samples()[0], []
    network, vpn = sample.load()
    result = mcdpp.solve(network, vpn, sample.disjoint, time_limit=1e-6, on_progress=reports.append)
    assert (result.status, reports[-1].cost) == ("optimal", result.cost)
    assert mcdpp.price_of_diversity(network, vpn, result.routes).total.extra >= 0


def test_without_credit_a_solve_waits(still_compiling, monkeypatch):
    monkeypatch.setattr(warm_up, "_MOST_CREDIT", 0)
    stop = threading.Event()
    threading.Timer(0.05, stop.set).start()
    assert "before the start" in mcdpp.solve(network_of(("a", "b", 1)), vpn_of("ab"), stop=stop).reason


def test_a_file_that_is_cut_short_or_missing_breaks_the_seal(cache):
    kernel_cache.clear()
    file = cache / "fan.nbc"
    file.write_bytes(b"machine code")
    assert not kernel_cache.is_whole()
    kernel_cache.seal()
    assert kernel_cache.is_whole()
    for damage in lambda: file.write_bytes(b"machine"), file.unlink:
        damage()
        assert not kernel_cache.is_whole()


def test_a_damaged_cache_is_built_afresh(cache, monkeypatch):
    kernel_cache.clear()
    (cache / "old.nbc").write_bytes(b"cut sh")
    monkeypatch.setattr(
        compiling, "compile_kernels", lambda folder: (folder / "new.nbc").write_bytes(b"code")
    )
    compiling._fill_cache()
    assert (kernel_cache.is_whole(), [file.name for file in cache.glob("*.nbc")]) == (True, ["new.nbc"])


def test_a_cache_that_cannot_be_written_is_done_without_and_a_failure_is_not_remembered(cache, monkeypatch):
    cache.parent.write_text("a file where the folder should be")
    folders = []

    def fail_once(folder):
        folders.append(folder)
        if len(folders) == 1:
            raise MemoryError

    for name, value in ("_outcome", Future()), ("_is_compiling", False):
        monkeypatch.setattr(warm_up, name, value)
    monkeypatch.setattr(compiling, "compile_kernels", fail_once)
    with pytest.raises(MemoryError):
        warm_up.wait(None)
    assert (warm_up.wait(None), folders) == (True, [None, None])
