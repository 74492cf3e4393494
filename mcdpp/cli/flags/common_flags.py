"""Single flags that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

TimeLimitFlag = Annotated[float | None, typer.Option(metavar="SECONDS", help="Stop after this time.")]
LeadInCostFlag = Annotated[
    float | None, typer.Option(metavar="COST", help="The cost of a km of lead-in, to a site off the network.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON.")]
LeastSharedFlag = Annotated[
    bool,
    typer.Option("--least-shared", help="If no disjoint routing exists, take the one that shares least."),
]
RoutesFlag = Annotated[
    Path | None, typer.Option("--routes", metavar="FILE", help="Test these routes instead of solving.")
]
SchedulerFlag = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster, not on this machine.")
]
EachTimeLimitFlag = Annotated[float, typer.Option(metavar="SECONDS", help="The time for each solve.")]
