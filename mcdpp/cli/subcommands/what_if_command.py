"""mcdpp what-if"""

from functools import partial

import typer

from mcdpp import analysis
from mcdpp.analysis import Outage, WhatIf
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.analysis.many_solves.export_rows import what_if_table
from mcdpp.cli.flags.common_flags import EachTimeLimitFlag, JsonFlag, SchedulerFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.exits import EXIT_UNDECIDED
from mcdpp.cli.output.output_files import TABLE_KINDS, TableOutput, kind_of, write_table
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.cli.output.views import labels, thing
from mcdpp.cli.work import routed, run_many, run_solve
from mcdpp.model import Network, Promise, Result
from mcdpp.wording import counted


@reads_problem
def what_if(
    problem: ProblemInput,
    promise: Promise = Promise(),
    time_limit: EachTimeLimitFlag = DEFAULT_TIME_LIMIT,
    scheduler: SchedulerFlag = None,
    output: TableOutput = None,
    as_json: JsonFlag = False,
) -> None:
    """Solve again without each link of the routing, and rank the links by what their loss would cost."""
    if output:
        kind_of(output, TABLE_KINDS)
    result = routed(problem, run_solve(problem, promise=promise, time_limit=time_limit), as_json)
    work = partial(analysis.what_if, problem.network, problem.vpn, result, time_limit=time_limit)
    found = run_many(work, scheduler)
    if as_json:
        print_json(found.to_dict())
    else:
        _print_ranking(found, problem.network, result)
    if output:
        write_table(output, "What if", what_if_table(found))
    undecided = found.skipped or any(outage.status == "unknown" for outage in found.outages)
    raise typer.Exit(EXIT_UNDECIDED if undecided else 0)


def _print_ranking(found: WhatIf, network: Network, result: Result) -> None:
    def row(outage: Outage) -> tuple[str, ...]:
        extra = "no routing" if outage.status == "infeasible" else number(outage.extra_cost)
        remark = "" if outage.status == "optimal" else outage.reason
        return (
            thing(network, "link", outage.link),
            labels(result.routes, outage.demands),
            number(outage.cost),
            extra,
            remark,
        )

    header = ("Without", "Demands", "Cost", "Extra", "Remark")
    print_table(header, map(row, found.outages), numeric=header[2:4])
    say()
    doubt = "" if result.status == "optimal" else ", not proved minimal"
    say(f"With every link the routing costs {number(found.cost)}{doubt}.")
    if result.risk_data:
        say(result.risk_data.sentence)
    if found.skipped:
        say(f"Stopped with {counted(len(found.skipped), 'link')} left. {found.trouble}".strip())
