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

from mcdpp.solver import highs_model
from mcdpp.solver.halting import POLL_SECONDS
from mcdpp.solver.highs_model import Arrays, Message
from mcdpp.solver.kernels.arrays import Floats, Ints
from mcdpp.solver.problem import Problem
from mcdpp.solver.router import Router

_MAX_VARIABLES_IN_THREAD = 500
"""HiGHS can go a minute without looking for a stop, so larger models run in a process that can be ended."""
MAX_VARIABLES = 10_000_000
"""HiGHS needs about a kilobyte for each."""


def variable_count(problem: Problem) -> int:
    return 2 * problem.links * len(problem.root.demands)


def scaled_costs(router: Router, best_cost: Callable[[], float]) -> Iterator[tuple[Floats, float]]:
    """The costs for each run of HiGHS that a proof needs, and the unit that they are in.

    HiGHS's tolerances are absolute, so a link at a prohibitive cost can drown the costs that matter. Once a
    cheaper routing is known, that link's cost can be capped, and a further run tells the rest apart.
    """
    problem, last_unit = router.problem, math.inf
    while cap := 2 * best_cost():
        cost = np.minimum(problem.graph.cost, cap)
        typical = min(router.typical_link_cost, cap)
        unit = max(problem.precision.step, typical / 1e5, float(cost.max()) / 1e14)
        if unit > last_unit / 10:
            return
        yield cost / unit, unit
        last_unit = unit


def model_arrays(problem: Problem) -> Arrays:
    unused = dict.fromkeys(("nearness", "least_left"))
    return problem.graph._asdict() | problem.demands._asdict() | unused | {"owner": problem.root.owner}


def run_highs(
    router: Router, changes: Arrays, receive: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    """`receive` gets each flow as ("paths", a path per demand), and only if all keep their limits on length.

    The model rounds lengths down. If its optimum has a path that is too long, it runs again without that.
    """
    problem = router.problem
    run = highs_model.run_model if variable_count(problem) <= _MAX_VARIABLES_IN_THREAD else _run_in_process
    ruled_out: list[tuple[int, list[int]]] = []
    too_long: list[tuple[int, list[int]]] = []
    again = True

    def sift(message: Message) -> None:
        nonlocal again
        if message[0] == "flow":
            paths = paths_of_flow(problem, message[1])
            too_long[:] = [
                (demand, links)
                for demand, links in enumerate(map(problem.links_of, paths))
                if math.fsum(problem.graph.length[links]) > problem.demands.max_length[demand]
            ]
            ruled_out.extend(too_long)
            if not too_long:
                receive(("paths", paths))
        elif message == ("end", "kOptimal") and too_long:
            again = True
        else:
            receive(message)

    while again and not must_stop():
        again = False
        arrays = model_arrays(problem) | changes | {"ruled_out": list(ruled_out)}
        run(arrays, router.random.getrandbits(30), sift, must_stop)


def _run_in_process(
    arrays: Arrays, seed: int, receive: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    messages: queue.SimpleQueue[Message] = queue.SimpleQueue()

    def converse(to_worker: IO[bytes], from_worker: IO[bytes]) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump((arrays, seed), to_worker)
            to_worker.flush()
            while True:
                messages.put(pickle.load(from_worker))
        messages.put(("end", "process ended"))

    # Its own session keeps Ctrl-C from the worker, and -P keeps this folder's modules off its path.
    command, pipe = [sys.executable, "-P", highs_model.__file__], subprocess.PIPE
    with (
        contextlib.suppress(BrokenPipeError),
        subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True) as worker,
    ):
        talker = threading.Thread(target=converse, args=(worker.stdin, worker.stdout), daemon=True)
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
            talker.join()


def paths_of_flow(problem: Problem, chosen: Ints) -> list[Ints]:
    """Follow each flow from its source, and cut out the cycles that free links allow."""
    leaving = defaultdict(list)
    for variable in chosen[chosen < variable_count(problem)].tolist():
        demand, link = divmod(variable // 2, problem.links)
        leaving[demand, int(problem.graph.link_ends[link, variable % 2])].append(link)
    routing = []
    for demand in problem.root.demands.tolist():
        node, left_by = int(problem.demands.source[demand]), dict[int, int]()
        while node != problem.demands.target[demand]:
            link = left_by[node] = leaving[demand, node].pop()
            node = problem.other_end(link, node)
            while node in left_by:
                left_by.popitem()
        links = list(left_by.values())
        inner = [problem.links + node for node in list(left_by)[1:] if problem.graph.node_disjoint]
        groups = {group for link in links for group in problem.resources_of(link)[1:]}
        routing.append(np.array([*links, *inner, *groups], np.int32))
    return routing
