"""mcdpp report"""

from pathlib import Path
from typing import Annotated

import typer

from mcdpp.cli.flags.common_flags import LeastSharedFlag, TimeLimitFlag
from mcdpp.cli.inputs import ProblemInput, reads_problem
from mcdpp.cli.output.output_files import kind_of, write_file
from mcdpp.cli.output.terminal import say
from mcdpp.cli.work import find_routing, routed
from mcdpp.model import Promise


@reads_problem
def report(
    problem: ProblemInput,
    outputs: Annotated[
        list[Path], typer.Argument(metavar="OUTPUT...", help="Names ending in .html or .xlsx.")
    ],
    promise: Promise = Promise(),
    time_limit: TimeLimitFlag = None,
    least_shared: LeastSharedFlag = False,
    title: Annotated[str, typer.Option(metavar="TEXT", help="The heading; by default the VPN's name.")] = "",
) -> None:
    """Solve, and write the planner's own report: map, routes, costs and failures."""
    kinds = [kind_of(output, ("html", "xlsx")) for output in outputs]
    answer = routed(problem, find_routing(problem, least_shared, promise=promise, time_limit=time_limit))
    from mcdpp.report import excel_report, html_report

    say(answer.reason)
    for output, kind in zip(outputs, kinds, strict=True):
        if kind == "html":
            write_file(output, html_report(problem.network, problem.vpn, answer, title=title).encode())
        else:
            write_file(output, excel_report(problem.network, problem.vpn, answer, title=title))
        say(f"Wrote {output}.")
