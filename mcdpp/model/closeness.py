"""How near the diverse lines of a routing come to each other on the ground."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from mcdpp.wording import counted, distance, joined

NEAR_METRES = 30.0
"""Lines that are nearer than this run together, unless a separation says otherwise."""


@dataclass(frozen=True, slots=True)
class Approach:
    """Where two lines come nearest, away from the sites where both end. Each pair has one item a line."""

    demands: tuple[int, int]
    metres: float
    points: tuple[tuple[float, float], tuple[float, float]]
    """As longitude and latitude."""
    links: tuple[str, str]
    together_km: float = 0.0
    """How much of the first line is too near the second."""
    near: str = ""
    """The nearest end of the two links."""

    @property
    def place(self) -> str:
        (lon, lat), links = self.points[0], [f"'{link}'" for link in dict.fromkeys(self.links)]
        where = f"{abs(lat):.5f}° {'NS'[lat < 0]}, {abs(lon):.5f}° {'EW'[lon < 0]}"
        where += f", near '{self.near}'" * bool(self.near)
        return f"{where}, on {'links' if links[1:] else 'link'} {joined(links)}"

    @property
    def finding(self) -> str:
        """What the two lines do, to follow a subject."""
        how = "meet" if self.metres < 0.05 else f"come within {distance(self.metres)} of each other"
        return f"{how} at {self.place}"

    def to_dict(self) -> dict[str, Any]:
        lists = {
            "demands": list(self.demands),
            "points": list(map(list, self.points)),
            "links": list(self.links),
        }
        return asdict(self) | lists


@dataclass(frozen=True, slots=True)
class Closeness:
    limit: float
    """The separation that was asked for, or else `NEAR_METRES`."""
    site_radius: float
    closest: Approach | None
    """None if no two diverse lines have drawn courses outside the site radius."""
    too_near: tuple[Approach, ...]
    """One for each pair of diverse lines that come nearer than `limit`, the longest together first."""
    unchecked_percent: tuple[float, ...]
    """Of each route, the part on links that are not drawn: by length where known, else by hops."""

    @property
    def together_km(self) -> float:
        return round(math.fsum(approach.together_km for approach in self.too_near), 3)

    @property
    def is_separated(self) -> bool:
        """Only what was checked can be called separated."""
        return not self.too_near and not any(self.unchecked_percent)

    @property
    def unchecked(self) -> str:
        """A sentence on what is not drawn; empty if all is."""
        if all(percent == 100 for percent in self.unchecked_percent):
            return "The routes have no drawn courses, so their separation could not be checked."
        shares = [f"{part:g} % of line {n}" for n, part in enumerate(self.unchecked_percent, start=1) if part]
        return f"Where no course is drawn, separation could not be checked: {joined(shares, 6)}." * bool(
            shares
        )

    @property
    def sentence(self) -> str:
        return f"{self.finding} {self.unchecked}".strip()

    @property
    def finding(self) -> str:
        if all(percent == 100 for percent in self.unchecked_percent):
            return ""
        if self.too_near:
            worst, more = self.too_near[0], len(self.too_near) - 1
            text = (
                f"Lines {joined(worst.demands)} run within {distance(self.limit)} of each other for "
                f"{distance(1000 * worst.together_km)}, and {worst.finding}."
            )
            if more:
                text += f" Also too near: {counted(more, 'other pair')} of diverse lines."
        elif closest := self.closest:
            text = (
                f"Closest approach, beyond {distance(self.site_radius)} from common sites: "
                f"{distance(closest.metres)}, between lines {joined(closest.demands)} at {closest.place}."
            )
        else:
            text = "No two diverse lines have drawn courses outside the radius of their common sites."
        return text

    def to_dict(self) -> dict[str, Any]:
        return {
            "limit": self.limit,
            "site_radius": self.site_radius,
            "closest": self.closest and self.closest.to_dict(),
            "too_near": [approach.to_dict() for approach in self.too_near],
            "together_km": self.together_km,
            "unchecked_percent": list(self.unchecked_percent),
            "is_separated": self.is_separated,
            "sentence": self.sentence,
        }


@dataclass(frozen=True, slots=True)
class Pinch:
    """Why a separation cannot be kept."""

    at: Approach
    widest: float
    """The widest separation for which a routing was found, to a tenth of a metre; 0 for none."""
    proved: bool
    """No routing keeps a tenth of a metre more."""

    def to_dict(self) -> dict[str, Any]:
        return {"at": self.at.to_dict(), "widest": self.widest, "proved": self.proved}
