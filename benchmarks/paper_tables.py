"""Prints the paper's Table 1 (running times) and Table 2 (lower bounds) for our cases.

python -m benchmarks.paper_tables
"""

import argparse

from benchmarks.catalogue import Case, cases
from benchmarks.speed import run_highs, run_ours
from mcdpp import lower_bounds
from mcdpp.model import Method
from mcdpp.solver import warm_up

METHODS: tuple[Method, ...] = ("backtracking", "branch-and-bound", "auto")


def print_times(chosen: list[Case], time_limit: float, with_highs: bool) -> None:
    names = [*METHODS, *["HiGHS"] * with_highs]
    print(
        f"Table 1: seconds to a proof\n{'':19}{'nodes':>6}{'links':>6}"
        + "".join(f"{name:>18}" for name in names)
    )
    proved = dict.fromkeys(names, 0)
    for case in chosen:
        network, _ = case.load()
        line = f"{case.name:19}{len(network.nodes):6}{len(network.links):6}"
        for name in names:
            run = (
                run_ours(case, name, time_limit) if name in METHODS else run_highs(case, time_limit, "choose")
            )
            proved[name] += run.proved
            line += f"{run.seconds:18.4f}" if run.proved else f"{f'> {time_limit:g}':>18}"
        print(line, flush=True)
    print(f"{f'Proved, of {len(chosen)}':31}" + "".join(f"{count:18}" for count in proved.values()))


def print_bounds(chosen: list[Case]) -> None:
    headings = "".join(f"{name:>16}{'s':>8}" for name in ("shortest paths", "Lagrangian", "LP"))
    print(f"\nTable 2: lower bounds\n{'':19}{headings}{'optimum':>10}{'Lagr./LP':>10}")
    shares = []
    for case in chosen:
        bounds = lower_bounds(*case.load(), case.promise.disjoint)
        assert bounds.lagrangian.value and bounds.lp.value
        shares.append(bounds.lagrangian.value / bounds.lp.value)
        cells = "".join(
            f"{bound['value']:16.1f}{bound['seconds']:8.4f}" for bound in bounds.to_dict().values()
        )
        print(f"{case.name:19}{cells}{case.cost:10.0f}{shares[-1]:10.3%}", flush=True)
    print(f"The Lagrangian bound is at least {min(shares):.3%} of the LP's.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--alone", action="store_true", help="leave HiGHS out")
    options = parser.parse_args()
    warm_up.wait(None)
    chosen = cases("paper", "published")
    print_times(chosen, options.time_limit, not options.alone)
    print_bounds(chosen)


if __name__ == "__main__":
    main()
