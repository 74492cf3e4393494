"""What the solver reports: while it runs, when it ends, and about its lower bounds."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from mcdpp.model.closeness import Closeness, Pinch
from mcdpp.model.promise import Disjoint, Promise
from mcdpp.wording import counted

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
    name: str = ""
    """That of its demand."""

    def reversed(self) -> "Route":
        return Route(self.target, self.source, self.nodes[::-1], self.links[::-1], self.cost, self.name)

    def to_dict(self) -> dict[str, Any]:
        document = asdict(self) | {"nodes": list(self.nodes), "links": list(self.links)}
        return {key: value for key, value in document.items() if key != "name" or value}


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
class Explanation:
    """What stands in the way of a routing, for a canvas or a script; `Result.reason` has it in words.

    disconnected  Nothing in service joins the demand's ends. The nodes and links are out of service.
    rules         No route keeps the demand's rules, even alone.
    site          More demands of one set end at the one node than its links can carry.
    cut           Each demand of one set needs one of the nodes, links or risk groups, and they have too
                  little room. At a site among the nodes, the lines that end there have taken theirs.
    capacity      The links are too small for the bandwidth of the demands.
    crossing      The two routes would have to cross at a node.
    separation    All of the promise but the separation can be kept. The links are those of the `pinch`.
    conflict      The demands cannot be routed together. Anything listed is shared by pinned routes.
    """

    kind: Literal["disconnected", "rules", "site", "cut", "capacity", "crossing", "separation", "conflict"]
    demands: tuple[int, ...]
    """Numbered from 1, in the VPN's order."""
    nodes: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    minimal: bool = False
    """Of a conflict: it is proved that without any one of its demands the others can be routed."""
    diversity_groups: tuple[str, ...] = ()
    """Those that keep the demands apart."""
    at_most: int | None = None
    """The cap, if it was stated and bears on the demands."""
    pinch: Pinch | None = None

    def to_dict(self) -> dict[str, Any]:
        plain = {name: list(v) if isinstance(v, tuple) else v for name, v in asdict(self).items()}
        return plain | {"pinch": self.pinch and self.pinch.to_dict()}


@dataclass(frozen=True, slots=True)
class RiskData:
    """What a claim about risk groups rests on."""

    risk_groups: int
    """How many the network has."""
    percent: tuple[float, ...]
    """Of each route, the part on links that name a risk group: by length where known, else by hops."""

    @property
    def sentence(self) -> str:
        if not self.risk_groups:
            return "The network has no risk groups, so nothing is promised about shared ducts."
        known = f"The network has {counted(self.risk_groups, 'risk group')}"
        if not self.percent:
            return f"{known}."
        least, most = min(self.percent), max(self.percent)
        if least == 100:
            return f"{known}, and every link of the routes names at least one."
        share = f"{least:g}" if least == most else f"{least:g} to {most:g}"
        return f"{known}, which cover {share} % of each route; a duct that is not listed may still be shared."

    def to_dict(self) -> dict[str, Any]:
        return {"risk_groups": self.risk_groups, "percent": list(self.percent), "sentence": self.sentence}


@dataclass(frozen=True, slots=True, init=False)
class Result:
    """The outcome of a solve. `routes` has one route per demand, in the VPN's order, or none at all."""

    status: Status
    cost: float | None
    lower_bound: float | None
    seconds: float
    reason: str
    """Why the solver ended, as a sentence of plain text."""
    routes: tuple[Route, ...] = ()
    promise: Promise = Promise()
    method: Method = "auto"
    stopped_by: Limit | None = None
    explanation: Explanation | None = None
    """Present if the status is "infeasible"."""
    risk_data: RiskData | None = None
    """Present if risk groups were to be kept apart."""
    closeness: Closeness | None = None
    """Present if diverse lines have drawn courses, or a separation was asked for."""

    def __init__(
        self,
        status: Status,
        cost: float | None,
        lower_bound: float | None,
        seconds: float,
        reason: str,
        routes: tuple[Route, ...] = (),
        disjoint: Disjoint | None = None,
        method: Method = "auto",
        stopped_by: Limit | None = None,
        srlg: bool | None = None,
        explanation: Explanation | None = None,
        *,
        promise: Promise = Promise(),
        risk_data: RiskData | None = None,
        closeness: Closeness | None = None,
    ) -> None:
        """`disjoint` and `srlg` are public arguments, and overrule those of `promise`."""
        if disjoint is not None:
            promise = replace(promise, disjoint=disjoint)
        if srlg is not None:
            promise = replace(promise, srlg=srlg)
        values = status, cost, lower_bound, seconds, reason, routes, promise, method, stopped_by, explanation
        for name, value in zip(self.__dataclass_fields__, (*values, risk_data, closeness), strict=True):
            object.__setattr__(self, name, value)

    @property
    def disjoint(self) -> Disjoint:
        return self.promise.disjoint

    @property
    def srlg(self) -> bool:
        return self.promise.srlg

    @property
    def at_most(self) -> int | None:
        return self.promise.at_most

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
            "explanation": self.explanation and self.explanation.to_dict(),
            **asdict(self.promise),
            "risk_data": self.risk_data and self.risk_data.to_dict(),
            "closeness": self.closeness and self.closeness.to_dict(),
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
