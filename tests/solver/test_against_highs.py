"""`auto` and the LP bound against HiGHS, on problems too large for brute force."""

import functools
import os
from collections import Counter

import highspy
import pytest

import mcdpp
from mcdpp.model import Promise
from mcdpp.solver.highs import highs_model, highs_runner
from tests.oracle import mid_sized_problem
from tests.solver.support import problem_of

SEEDS = range(int(os.environ.get("MCDPP_TEST_SEEDS", 100)))


def model(seed, disjoint):
    problem = problem_of(*mid_sized_problem(seed), Promise(disjoint)).plain()
    return highs_model.build_model(highs_runner.model_arrays(problem))


def value(highs):
    """The optimum, or None if there is none."""
    highs.run()
    statuses = highspy.HighsModelStatus
    assert highs.getModelStatus() in (statuses.kOptimal, statuses.kInfeasible)
    return highs.getObjectiveValue() if highs.getModelStatus() == statuses.kOptimal else None


def near(expected):
    return expected and pytest.approx(expected, rel=1e-7)


@functools.cache
def optimum(seed, disjoint):
    highs = model(seed, disjoint)
    highs.setOptionValue("presolve", "off")
    return value(highs)


@pytest.mark.parametrize(
    "fixtures", [[], ["no_heuristic"], ["rounds_at_once"], ["rounds_at_once", "no_heuristic"]]
)
@pytest.mark.parametrize("disjoint", ["edge", "node"])
def test_auto_agrees(disjoint, fixtures, request):
    for fixture in fixtures:
        request.getfixturevalue(fixture)
    statuses = Counter()
    for seed in SEEDS:
        result = mcdpp.solve(*mid_sized_problem(seed), disjoint)
        assert result.cost == near(optimum(seed, disjoint)), seed
        statuses[result.status] += 1
    assert statuses.keys() == {"optimal", "infeasible"}


@pytest.mark.parametrize("disjoint", ["edge", "node"])
def test_the_lp_bound_is_that_of_the_arc_model(disjoint):
    for seed in range(40):
        highs = model(seed, disjoint)
        highs.setOptionValue("solve_relaxation", True)
        bounds = mcdpp.lower_bounds(*mid_sized_problem(seed), disjoint)
        assert bounds.lp.value == near(value(highs)), seed
