"""mcdpp batch"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from mcdpp import analysis
from mcdpp.analysis.many_solves.executors import DEFAULT_TIME_LIMIT
from mcdpp.analysis.many_solves.export_rows import batch_table
from mcdpp.analysis.routing.claims import risk_data_for
from mcdpp.cli.flags.common_flags import EachTimeLimitFlag, JsonFlag, LeadInCostFlag, SchedulerFlag
from mcdpp.cli.inputs import NetworkInput, reads_network, tell_notes
from mcdpp.cli.output.exits import EXIT_BAD_INPUT, EXIT_UNDECIDED
from mcdpp.cli.output.output_files import TABLE_KINDS, TableOutput, kind_of, write_table
from mcdpp.cli.output.terminal import number, print_json, print_table, say
from mcdpp.cli.work import run_many
from mcdpp.model import Promise


@reads_network
def batch(
    given: NetworkInput,
    vpns: Annotated[
        list[Path], typer.Argument(metavar="VPN...", help="One file for each VPN.", readable=False)
    ],
    promise: Promise = Promise(),
    gap: Annotated[float, typer.Option(metavar="PERCENT", help="Stop each this close to its optimum.")] = 0,
    time_limit: EachTimeLimitFlag = DEFAULT_TIME_LIMIT,
    scheduler: SchedulerFlag = None,
    output: TableOutput = None,
    lead_in_cost: LeadInCostFlag = None,
    as_json: JsonFlag = False,
) -> None:
    """Price many VPNs on one network, each on its own. A bad file gets a row, and the run goes on.

    Exit codes, after the table: 0 every VPN is settled, 2 a file was bad, 4 a VPN was left undecided.
    """
    if output:
        kind_of(output, TABLE_KINDS)
    network = given.announced()
    work = partial(
        analysis.solve_batch,
        network,
        vpns,
        promise,
        gap_percent=gap,
        time_limit=time_limit,
        lead_in_cost=lead_in_cost,
    )
    found = run_many(work, scheduler)
    for file, quote in zip(vpns, found.quotes, strict=True):
        tell_notes(file, quote.notes)
    if as_json:
        print_json(found.to_dict())
    else:
        rows = (
            (q.name, number(q.demands), q.status, number(q.cost), "" if q.status == "optimal" else q.reason)
            for q in found.quotes
        )
        print_table(("VPN", "Demands", "Status", "Cost", "Remark"), rows, numeric=("Demands", "Cost"))
        if data := risk_data_for(network, (), promise):
            say(data.sentence)
    if output:
        write_table(output, "VPNs", batch_table(found))
    statuses = {quote.status for quote in found.quotes}
    if "error" in statuses:
        raise typer.Exit(EXIT_BAD_INPUT)
    raise typer.Exit(EXIT_UNDECIDED if statuses & {"unknown", "skipped"} else 0)
