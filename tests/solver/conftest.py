import pytest

from mcdpp.solver import router, warm_up
from mcdpp.solver.auto import clusters, strategy
from mcdpp.solver.paper import splitting_up
from mcdpp.solver.relaxations import lagrangian
from tests.solver.test_exactness import spy_on


@pytest.fixture(autouse=True)
def kernels():
    warm_up.wait(None)


@pytest.fixture
def no_heuristic(monkeypatch):
    """The heuristic finds most optima at once, which would hide a bound that is too high."""
    monkeypatch.setattr(router.Router, "negotiate", lambda *_: None)


@pytest.fixture
def rounds_at_once(monkeypatch):
    """Small problems end before clusters and the second core come in, unless these start at once."""
    monkeypatch.setattr(strategy, "_ONE_TREE_EFFORT", 0)
    monkeypatch.setattr(strategy, "_ROUND_EFFORT", 100_000)
    monkeypatch.setattr(strategy, "_LAGRANGIAN_BATCHES", 1)
    monkeypatch.setattr(lagrangian, "_REPORTS_PER_BATCH", 1)
    monkeypatch.setattr(lagrangian, "_STEPS_PER_REPORT", 1)
    monkeypatch.setattr(clusters, "_MAX_LONERS", 0)


@pytest.fixture
def splits_at_once(monkeypatch):
    """Gives the halves of each split. Small problems need weak prices to get so far."""
    improve = lagrangian.Lagrangian.improve
    monkeypatch.setattr(splitting_up, "_FIRST_NODES", 1)
    monkeypatch.setattr(
        lagrangian.Lagrangian,
        "improve",
        lambda self, cutoff, steps: improve(self, cutoff, min(steps, 4)) and False,
    )
    return spy_on(monkeypatch, splitting_up, "_halves")
