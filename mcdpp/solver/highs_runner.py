"""Runs Model (ILP) on HiGHS so that it can be stopped, and turns its flows into paths."""

import contextlib
import pickle
import queue
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from typing import IO

import numpy as np

from mcdpp.solver import highs_model
from mcdpp.solver.halting import POLL_SECONDS
from mcdpp.solver.highs_model import Arrays, Message
from mcdpp.solver.kernels.arrays import Ints
from mcdpp.solver.problem import Problem
from mcdpp.solver.toolkit import Toolkit

_MAX_VARIABLES_IN_THREAD = 500
"""HiGHS can go a minute without looking for a stop, so larger models run in a process that can be ended."""
MAX_VARIABLES = 10_000_000
"""HiGHS needs about a kilobyte for each."""


def variable_count(problem: Problem) -> int:
    return 2 * problem.links * len(problem.root.demands)


def cost_scale(toolkit: Toolkit) -> float:
    """What to divide costs by. HiGHS's tolerances are absolute, and must stay below what matters."""
    problem = toolkit.problem
    return max(
        problem.precision.step, toolkit.typical_link_cost / 1e5, float(problem.graph.cost.max()) / 1e14
    )


def model_arrays(problem: Problem) -> Arrays:
    return (
        problem.graph._asdict() | problem.demands._asdict() | {"nearness": None, "owner": problem.root.owner}
    )


def run_highs(
    toolkit: Toolkit, changes: Arrays, receive: Callable[[Message], None], must_stop: Callable[[], bool]
) -> None:
    run = (
        highs_model.run_model
        if variable_count(toolkit.problem) <= _MAX_VARIABLES_IN_THREAD
        else _run_in_process
    )
    run(model_arrays(toolkit.problem) | changes, toolkit.random.getrandbits(30), receive, must_stop)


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
        nodes, links = [int(problem.demands.source[demand])], list[int]()
        while nodes[-1] != problem.demands.target[demand]:
            links.append(leaving[demand, nodes[-1]].pop())
            nodes.append(problem.other_end(links[-1], nodes[-1]))
            first_visit = nodes.index(nodes[-1])
            del nodes[first_visit + 1 :], links[first_visit:]
        inner = [problem.links + node for node in nodes[1:-1] if problem.graph.node_disjoint]
        groups = {group for link in links for group in problem.resources_of(link)[1:]}
        routing.append(np.array([*links, *inner, *groups], np.int32))
    return routing
