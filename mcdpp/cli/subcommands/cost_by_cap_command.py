"""mcdpp cost-by-cap"""

import typer

from mcdpp import analysis
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.analysis.many_solves.export_rows import cost_by_cap_table
from mcdpp.analysis.routing.claims import risk_data_for
from mcdpp.cli.flags.common_flags import EachTimeLimitFlag, JsonFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.exits import EXIT_NO_ROUTING, EXIT_UNDECIDED
from mcdpp.cli.output.output_files import TABLE_KINDS, TableOutput, kind_of, write_table
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.cli.work import run_many
from mcdpp.model import InputError, Promise


@reads_problem
def cost_by_cap(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: EachTimeLimitFlag = DEFAULT_TIME_LIMIT,
    output: TableOutput = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the cost for each --at-most K, from the least possible up to where the cap no longer binds.

    Exit codes: 0 all is proved, 2 bad input, 3 no cap gives a routing, 4 a step was left undecided.
    """
    if promise.at_most:
        raise InputError("This command tries every cap, so leave --at-most out.")
    if output:
        kind_of(output, TABLE_KINDS)
    found = run_many(
        lambda executor, **hooks: analysis.cost_by_cap(
            problem.network, problem.vpn, promise, time_limit=time_limit, **hooks
        ),
        scheduler=None,
    )
    if as_json:
        print_json(found.to_dict())
    else:
        if found.steps:
            header = ("At most", "Cost", "Extra", "Lower bound", "Status")
            rows = (
                (*map(number, (step.at_most, step.cost, step.extra_cost, step.lower_bound)), step.status)
                for step in found.steps
            )
            print_table(header, rows, numeric=header[:4])
            say()
        say(found.summary)
        if data := risk_data_for(problem.network, (), promise):
            say(data.sentence)
    if output:
        write_table(output, "Cost by cap", cost_by_cap_table(found))
    raise typer.Exit(EXIT_UNDECIDED if not found.proved else 0 if found.steps else EXIT_NO_ROUTING)
