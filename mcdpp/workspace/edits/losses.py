"""What an edit would take with it. Demands and rules never vanish unasked."""

from collections.abc import Iterable
from dataclasses import dataclass

from mcdpp.model import Demand
from mcdpp.workspace.project import Project

PIN = "its pinned route"


@dataclass(frozen=True, slots=True)
class Loss:
    vpn: str
    demand: Demand
    rule: str = ""
    """The rule that goes, in words; empty if the whole demand goes."""


class LossError(Exception):
    """The edit removes more than was asked for. `outcome` is the project after it, should the user agree."""

    def __init__(self, outcome: Project, lost: Iterable[Loss]) -> None:
        super().__init__("The edit also removes demands or rules.")
        self.outcome = outcome
        self.lost = list(lost)


def unless_lost(outcome: Project, lost: list[Loss]) -> Project:
    if lost:
        raise LossError(outcome, lost)
    return outcome
