"""What one failure may take down."""

from dataclasses import dataclass
from typing import Literal, get_args

from mcdpp.model.errors import InputError
from mcdpp.wording import joined

Disjoint = Literal["edge", "node"]
Kind = Literal["link", "node", "group"]
"""Of a thing that can fail. "group" is a risk group."""
Thing = tuple[Kind, str]

KIND_NAMES: dict[Kind, str] = {"link": "link", "node": "node", "group": "risk group"}


@dataclass(frozen=True, slots=True)
class Promise:
    """The fields are the keywords of the public functions, and the flags of the commands."""

    disjoint: Disjoint = "edge"
    srlg: bool = False

    def __post_init__(self) -> None:
        if self.disjoint not in get_args(Disjoint):
            raise InputError(f"'disjoint' is {self.disjoint!r}; choose one of edge, node.")
        object.__setattr__(self, "srlg", bool(self.srlg))

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The kinds of failure that it covers."""
        covered: dict[Kind, bool] = {"link": True, "node": self.disjoint == "node", "group": self.srlg}
        return tuple(kind for kind in covered if covered[kind])

    @property
    def covered(self) -> str:
        """'link or node'."""
        return joined([KIND_NAMES[kind] for kind in self.kinds], word="or")

    def __str__(self) -> str:
        mode = "link" if self.disjoint == "edge" else "node"
        return f"{mode}-disjoint{', with risk groups' if self.srlg else ''}"


WIDEST = Promise("node", srlg=True)
"""Covers every kind of failure, and so shows all that routes have in common."""
