"""Reads the files that a command is given."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mcdpp.analysis import pin_routes
from mcdpp.analysis.finding.off_network import join_sites
from mcdpp.cli.flags.reading_flags import (
    demand_numbers,
    network_options,
    network_parameters,
    vpn_options,
    vpn_parameters,
)
from mcdpp.cli.flags.splicing import Command, with_inputs
from mcdpp.cli.output.terminal import tell
from mcdpp.cli.running import run_stoppable
from mcdpp.formats.networks import NetworkReading, read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.readers.maps.bundles import load_with_parts
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import read_vpn_and_sites
from mcdpp.model import Network, Promise, Route, Vpn
from mcdpp.wording import counted


@dataclass(frozen=True)
class NetworkInput:
    reading: NetworkReading
    assumptions: Assumptions
    file: Path

    def announced(self) -> Network:
        """The network, after telling the user what was assumed in reading it."""
        tell_notes(self.file, self.reading.network.notes)
        return self.reading.network


@dataclass(frozen=True)
class ProblemInput:
    network: Network
    vpn: Vpn


def reads_network(command: Command) -> Command:
    """Replace a command's first parameter, a `NetworkInput`, by NETWORK and the flags for reading it."""
    return with_inputs(command, network_parameters(), _read_network)


def reads_problem(command: Command) -> Command:
    """Replace a command's first parameter, a `ProblemInput`, by NETWORK, VPN and the flags for reading."""
    return with_inputs(command, network_parameters() + vpn_parameters(), _read_problem)


def load_routes(file: Path, network: Network) -> tuple[Route, ...]:
    assumptions = Assumptions()
    routes = read_routes_file(SourceFile.load(file), network, assumptions)
    tell_notes(file, assumptions.notes)
    return routes


def load_problem(
    file: Path,
    network: Network,
    options: Mapping[str, object],
    promise: Promise,
    lead_in_cost: float | None,
    numbers: Iterable[int] | None = None,
) -> ProblemInput:
    """The VPN, and the network with lead-ins to those of its sites that are off it."""
    assumptions = Assumptions(options, flag_prefix="--vpn-")
    joined, vpn = read_vpn_and_sites(SourceFile.load(file), network, assumptions, numbers)
    tell_notes(file, assumptions.notes)
    if assumptions.placed:
        join = functools.partial(join_sites, joined, vpn, assumptions.placed, promise, lead_in_cost)
        joined, vpn = run_stoppable(join, status=lambda: "Choosing lead-ins...   (Ctrl-C stops)")
        tell_notes(file, joined.notes[len(network.notes) :])
    return ProblemInput(joined, vpn)


def tell_notes(file: Path, notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"{file.name}: {note}")


def _read_network(given: dict[str, Any]) -> NetworkInput:
    assumptions = Assumptions(network_options(given))
    files = [part for path in (given["network"], given["nodes"]) if path for part in load_with_parts(path)]
    reading = read_network_files(files, assumptions)
    if given["without_link"] or given["without_node"]:
        network = reading.network.out_of_service(given["without_link"] or (), given["without_node"] or ())
        reading = replace(reading, network=network)
    return NetworkInput(reading, assumptions, given["network"])


def _read_problem(given: dict[str, Any]) -> ProblemInput:
    network = _read_network(given).announced()
    numbers = None if given["demands"] is None else demand_numbers(given["demands"])
    options, promise = vpn_options(given), given["promise"]
    problem = load_problem(given["vpn"], network, options, promise, given["lead_in_cost"], numbers)
    network, vpn = problem.network, problem.vpn
    if given["pin"] is not None:
        routes = load_routes(Path(given["pin"]), network)
        vpn = pin_routes(vpn, routes, network, promise)
        tell(f"Pinned {len(routes):,} of {counted(len(vpn.demands), 'demand')}.")
    return ProblemInput(network, vpn)
