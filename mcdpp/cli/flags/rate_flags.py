"""The flags for the assumptions behind a downtime, one for each field of `FailureRates`."""

from typing import Annotated

import typer

RATE_FLAGS = {
    name: Annotated[float, typer.Option(metavar=unit, help=text, rich_help_panel="Assumptions for downtime")]
    for name, unit, text in (
        ("cuts_per_1000_km", "N", "Fibre cuts in a year."),
        ("repair_hours", "HOURS", "To mend a cut."),
        ("node_availability", "PERCENT", "Of the time that a node is up."),
        ("default_km", "KM", "For a link of unknown length."),
    )
}
