"""A lower bound on the extra uses of any routing, where HiGHS would need too much memory.

It is the Lagrangian bound without any costs. An extra use counts 1, so no price may be higher.
"""

import math

import numpy as np

from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Problem

_STEPS = 150
_PATIENCE = 6


def bound_on_excess(router: Router, known_excess: float) -> int:
    """`router` is for a plain problem. Stops early at a halt."""
    problem = router.problem
    soft = np.repeat([layer.is_promised for layer in problem.layers], problem.things) & (
        problem.root.room < math.inf
    )
    room = np.where(soft, problem.root.room, 0)
    priced = Problem(problem.indexed, problem.members, problem.layers)
    # No potential holds for weights below the costs.
    priced.demands = priced.demands._replace(
        radius=np.zeros(1), nearness=np.zeros((1, problem.indexed.nodes))
    )
    open_room = np.full(len(room), math.inf)
    open_room[problem.indexed.out_of_service] = 0
    searcher, anywhere = router.for_problem(priced), problem.root._replace(room=open_room)
    prices, direction = np.where(soft & (room == 0), 1.0, 0.0), np.zeros(len(room))
    best, stride, misses = 0.0, 0.5, 0
    for _ in range(_STEPS):
        found = searcher.route_alone(anywhere, prices)
        if router.halted or not found.complete:
            break
        value = found.bound - float(prices @ room)
        best, misses = max(best, value), 0 if value > best else misses + 1
        if best > known_excess - 1 + 1e-6:
            break
        if misses >= _PATIENCE:
            stride, misses = stride / 2, 0
        direction = 0.6 * direction + 0.4 * np.where(soft, problem.load_of(found.paths) - room, 0)
        movable = np.where(
            ((prices <= 0) & (direction < 0)) | ((prices >= 1) & (direction > 0)), 0, direction
        )
        prices = np.clip(
            prices + stride * (known_excess - value) / max(float(movable @ movable), 1e-9) * movable, 0, 1
        )
    return math.ceil(best - 1e-6)
