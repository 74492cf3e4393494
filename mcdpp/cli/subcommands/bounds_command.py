"""mcdpp bounds"""

from mcdpp.cli.flags.common_flags import JsonFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.cli.running import run_stoppable
from mcdpp.model import Promise


@reads_problem
def bounds(problem: ProblemInput, promise: Promise = Promise(), as_json: JsonFlag = False) -> None:
    """Compute three lower bounds on the cost: shortest paths, Lagrangian and LP."""
    from mcdpp import solver

    found = run_stoppable(
        lambda stop: solver.find_bounds(problem.network, problem.vpn, promise, stop=stop),
        status=lambda: "Computing the bounds...   (Ctrl-C stops)",
    )
    if as_json:
        print_json(found.to_dict())
        return
    named = {
        "Shortest paths": found.cheapest_paths,
        "Lagrangian": found.lagrangian,
        "LP relaxation": found.lp,
    }
    rows = ((name, number(bound.value), f"{bound.seconds:.3f}") for name, bound in named.items())
    print_table(("Bound", "Value", "Seconds"), rows, numeric=("Value", "Seconds"))
    if any(bound.value is None for bound in named.values()):
        say()
        say("A bound without a value proves that no routing exists, unless it was stopped.")
