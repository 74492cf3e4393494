"""What one failure may take down."""

from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Literal, get_args

from mcdpp.model.errors import InputError
from mcdpp.model.vpn import Vpn
from mcdpp.wording import amount, counted, joined

Disjoint = Literal["edge", "node"]
Kind = Literal["link", "node", "group"]
"""Of a thing that can fail. "group" is a risk group."""
Thing = tuple[Kind, str]

MAX_METRES = 1_000_000
SITE_RADIUS = 500.0
KIND_NAMES: dict[Kind, str] = {"link": "link", "node": "node", "group": "risk group"}


@dataclass(frozen=True, slots=True)
class LineSet:
    """Lines of which one failure may take down only so many."""

    demands: tuple[int, ...]
    """Numbered from 1."""
    at_most: int
    diversity_group: str = ""
    """Empty for the set of all lines."""


@dataclass(frozen=True, slots=True)
class Promise:
    """The fields are the keywords of the public functions, and the flags of the commands."""

    disjoint: Disjoint = "edge"
    srlg: bool = False
    at_most: int | None = None
    """The cap on all lines together. Left out, it is 1 for a VPN without diversity groups, and else none."""
    separation: float | None = None
    """The metres that diverse lines keep between them, on drawn courses."""
    site_radius: float = SITE_RADIUS
    """The metres around a site where two lines both end, within which they need not be separated."""

    def __post_init__(self) -> None:
        if self.disjoint not in get_args(Disjoint):
            raise InputError(f"'disjoint' is {self.disjoint!r}; choose one of edge, node.")
        object.__setattr__(self, "srlg", bool(self.srlg))
        if self.at_most is not None:
            if isinstance(self.at_most, bool) or not isinstance(self.at_most, Integral) or self.at_most < 1:
                raise InputError(f"'at_most' is a whole number of lines from 1, not {self.at_most!r}.")
            if self.at_most > 10**9:
                raise InputError("'at_most' is far above the number of lines that a VPN can have.")
            object.__setattr__(self, "at_most", int(self.at_most))
        object.__setattr__(self, "site_radius", _metres("site_radius", self.site_radius))
        if self.separation is not None:
            object.__setattr__(self, "separation", _metres("separation", self.separation) or None)

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The kinds of failure that it covers."""
        covered: dict[Kind, bool] = {"link": True, "node": self.disjoint == "node", "group": self.srlg}
        return tuple(kind for kind in covered if covered[kind])

    @property
    def covered(self) -> str:
        """'link or node'."""
        return joined([KIND_NAMES[kind] for kind in self.kinds], word="or")

    @property
    def widest(self) -> "Promise":
        """The same for every kind of failure. What breaks only that is what this one leaves open."""
        return replace(self, disjoint="node", srlg=True)

    def cap(self, vpn: Vpn) -> int | None:
        return self.at_most or (None if vpn.diversity_groups else 1)

    def line_sets(self, vpn: Vpn) -> tuple[LineSet, ...]:
        """Each diversity group, and then all lines if there is a cap."""
        sets = [LineSet(numbers, 1, name) for name, numbers in vpn.diversity_groups.items()]
        if cap := self.cap(vpn):
            sets.append(LineSet(tuple(range(1, len(vpn.demands) + 1)), cap))
        return tuple(sets)

    def diverse_sets(self, vpn: Vpn) -> tuple[LineSet, ...]:
        """The sets whose lines are diverse from each other. Beside diversity groups, a cap makes none."""
        has_groups = bool(vpn.diversity_groups)
        return tuple(
            s for s in self.line_sets(vpn) if s.diversity_group or (s.at_most == 1 and not has_groups)
        )

    def require_fit(self, vpn: Vpn) -> None:
        if self.separation and vpn.demands and not self.diverse_sets(vpn):
            raise InputError(
                f"Separation holds between diverse lines, but with at most {self.at_most} lines a failure "
                "and no diversity groups, no two lines are diverse. Add groups, or leave out one of the two."
            )

    def sentence(self, vpn: Vpn) -> str:
        """The promise as a customer hears it."""
        limits = ["one line of each diversity group"] if vpn.diversity_groups else []
        if cap := self.cap(vpn):
            lines = "one line" if cap == 1 else counted(cap, "line")
            limits.append(f"{lines} in all" if limits else lines)
        aside = ", the sites themselves aside" if "node" in self.kinds else ""
        text = f"The failure of any one {self.covered} takes down at most {', and '.join(limits)}{aside}."
        if self.separation:
            text += (
                f" Where their courses are drawn, diverse lines stay {amount(self.separation)} m apart,"
                f" except within {amount(self.site_radius)} m of a site where both end."
            )
        return text

    def __str__(self) -> str:
        terms = [f"{'link' if self.disjoint == 'edge' else 'node'}-disjoint"]
        terms += ["with risk groups"] * self.srlg
        terms += [f"at most {counted(self.at_most, 'line')} a failure"] if self.at_most else []
        terms += [f"{amount(self.separation)} m apart"] if self.separation else []
        return ", ".join(terms)


def _metres(field: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= MAX_METRES:
        raise InputError(f"'{field}' is a number of metres from 0 to {MAX_METRES:,}, not {value!r}.")
    return float(value)
