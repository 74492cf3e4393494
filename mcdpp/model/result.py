"""What the solver reports: while it runs, when it ends, and about its lower bounds."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

Disjoint = Literal["edge", "node"]
Method = Literal["auto", "branch-and-bound", "backtracking", "milp"]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Limit = Literal["gap", "time", "user"]


@dataclass(frozen=True, slots=True)
class Route:
    """The path of one demand: node names and link ids, both from source to target."""

    source: str
    target: str
    nodes: tuple[str, ...]
    links: tuple[str, ...]
    cost: float

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"nodes": list(self.nodes), "links": list(self.links)}


def gap_percent(cost: float | None, lower_bound: float | None) -> float | None:
    """The least p with cost ≤ (1 + p/100) × bound, or None where there is none."""
    if cost is None or lower_bound is None:
        return None
    if cost <= lower_bound:
        return 0.0
    return 100 * (cost - lower_bound) / lower_bound if lower_bound > 0 else None


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a running solve. `routes` is the best routing so far: one object until it improves."""

    seconds: float
    lower_bound: float
    cost: float | None = None
    routes: tuple[Route, ...] = ()

    @property
    def gap_percent(self) -> float | None:
        return gap_percent(self.cost, self.lower_bound)


@dataclass(frozen=True, slots=True)
class Result:
    """The outcome of a solve. `routes` has one route per demand, in the VPN's order, or none at all."""

    status: Status
    cost: float | None
    lower_bound: float | None
    seconds: float
    reason: str
    """Why the solver ended, as a sentence of plain text."""
    routes: tuple[Route, ...] = ()
    disjoint: Disjoint = "edge"
    method: Method = "auto"
    stopped_by: Limit | None = None
    srlg: bool = False

    @property
    def gap_percent(self) -> float | None:
        return gap_percent(self.cost, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap_percent": self.gap_percent,
            "seconds": self.seconds,
            "reason": self.reason,
            "disjoint": self.disjoint,
            "srlg": self.srlg,
            "method": self.method,
            "stopped_by": self.stopped_by,
            "routes": [route.to_dict() for route in self.routes],
        }


@dataclass(frozen=True, slots=True)
class Bound:
    """One lower bound. `value` is None if it proves that no routing exists, or was stopped without one."""

    value: float | None
    seconds: float


@dataclass(frozen=True, slots=True)
class Bounds:
    """The paper's three lower bounds, weakest first."""

    cheapest_paths: Bound
    lagrangian: Bound
    lp: Bound

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
