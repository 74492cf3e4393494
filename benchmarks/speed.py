"""Runs suites with one of our methods beside HiGHS on the plain Model (ILP), and checks every answer.

    python -m benchmarks.speed paper hard --time-limit 30

Our time is the whole `solve` call with warm kernels, on a network just read; if it is short, the median of
five. HiGHS's time is its `run` alone, with default settings but for a gap of zero. It gets independent groups
one by one. With --presolve-off, the faster of two runs counts.
"""

import argparse
import math
import multiprocessing
import statistics
import sys
import time
from dataclasses import asdict, dataclass
from multiprocessing.connection import Connection
from typing import get_args

import numpy as np

from benchmarks.catalogue import SUITES, Case, cases
from mcdpp import Progress, Result, check_routing, solve
from mcdpp.model import Method
from mcdpp.solver import warm_up
from mcdpp.solver.highs.highs_model import Arrays, build_model
from mcdpp.solver.highs.highs_runner import model_arrays
from mcdpp.solver.parts import independent_problems
from mcdpp.solver.setting_up.indexing import Indexed
from tests.memory import peak_megabytes

_LINE = "{:36}{:11}{:>9}{:>7}{:>9}{:>9}{:>10}{:>8}"


@dataclass(frozen=True)
class Ours:
    result: Result
    seconds: float
    first_routing: float | None

    @property
    def proved(self) -> bool:
        return self.result.status in ("optimal", "infeasible")


@dataclass(frozen=True)
class Baseline:
    proved: bool
    seconds: float
    cost: float | None = None


def run_ours(case: Case, method: Method, time_limit: float) -> Ours:
    routed_at, times, terms = [], list[float](), asdict(case.promise)

    def note(progress: Progress) -> None:
        if progress.routes:
            routed_at.append(progress.seconds)

    while len(times) < (5 if sum(times) < 0.5 else 1):
        network, vpn = case.load()
        watch, start = None if times else note, time.perf_counter()
        result = solve(network, vpn, method=method, time_limit=time_limit, on_progress=watch, **terms)
        times.append(time.perf_counter() - start)
    if case.contradicts(result) or (result.routes and check_routing(network, vpn, result.routes, **terms)):
        sys.exit(
            f"{case.name}: wrong answer: {result.status}, cost {result.cost}, bound {result.lower_bound}"
        )
    return Ours(result, statistics.median(times), routed_at[0] if routed_at else None)


def run_highs(case: Case, time_limit: float, presolve: str) -> Baseline:
    """In a process of its own, since HiGHS may overrun its limit by minutes."""
    indexed = Indexed(*case.load(), case.promise, np.zeros(1, np.bool_))
    models = [model_arrays(problem.plain()) for problem in independent_problems(indexed)]
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=_highs_worker, args=(models, presolve, sender))
    process.start()
    runs: list[Baseline] = []
    while len(runs) < len(models) and all(run.proved for run in runs):
        receiver.recv()
        left = max(0.0, time_limit - sum(run.seconds for run in runs))
        runs.append(receiver.recv() if receiver.poll(left) else Baseline(False, left))
    process.kill()
    process.join()
    costs = [run.cost for run in runs if run.cost is not None]
    return Baseline(
        runs[-1].proved, sum(run.seconds for run in runs), sum(costs) if len(costs) == len(models) else None
    )


def _highs_worker(models: list[Arrays], presolve: str, sender: Connection) -> None:
    for arrays in models:
        highs = build_model(arrays)
        highs.setOptionValue("presolve", presolve)
        sender.send("built")
        start = time.perf_counter()
        highs.run()
        seconds, status = time.perf_counter() - start, highs.getModelStatus().name
        cost = highs.getObjectiveValue() if status == "kOptimal" else None
        sender.send(Baseline(status in ("kOptimal", "kInfeasible"), seconds, cost))


def run_baseline(case: Case, ours: Ours, options: argparse.Namespace) -> Baseline:
    highs = run_highs(case, options.time_limit, "choose")
    if options.presolve_off and (other := run_highs(case, highs.seconds, "off")).proved:
        highs = other
    if (
        ours.proved
        and highs.proved
        and not math.isclose(ours.result.cost or -1, highs.cost or -1, rel_tol=1e-7)
    ):
        sys.exit(f"{case.name}: our cost is {ours.result.cost}, that of HiGHS {highs.cost}")
    return highs


def run_suite(suite: str, options: argparse.Namespace) -> None:
    print(_LINE.format(f"\n{suite:36}", "status", "cost", "gap %", "first s", "total s", "HiGHS s", "ratio"))
    own_runs, baselines = [], []
    for case in cases(suite, seed=options.seed):
        own_runs.append(ours := run_ours(case, options.method, options.time_limit))
        result, comparison = ours.result, ["", ""]
        if not options.alone:
            baselines.append(highs := run_baseline(case, ours, options))
            comparison = [
                f"{'' if highs.proved else '>'}{highs.seconds:.2f}",
                f"{highs.seconds / ours.seconds:.0f}",
            ]
        figures = _shown(result.cost, 0), _shown(result.gap_percent, 2), _shown(ours.first_routing, 3)
        print(
            _LINE.format(case.name, result.status, *figures, f"{ours.seconds:.4f}", *comparison), flush=True
        )
    mean = _summarise(options.method, own_runs)
    if baselines:
        print(f"Ratio of the means: {_summarise('HiGHS', baselines) / mean:.0f}")
    if sys.platform == "linux":
        print(f"Our peak memory so far: {peak_megabytes():.0f} MB")


def _summarise(name: str, runs: list[Ours] | list[Baseline]) -> float:
    times, proved = [run.seconds for run in runs], sum(run.proved for run in runs)
    mean = statistics.geometric_mean(times)
    print(f"{name}: {proved} of {len(runs)} proved, geometric mean {mean:.4f} s, longest {max(times):.3f} s")
    return mean


def _shown(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--method", choices=get_args(Method), default="auto")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0, help="for other grids and VPNs")
    parser.add_argument("--alone", action="store_true", help="leave HiGHS out")
    parser.add_argument("--presolve-off", action="store_true", help="also try HiGHS without presolve")
    options = parser.parse_args()
    warm_up.wait(None)
    for suite in options.suites:
        run_suite(suite, options)


if __name__ == "__main__":
    main()
