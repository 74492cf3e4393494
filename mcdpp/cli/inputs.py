"""The arguments that name input files, and the flags that overrule how they are read."""

import functools
import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from mcdpp.analysis import pin_routes
from mcdpp.analysis.finding.off_network import join_sites
from mcdpp.cli.flags.promise_flags import PROMISE_PARAMETERS
from mcdpp.cli.output.terminal import tell
from mcdpp.cli.running import run_stoppable
from mcdpp.formats.networks import NetworkReading, read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import quoted
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.readers.maps.bundles import load_with_parts
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import read_vpn_and_sites
from mcdpp.model import InputError, Network, Promise, Route, Vpn
from mcdpp.wording import counted

TimeLimitFlag = Annotated[float | None, typer.Option(metavar="SECONDS", help="Stop after this time.")]
LeadInCostFlag = Annotated[
    float | None, typer.Option(metavar="COST", help="The cost of a km of lead-in, to a site off the network.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON.")]

Command = Callable[..., None]
_Flags = dict[str, tuple[str, str]]
_Entries = dict[str, tuple[str, str, str]]

_TABLE_FLAGS: _Flags = {
    "source": ("COLUMN", "The column of one end, by name or number."),
    "target": ("COLUMN", "The column of the other end."),
    "sheet": ("NAME", "The sheet of a workbook."),
    "header": ("yes|no", "Whether the table starts with a header."),
    "encoding": ("NAME", "The text encoding, such as cp1250."),
    "hidden_rows": ("use|skip", "Whether the hidden rows of a workbook count."),
}
_NETWORK_FLAGS: _Flags = {
    "nodes": ("FILE", "A second file that lists the nodes."),
    "cost": ("FIELD", "The field that is the cost, or great-circle, or hops."),
    **_TABLE_FLAGS,
    "decimal": ("point|comma", "The decimal mark."),
    "directions": ("fold|keep", "Whether A-B and B-A are one link or two parallel ones."),
    "names": ("label|id", "What names the nodes."),
    "similar_names": ("keep|merge", "Whether names that differ in case or punctuation are one node."),
    "coordinates": ("degrees|plane", "What x and y are."),
    "traffic": ("ignore|bind", "Whether traffic must fit capacities in SNDlib, Net2Plan and TopoHub files."),
    "places": ("none|towns", "Whether nodes without positions go to the towns of their names."),
    "layer": ("NAME", "The layer of a Net2Plan file."),
    "snap": ("METRES", "How near the ends of drawn lines must be to join."),
    "crs": ("CODE", "The coordinate system of a map, such as EPSG:25832."),
    "duplicates": ("fold|keep", "Whether a course that is stored twice is one link."),
}
# Each of these gives one entry of the keyword that it is listed under.
_TABLE_ENTRIES = {
    "columns": ("column", "HEADING=MEANING", "What a column holds, such as Wayleave=srlg or Notes=ignore."),
    "rename": ("rename", "OLD=NEW", "Read one node's name as another."),
    "corrections": ("correct", "'row 3: cost=12'", "Give a cell a value. 'row 3' alone leaves the row out."),
}
_NETWORK_ENTRIES = {
    **_TABLE_ENTRIES,
    "node_columns": ("node_column", "HEADING=MEANING", "What a column of the nodes holds."),
    "states": ("state", "WORD=in|out", "Whether a status means in or out of service."),
}
_MAP_FLAGS: _Flags = {
    "without_layers": ("NAME", "Leave out this folder or layer of a map. May be repeated."),
    "close_gaps": ("NODE|METRES", "Close the gap at this node, or all up to this width. May be repeated."),
}
_VPN_FLAGS: _Flags = {
    "demands": ("1,4,7-9", "Take only these of the file's demands; `inspect --list-demands` numbers them."),
    "pin": ("ROUTES", "A file of routes that stay as they are; the other demands go around them."),
    **{f"vpn_{name}": described for name, described in _TABLE_FLAGS.items()},
}
_SERVICE_FLAGS: _Flags = {
    "without_link": ("ID", "Take this link out of service. May be repeated."),
    "without_node": ("NAME", "Take this node out of service. May be repeated."),
}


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
    return _with_inputs(command, [_NETWORK_ARGUMENT], _network_parameters(), _read_network)


def reads_problem(command: Command) -> Command:
    """Replace a command's first parameter, a `ProblemInput`, by NETWORK, VPN and the flags for reading."""
    flags = _network_parameters() + _flag_parameters(_VPN_FLAGS, "Reading the VPN")
    flags += _entry_parameters(_TABLE_ENTRIES, "Reading the VPN", "vpn_")
    flags.append(
        inspect.Parameter(
            "lead_in_cost", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=LeadInCostFlag
        )
    )
    return _with_inputs(command, [_NETWORK_ARGUMENT, _VPN_ARGUMENT], flags, _read_problem)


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
    assumptions = Assumptions(given | _entries(given, _NETWORK_ENTRIES))
    files = [part for path in (given["network"], given["nodes"]) if path for part in load_with_parts(path)]
    reading = read_network_files(files, assumptions)
    if given["without_link"] or given["without_node"]:
        network = reading.network.out_of_service(given["without_link"] or (), given["without_node"] or ())
        reading = replace(reading, network=network)
    return NetworkInput(reading, assumptions, given["network"])


def _read_problem(given: dict[str, Any]) -> ProblemInput:
    network = _read_network(given).announced()
    numbers = None if given["demands"] is None else _numbers(given["demands"])
    options = {name: given[f"vpn_{name}"] for name in _TABLE_FLAGS} | _entries(given, _TABLE_ENTRIES, "vpn_")
    options |= {name: given[name] for name in ("traffic", "names")}
    promise = given["promise"] or Promise()
    problem = load_problem(given["vpn"], network, options, promise, given["lead_in_cost"], numbers)
    network, vpn = problem.network, problem.vpn
    if given["pin"] is not None:
        routes = load_routes(Path(given["pin"]), network)
        vpn = pin_routes(vpn, routes, network, promise)
        tell(f"Pinned {len(routes):,} of {counted(len(vpn.demands), 'demand')}.")
    return ProblemInput(network, vpn)


def _numbers(text: str) -> Iterator[int]:
    for part in text.split(","):
        span = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part.strip())
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise InputError(f"--demands takes numbers and ranges such as 1,4,7-9, not {quoted(part)}.")
        yield from range(int(span[1]), int(span[2] or span[1]) + 1)


def _argument(name: str, description: str) -> inspect.Parameter:
    annotation = Annotated[Path, typer.Argument(metavar=name.upper(), help=description, readable=False)]
    return inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=annotation)


_NETWORK_ARGUMENT = _argument(
    "network", "A table (CSV, Excel), a map (KML, KMZ, GIS, GeoJSON) or a graph file."
)
_VPN_ARGUMENT = _argument("vpn", "CSV or Excel with two sites a row, or a network file with demands.")


def _network_parameters() -> list[inspect.Parameter]:
    service = _flag_parameters(_SERVICE_FLAGS, "Out of service", list[str] | None)
    of_maps = _flag_parameters(_MAP_FLAGS, "Reading the network", list[str] | None)
    entries = _entry_parameters(_NETWORK_ENTRIES, "Reading the network")
    return service + _flag_parameters(_NETWORK_FLAGS, "Reading the network") + entries + of_maps


def _entry_parameters(entries: _Entries, panel: str, prefix: str = "") -> list[inspect.Parameter]:
    flags = {prefix + flag: (values, f"{text} May be repeated.") for flag, values, text in entries.values()}
    return _flag_parameters(flags, panel, list[str] | None)


def _entries(given: Mapping[str, Any], entries: _Entries, prefix: str = "") -> dict[str, dict[str, str]]:
    options: dict[str, dict[str, str]] = {option: {} for option in entries}
    for option, (flag, values, _) in entries.items():
        for text in given[prefix + flag] or ():
            key, equals, value = text.partition("=") if option == "corrections" else text.rpartition("=")
            if not equals and option != "corrections":
                raise InputError(f"--{(prefix + flag).replace('_', '-')} takes {values}, not {quoted(text)}.")
            options[option][key] = value
    return options


def _flag_parameters(flags: _Flags, panel: str, kind: object = str | None) -> list[inspect.Parameter]:
    return [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                kind,
                typer.Option(f"--{name.replace('_', '-')}", metavar=values, help=text, rich_help_panel=panel),
            ],
        )
        for name, (values, text) in flags.items()
    ]


def _with_inputs(
    command: Command,
    arguments: list[inspect.Parameter],
    flags: list[inspect.Parameter],
    read: Callable[[dict[str, Any]], object],
) -> Command:
    """Typer builds a command from its signature, so flags that commands share are spliced into that.

    A parameter `promise` stands for the flags of a promise.
    """
    _, *own = inspect.signature(command).parameters.values()
    terms = PROMISE_PARAMETERS if any(parameter.name == "promise" for parameter in own) else []

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        given = {parameter.name: values.pop(parameter.name) for parameter in (*arguments, *flags)}
        if terms:
            values["promise"] = Promise(**{term.name: values.pop(term.name) for term in terms})
        command(read(given | {"promise": values.get("promise")}), **values)

    parameters = [
        *arguments,
        *(parameter for parameter in own if parameter.name != "promise"),
        *terms,
        *flags,
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
