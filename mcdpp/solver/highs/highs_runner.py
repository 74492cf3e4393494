"""Runs Model (ILP) on HiGHS so that it can be stopped, and turns its flows into paths."""

import contextlib
import math
import pickle
import queue
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import IO

import numpy as np

from mcdpp.solver.child_processes import BEYOND_CTRL_C
from mcdpp.solver.halting import POLL_SECONDS
from mcdpp.solver.highs import highs_model
from mcdpp.solver.highs.highs_model import Arrays, Message
from mcdpp.solver.kernels.arrays import Floats, Ints
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Problem

_MAX_VARIABLES_IN_THREAD = 500
"""HiGHS can go a minute without looking for a stop, so larger models run in a process that can be ended."""
MAX_VARIABLES = 10_000_000
"""HiGHS needs about a kilobyte for each."""


def variable_count(problem: Problem) -> int:
    return 2 * problem.links * int(np.diff(problem.demands.leg_span).sum())


def scaled_costs(router: Router, best_cost: Callable[[], float]) -> Iterator[tuple[Floats, float]]:
    """The costs for each run of HiGHS that a proof needs, and the unit that they are in.

    HiGHS's tolerances are absolute, so a link at a prohibitive cost can drown the costs that matter. Once a
    cheaper routing is known, that link's cost can be capped, and a further run tells the rest apart.
    """
    problem, last_unit = router.problem, math.inf
    while cap := 2 * best_cost():
        cost = np.minimum(problem.indexed.graph.cost, cap)
        typical = min(router.typical_link_cost, cap)
        unit = max(problem.precision.step, typical / 1e5, float(cost.max()) / 1e14)
        if unit > last_unit / 10:
            return
        yield cost / unit, unit
        last_unit = unit


def model_arrays(problem: Problem) -> Arrays:
    """Plain arrays, since the worker knows none of our classes."""
    graph, demands, place = (
        problem.indexed.graph,
        problem.demands,
        {m: at for at, m in enumerate(problem.members)},
    )
    legs = [leg for span in demands.leg_span.tolist() for leg in range(*span)]
    return {
        **{name: getattr(graph, name) for name in ("link_ends", "first_group", "groups", "cost")},
        **{name: getattr(demands, name) for name in ("source", "target", "limits", "measures")},
        "things": (things := problem.things - problem.indexed.cuts),
        "nodes": problem.indexed.nodes,
        "leg_ends": demands.leg_ends[legs],
        "leg_owner": np.repeat(problem.root.demands, np.diff(demands.leg_span).ravel()),
        "avoided": [demands.avoided[first:end] for first, end in demands.avoided_span.tolist()],
        "layers": [
            (
                {place[m]: amount for m, amount in layer.amounts.items()},
                layer.capacity[:things],
                layer.is_promised,
            )
            for layer in problem.layers
        ],
    }


def run_highs(
    router: Router, changes: Arrays, receive: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    """`receive` gets each flow as ("paths", a path per demand), and only if it keeps all limits.

    The model rounds lengths and bandwidths down. If its optimum breaks a limit, it runs again without that.
    """
    problem = router.problem
    run = highs_model.run_model if variable_count(problem) <= _MAX_VARIABLES_IN_THREAD else _run_in_process
    ruled_out: list[list[tuple[int, int]]] = []
    broken: list[list[tuple[int, int]]] = []
    again = True

    def sift(message: Message) -> None:
        nonlocal again
        if message[0] == "flow":
            paths = paths_of_flow(problem, message[1])
            broken[:] = _broken_limits(problem, paths)
            ruled_out.extend(broken)
            if not broken:
                receive(("paths", paths))
        elif message == ("end", "kOptimal") and broken:
            again = True
        else:
            receive(message)

    while again and not must_stop():
        again = False
        arrays = model_arrays(problem) | changes | {"ruled_out": list(ruled_out)}
        run(arrays, router.random.getrandbits(30), sift, must_stop)


def _broken_limits(problem: Problem, paths: list[Ints]) -> Iterator[list[tuple[int, int]]]:
    """For each, the demands and links that break it together."""
    routes = list(map(problem.indexed.links_of, paths))
    for demand, links in enumerate(routes):
        for measure, limit in enumerate(problem.demands.limits[demand]):
            if limit < math.inf and math.fsum(problem.demands.measures[links, measure]) > limit:
                yield [(demand, link) for link in links]
    for resource in problem.conflicts(paths).tolist():
        number, link = divmod(resource, problem.things)
        if not (layer := problem.layers[number]).is_promised:
            users = enumerate(zip(problem.members, routes, strict=True))
            yield [
                (demand, link)
                for demand, (member, links) in users
                if member in layer.amounts and link in links
            ]


def _run_in_process(
    arrays: Arrays, seed: int, receive: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    messages: queue.SimpleQueue[Message] = queue.SimpleQueue()

    def tell(to_worker: IO[bytes]) -> None:
        with contextlib.suppress(OSError):
            pickle.dump((arrays, seed), to_worker)
            to_worker.flush()

    def listen(from_worker: IO[bytes]) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            if any(line.endswith(highs_model.GREETING) for line in from_worker):
                while True:
                    messages.put(pickle.load(from_worker))
        messages.put(("end", "process ended"))

    # -P keeps this folder's modules off the worker's path.
    command, pipe = [sys.executable, "-P", highs_model.__file__], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, **BEYOND_CTRL_C) as worker:
        assert worker.stdin
        talkers = [
            threading.Thread(target=talk, args=(stream,), daemon=True)
            for talk, stream in ((tell, worker.stdin), (listen, worker.stdout))
        ]
        for talker in talkers:
            talker.start()
        try:
            ended = False
            while not ended and not must_stop():
                with contextlib.suppress(queue.Empty):
                    message = messages.get(timeout=POLL_SECONDS)
                    receive(message)
                    ended = message[0] == "end"
        finally:
            worker.kill()
            for talker in talkers:
                talker.join()
            with contextlib.suppress(OSError):  # It may hold what the worker never read.
                worker.stdin.close()


def paths_of_flow(problem: Problem, chosen: Ints) -> list[Ints]:
    """Follow each leg's flow from its start, and cut out the cycles that free links allow."""
    indexed, leaving = problem.indexed, defaultdict(list)
    for variable in chosen[chosen < variable_count(problem)].tolist():
        leg, link = divmod(variable // 2, problem.links)
        leaving[leg, int(problem.graph.link_ends[link, variable % 2])].append(link)
    routing, leg = [], 0
    for member, (first, last) in zip(problem.members, problem.demands.leg_span.tolist(), strict=True):
        links: list[int] = []
        for node, end in problem.demands.leg_ends[first:last].tolist():
            left_by = dict[int, int]()
            while node != end:
                link = left_by[node] = leaving[leg, node].pop()
                node = indexed.other_end(link, node)
                while node in left_by:
                    left_by.popitem()
            links, leg = [*links, *left_by.values()], leg + 1
        routing.append(indexed.path_along(member, links))
    return routing
