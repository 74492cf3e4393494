"""Demands that all end at one hub need no search: most real orders are hundreds of such pairs."""

import math
from collections.abc import Sequence

import numpy as np

from mcdpp.solver.kernels.arrays import ROUNDING_ERROR
from mcdpp.solver.kernels.fan import route_diverse_fans
from mcdpp.solver.kernels.lists import unpack
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Routing


def route_pairs(router: Router, groups: Sequence[Sequence[int]]) -> list[Routing | None]:
    """For each diversity group its best paths in the room of `router`'s problem, where a flow finds them."""
    problem, fans, members = router.problem, list[tuple[int, int, int]](), list[int]()
    ends = list(zip(problem.demands.source.tolist(), problem.demands.target.tolist(), strict=True))
    places, has_rules = {}, problem.has_rules_each
    for place, group in enumerate(groups):
        hubs = set(ends[group[0]]).intersection(*(ends[demand] for demand in group[1:]))
        if hubs and not any(has_rules[demand] for demand in group):
            places[place] = len(fans)
            fans.append((min(hubs), len(members), len(members) + len(group)))
            members += group
    table, lists = np.array(fans, np.int64).reshape(-1, 3), router.new_paths(problem.root)
    room, closes_sites = problem.root.room.copy(), problem.indexed.promise.disjoint == "node"
    room[problem.indexed.out_of_service] = 0
    arrays = problem.graph, problem.demands, room, router.scratch, problem.indexed.flow
    route_diverse_fans(*arrays, np.array(members, np.int32), table, closes_sites, lists)
    paths, fits = unpack(lists), (table[:, 0] >= 0).tolist()
    return [
        [paths[demand] for demand in group] if place in places and fits[places[place]] else None
        for place, group in enumerate(groups)
    ]


def try_fan(router: Router, monitor: Monitor) -> None:
    """The flow knows no rules and no risk groups. Where it breaks one of these, it is still a bound."""
    problem = router.problem
    if (hub := problem.hub) is None:
        return
    paths = router.route_fan(hub, math.inf)
    if paths is None:
        if not router.halted:
            monitor.raise_bound(math.inf)
        return
    monitor.cheapest_cost = problem.cost_of(paths)
    is_plain = len(problem.layers) == 1 and not len(problem.graph.groups)
    if not any(problem.has_rules_each) and (is_plain or not len(problem.conflicts(paths))):
        monitor.offer(paths)
        monitor.raise_bound(math.inf)
    else:
        monitor.raise_bound(monitor.cheapest_cost * (1 - ROUNDING_ERROR - problem.precision.drift))
