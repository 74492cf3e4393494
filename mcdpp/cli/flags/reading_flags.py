"""The arguments that name input files, and the flags that overrule how they are read."""

import inspect
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from mcdpp.cli.flags.common_flags import LeadInCostFlag
from mcdpp.cli.flags.splicing import keyword
from mcdpp.formats.parsing.faults import quoted
from mcdpp.model import InputError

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


def network_parameters() -> list[inspect.Parameter]:
    return [
        _argument("network", "A table (CSV, Excel), a map (KML, KMZ, GIS, GeoJSON) or a graph file."),
        *_flag_parameters(_SERVICE_FLAGS, "Out of service", list[str] | None),
        *_flag_parameters(_NETWORK_FLAGS, "Reading the network"),
        *_entry_parameters(_NETWORK_ENTRIES, "Reading the network"),
        *_flag_parameters(_MAP_FLAGS, "Reading the network", list[str] | None),
    ]


def vpn_parameters() -> list[inspect.Parameter]:
    return [
        _argument("vpn", "CSV or Excel with two sites a row, or a network file with demands."),
        *_flag_parameters(_VPN_FLAGS, "Reading the VPN"),
        *_entry_parameters(_TABLE_ENTRIES, "Reading the VPN", "vpn_"),
        keyword("lead_in_cost", LeadInCostFlag),
    ]


def network_options(given: dict[str, Any]) -> dict[str, Any]:
    return given | _entries(given, _NETWORK_ENTRIES)


def vpn_options(given: dict[str, Any]) -> dict[str, Any]:
    options = {name: given[f"vpn_{name}"] for name in _TABLE_FLAGS} | _entries(given, _TABLE_ENTRIES, "vpn_")
    return options | {name: given[name] for name in ("traffic", "names")}


def demand_numbers(text: str) -> Iterator[int]:
    for part in text.split(","):
        span = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part.strip())
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise InputError(f"--demands takes numbers and ranges such as 1,4,7-9, not {quoted(part)}.")
        yield from range(int(span[1]), int(span[2] or span[1]) + 1)


def _argument(name: str, description: str) -> inspect.Parameter:
    annotation = Annotated[Path, typer.Argument(metavar=name.upper(), help=description, readable=False)]
    return inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=annotation)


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
        keyword(
            name,
            Annotated[
                kind,
                typer.Option(f"--{name.replace('_', '-')}", metavar=values, help=text, rich_help_panel=panel),
            ],
        )
        for name, (values, text) in flags.items()
    ]
