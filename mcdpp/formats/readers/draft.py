"""What every reader returns: the file's content as it stands, before any assumption about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Literal

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.tables.table import Table

Point = tuple[float, float]
Fields = Mapping[str, object]


@dataclass(slots=True)
class DraftNode:
    key: str
    """How the file's links refer to this node."""
    place: str
    """Where it stands in the file, for messages."""
    label: str = ""
    fields: Fields = field(default_factory=dict)


@dataclass(slots=True)
class DraftLink:
    source: str
    target: str
    place: str
    id: str = ""
    fields: Fields = field(default_factory=dict)
    geometry: tuple[Point, ...] = ()
    parts: tuple[tuple[Point, ...], ...] = ()
    """In place of `geometry`, the lines of a map's feature before they are joined."""
    share: float = 1.0
    """How much of the file's line this piece is."""
    is_traced: bool = False
    """Its ends were found in the drawing."""
    course_risk_group: str = ""
    identity: str = ""
    """Entries with the same text here, and the same ends, are one link that the file lists twice."""
    circuit: str = ""
    """Entries with the same text here, and the same ends, are the segments of one link."""
    is_hidden: bool = False


@dataclass(slots=True)
class DraftDemand:
    source: str
    target: str
    place: str
    traffic: float | None = None
    rules: dict[str, Any] = field(default_factory=dict)
    """The cells that are filled, by the names of `Demand`'s fields."""
    faults: tuple[FileError, ...] = ()
    """What is wrong with its cells. That matters only once the demand is taken."""
    end_columns: tuple[str, str] | None = None


@dataclass
class Draft:
    nodes: list[DraftNode] = field(default_factory=list)
    links: list[DraftLink] = field(default_factory=list)
    demands: dict[str, list[DraftDemand]] = field(default_factory=dict)
    """By the name of their sheet or section."""
    name: str = ""
    declares_nodes: bool = True
    """If not, a link's end that is missing from `nodes` is a new node and no error."""
    naming: Literal["label", "id", "either"] = "label"
    """What names a node that has both; with "either", the labels do if the keys are mere serial numbers."""
    directed: bool | None = None
    """None unless the file says for certain whether its links run one way."""
    is_map: bool = False
    xy_may_be_degrees: bool = False
    cost_field: str | None = None
    """Set by formats with their own rule for the cost; "" if no field qualifies."""
    separator: str = ","
    """What parts a table's cells, "" in a workbook. It hints at the decimal mark: "," means a point."""
    capacity_unit: str = ""
    """Set by formats that do not count in Mbit/s; a key of `units.BANDWIDTH.factors`."""
    is_traffic_study: bool = False
    """Its traffic values and capacities bind only if the user asks."""
    demand_tables: dict[str, Table] = field(default_factory=dict)
    """The sheets or sections that `demands` come from, and those that failed to give any."""
    says_undirected: bool = False
    """By its format or a default. That outweighs a few links that run against each other, but not many."""


def field_names(items: Sequence[DraftNode | DraftLink]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(item.fields for item in items)))
