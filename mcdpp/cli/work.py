"""The long steps that several commands share. Each shows its progress and obeys Ctrl-C."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any, TypeVar

import typer

from mcdpp import analysis
from mcdpp.analysis import Compromise
from mcdpp.analysis.in_use.matching import match_all_routes
from mcdpp.cli.inputs import ProblemInput, load_routes
from mcdpp.cli.output.exits import exit_code
from mcdpp.cli.output.terminal import print_json, say
from mcdpp.cli.output.views import figures, verdict
from mcdpp.cli.running import run_stoppable
from mcdpp.model import Progress, Promise, Result, Route

Answer = TypeVar("Answer", bound=Result | Compromise)
T = TypeVar("T")


def run_solve(problem: ProblemInput, **settings: Any) -> Result:
    latest: Progress | None = None

    def remember(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    return run_stoppable(
        lambda stop: analysis.solve_explained(
            problem.network, problem.vpn, **settings, on_progress=remember, stop=stop
        ),
        status=lambda: f"{figures(latest)}   (Ctrl-C stops)" if latest else "Solving...",
    )


def run_least_shared(problem: ProblemInput, **settings: Any) -> Compromise:
    return run_stoppable(
        lambda stop: analysis.find_least_shared(problem.network, problem.vpn, **settings, stop=stop),
        status=lambda: "Looking for the routing that shares least...   (Ctrl-C stops)",
    )


def find_routing(problem: ProblemInput, or_least_shared: bool, **settings: Any) -> Result | Compromise:
    result = run_solve(problem, **settings)
    return (
        run_least_shared(problem, **settings) if or_least_shared and result.status == "infeasible" else result
    )


def routed(problem: ProblemInput, answer: Answer, as_json: bool = False) -> Answer:
    """`answer` if it has routes. Otherwise the command ends, and says why as `solve` would."""
    if answer.routes:
        return answer
    if as_json:
        print_json(answer.to_dict())
    else:
        say(verdict(problem.network, problem.vpn, answer) if isinstance(answer, Result) else answer.reason)
    raise typer.Exit(exit_code(answer))


def routes_to_examine(
    problem: ProblemInput,
    file: Path | None,
    or_least_shared: bool,
    promise: Promise,
    time_limit: float | None,
    as_json: bool,
) -> tuple[Route, ...]:
    """Those in `file`, or else those of a solve."""
    if file:
        return match_all_routes(problem.vpn, load_routes(file, problem.network), problem.network, promise)
    answer = find_routing(problem, or_least_shared, promise=promise, time_limit=time_limit)
    return routed(problem, answer, as_json).routes


def run_many(work: Callable[..., T], scheduler: str | None) -> T:
    """`work` takes `executor`, `on_progress` and `stop`."""
    line = "Starting..."

    def count(done: int, total: int) -> None:
        nonlocal line
        line = f"Solved {done:,} of {total:,}   (Ctrl-C stops)"

    with nullcontext() if scheduler is None else analysis.dask_executor(scheduler) as executor:
        return run_stoppable(lambda stop: work(executor=executor, on_progress=count, stop=stop), lambda: line)
