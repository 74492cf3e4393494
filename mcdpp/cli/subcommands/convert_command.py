"""mcdpp convert"""

from pathlib import Path
from typing import Annotated

import typer

from mcdpp.cli.inputs import NetworkInput, reads_network
from mcdpp.cli.output.output_files import kind_of, write_file
from mcdpp.cli.output.terminal import tell
from mcdpp.formats import NETWORK_EXPORTS, export_network


@reads_network
def convert(
    given: NetworkInput,
    output: Annotated[
        Path, typer.Argument(metavar="OUTPUT", help="A name ending in .csv, .graphml or .json.")
    ],
) -> None:
    """Write a network as CSV, GraphML or node-link JSON."""
    network = given.reading.network
    write_file(output, export_network(network, kind_of(output, NETWORK_EXPORTS)))
    for note in network.notes:
        tell(note)
