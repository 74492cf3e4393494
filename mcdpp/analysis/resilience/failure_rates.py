"""How often things fail: the assumptions behind every figure of downtime."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from numbers import Real
from typing import Any

from mcdpp.analysis.routing.sharing import demands_on
from mcdpp.model import InputError, Network, Route, Thing
from mcdpp.model.lines import km_of
from mcdpp.wording import amount, counted

HOURS_A_YEAR = 8760
_RANGES = {
    "cuts_per_1000_km": ("The cuts a year on 1,000 km", 1e6),
    "repair_hours": ("The hours to repair", HOURS_A_YEAR),
    "node_availability": ("A node's availability in percent", 100),
    "default_km": ("The km of a link without a length", 1e6),
}


@dataclass(frozen=True, slots=True)
class FailureRates:
    cuts_per_1000_km: float = 1.2
    """In a year."""
    repair_hours: float = 12.0
    node_availability: float = 99.999
    """In percent."""
    default_km: float = 50.0
    """For a link that has no length and is not on the map."""

    def __post_init__(self) -> None:
        for field, (subject, most) in _RANGES.items():
            value = getattr(self, field)
            if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
                raise InputError(f"{subject} must be a number from 0 to {most:,.0f}, not {value!r}.")
            object.__setattr__(self, field, float(value))

    def chances(self, network: Network, routes: Sequence[Route]) -> dict[Thing, float]:
        """The share of time that each thing on the routes is down. They fail independently."""
        carried, chances = demands_on(network, routes), dict[Thing, float]()
        members: dict[str, list[Thing]] = defaultdict(list)
        for kind, name in carried:
            if kind != "group":
                part = network.link_by_id[name] if kind == "link" else network.node_by_name[name]
                is_link = kind == "link"
                chances[kind, name] = (
                    self._of_link(network, name) if is_link else 1 - self.node_availability / 100
                )
                for risk_group in part.risk_groups:
                    members[risk_group].append((kind, name))
        for name, things in members.items():
            if lines := carried.get(("group", name)):
                # What it adds is that lines fail together which otherwise would not.
                ties_lines = len(things) > 1 and len(lines) > 1
                links = [thing for thing in things if thing[0] == "link"]
                chances["group", name] = min(map(chances.__getitem__, links or things)) if ties_lines else 0.0
        return chances

    def sentences(self, network: Network, routes: Sequence[Route]) -> tuple[str, ...]:
        links = {link_id for route in routes for link_id in route.links}
        unmeasured = sum(km_of(network, network.link_by_id[link_id]) is None for link_id in links)
        sentences = [
            f"Fibre is cut {amount(self.cuts_per_1000_km)} times a year on 1,000 km, and a repair takes "
            f"{amount(self.repair_hours)} hours.",
            f"Each node, the sites included, is up {self.node_availability:.10g} % of the time.",
            "Failures are independent, and planned work is not counted.",
        ]
        if network.risk_groups:
            sentences.append(
                "A risk group that lines share fails as one: as often as its shortest link in use, "
                "or without links as often as a node."
            )
        if unmeasured:
            each = f"{counted(unmeasured, 'link')} here"
            sentences.append(f"A link of unknown length ({each}) counts as {amount(self.default_km)} km.")
        return tuple(sentences)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def _of_link(self, network: Network, link_id: str) -> float:
        km = km_of(network, network.link_by_id[link_id])
        cuts = self.cuts_per_1000_km * (self.default_km if km is None else km) / 1000
        return cuts * self.repair_hours / (HOURS_A_YEAR + cuts * self.repair_hours)


def downtime_text(minutes: float) -> str:
    """Two figures, since it is an estimate: '5.3 min', '14 h'."""
    size, unit = (1, "min") if minutes < 90 else (60, "h") if minutes < 100 * 60 else (24 * 60, "days")
    if 0 < minutes < 0.1:
        return "< 0.1 min"
    return f"{amount(round(minutes / size, int(minutes / size < 9.95)))} {unit}"


def percent_up(minutes: float) -> str:
    """'99.998 %', rounded down."""
    percent = 100 - 100 * minutes / (60 * HOURS_A_YEAR)
    return f"{math.floor(percent * 1e4 + 1e-6) / 1e4:.4f} %"
