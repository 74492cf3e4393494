"""What a canvas shows on top of the network."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from mcdpp.model import Demand, Kind, Route, Thing

Tool = Literal[
    "view",
    "network",
    "groups",
    "demands",
    "sites",
    "rules",
    "diversity",
    "failures",
    "outages",
    "cuts",
    "gaps",
]


@dataclass(frozen=True)
class Spot:
    """A place on the ground, which the legend leads to."""

    kind: Literal["near", "closest", "pinch", "gap", "cut"]
    points: tuple[tuple[float, float], ...]
    """The two ends of what is measured, or the middle of a cut."""
    label: str = ""
    title: str = ""
    radius: float = 0.0
    """In metres."""
    name: str = ""
    """What a click on it tells the server."""


@dataclass(frozen=True)
class Scene:
    """The VPN's sites are always marked, and a demand without a route is an arc. Lines go by their index."""

    tool: Tool = "view"
    routes: tuple[Route, ...] = ()
    chosen_line: int | None = None
    highlighted: tuple[int, ...] | None = None
    """The lines that stand out from the faded rest; by default the chosen one and its partners."""
    routes_down: tuple[int, ...] = ()
    moved: tuple[int, ...] = ()
    added: tuple[int, ...] = ()
    traces: tuple[Route, ...] = ()
    """Where lines ran before: first those that `moved` lists, then those that are gone."""
    rules_of: tuple[Demand, ...] = ()
    """The demands whose rules are marked."""
    chosen_risk_group: str | None = None
    picked: tuple[str, ...] = ()
    alert_nodes: tuple[str, ...] = ()
    alert_links: tuple[str, ...] = ()
    alert_groups: tuple[str, ...] = ()
    alert: str = ""
    """What the legend calls the things in red."""
    cut_off: tuple[str, ...] = ()
    """The sites that have lost contact."""
    magnification: float = 1.0
    """Of names, numbers and lines, for a picture that is read from across a room."""
    spots: tuple[Spot, ...] = ()
    parts: tuple[tuple[str, ...], ...] = ()
    """The links of each part that is not joined to the rest."""

    def alerting(self, alert: str, things: Iterable[Thing]) -> "Scene":
        names: dict[Kind, list[str]] = {"node": [], "link": [], "group": []}
        for kind, name in dict.fromkeys(things):
            names[kind].append(name)
        nodes, links, groups = map(tuple, names.values())
        return replace(self, alert=alert, alert_nodes=nodes, alert_links=links, alert_groups=groups)
