"""The method `milp`: hands Model (ILP) to HiGHS, and turns its flows into routings."""

import contextlib
import math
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
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.problem import Problem
from mcdpp.solver.toolkit import Toolkit

_MAX_VARIABLES_IN_THREAD = 500
"""HiGHS can go a minute without looking for a stop, so larger models run in a process that can be ended."""
_MAX_VARIABLES = 10_000_000
"""HiGHS needs about a kilobyte for each."""


def milp(toolkit: Toolkit, monitor: Monitor) -> None:
    problem = toolkit.problem
    variables = 2 * problem.links * len(problem.root.demands)
    if variables > _MAX_VARIABLES:
        monitor.reason = (
            f"The model would have {variables:,} variables, too many for HiGHS. Use the method auto."
        )
        return
    # HiGHS's tolerances are absolute, so the least difference that matters has to be well above them.
    unit = max(problem.precision.step, toolkit.typical_link_cost / 1e5, problem.graph.cost.max() / 1e14)
    arrays = model_arrays(problem) | {"cost": problem.graph.cost / unit}

    def receive(message: Message) -> None:
        match message:
            case "bound", bound:
                # Only HiGHS's final word counts as a proof.
                monitor.raise_bound(min(bound * unit * (1 - 1e-7), monitor.cutoff - 2 * unit))
            case "flow", chosen:
                monitor.offer(_routing(problem, chosen))
            case "end", "kOptimal" | "kInfeasible":
                monitor.raise_bound(math.inf)
            case "end", status if not monitor.finished:
                monitor.reason = f"HiGHS gave up with the status {status}. Use the method auto."

    run = highs_model.run_model if variables <= _MAX_VARIABLES_IN_THREAD else _run_in_process
    run(arrays, toolkit.random.getrandbits(30), receive, lambda: monitor.finished)


def model_arrays(problem: Problem) -> Arrays:
    return (
        problem.graph._asdict() | problem.demands._asdict() | {"nearness": None, "owner": problem.root.owner}
    )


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


def _routing(problem: Problem, chosen: Ints) -> list[Ints]:
    """Follow each flow from its source, and cut out the cycles that free links allow."""
    leaving = defaultdict(list)
    for variable in chosen.tolist():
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
        routing.append(np.array(links, np.int32))
    return routing
