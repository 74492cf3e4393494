"""The flags for the assumptions behind a downtime."""

from typing import Annotated

import typer

from mcdpp.analysis import FailureRates

_PANEL = "Assumptions for downtime"
USUAL = FailureRates()

CutsFlag = Annotated[
    float,
    typer.Option("--cuts-per-1000-km", metavar="N", help="Fibre cuts in a year.", rich_help_panel=_PANEL),
]
RepairFlag = Annotated[float, typer.Option(metavar="HOURS", help="To mend a cut.", rich_help_panel=_PANEL)]
NodeFlag = Annotated[
    float, typer.Option(metavar="PERCENT", help="Of the time that a node is up.", rich_help_panel=_PANEL)
]
DefaultKmFlag = Annotated[
    float, typer.Option(metavar="KM", help="For a link of unknown length.", rich_help_panel=_PANEL)
]
