"""The record of one background job: what was asked, how it went and what came out."""

import math
import time
from dataclasses import dataclass, field, replace
from typing import Literal

from mcdpp.analysis import Audit, Batch, Compromise, CostByCap, Remedies, Tiers, WhatIf
from mcdpp.model import Bounds, Progress, Result, Route
from mcdpp.workspace.history.basis import Basis
from mcdpp.workspace.project import Settings

State = Literal["queued", "running", "finished", "interrupted", "failed", "damaged"]
Answer = Result | Bounds | Compromise | Audit | WhatIf | Batch | CostByCap | Remedies | Tiers

ALL_VPNS = "*"
"""Stands for the id of a VPN in the slot of a run that is about all of them."""

MAX_POINTS = 2_000


@dataclass(frozen=True, slots=True)
class Point:
    """Bound and incumbent at one moment."""

    seconds: float
    lower_bound: float | None
    cost: float | None


@dataclass(frozen=True, slots=True)
class Incumbent:
    """A routing that was the best so far, as the routes that differ from the one before, by demand index."""

    seconds: float
    cost: float
    changed: dict[int, Route]


@dataclass(frozen=True, slots=True)
class Steps:
    """How far a job of many solves has come."""

    done: int = 0
    total: int = 0


@dataclass(frozen=True)
class Run:
    """Until the run has finished, `result` holds the best routing so far and claims no proof."""

    problem: str
    """`Project.problem()` as it was when the run began."""
    settings: Settings
    state: State = "queued"
    result: Result | None = None
    bounds: Bounds | None = None
    trace: tuple[Point, ...] = ()
    incumbents: tuple[Incumbent, ...] = ()
    error: str = ""
    started_at: float = field(default_factory=time.time)
    subject: tuple[Route, ...] = ()
    """The routes that an audit or a what-if examines."""
    steps: Steps = Steps()
    compromise: Compromise | None = None
    audit: Audit | None = None
    what_if: WhatIf | None = None
    batch: Batch | None = None
    caps: CostByCap | None = None
    remedies: Remedies | None = None
    before: tuple[Route, ...] = ()
    """The routes of the answer before this one."""
    basis: Basis | None = None
    """Only a baseline has one."""
    without: str = ""
    """The link that a detour does without."""
    tiers: Tiers | None = None

    @property
    def is_active(self) -> bool:
        return self.state in ("queued", "running")

    @property
    def routing(self) -> Result | Compromise | None:
        return self.compromise or self.result

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.routing.routes if self.routing else ()

    @property
    def is_infeasible(self) -> bool:
        return self.result is not None and self.result.status == "infeasible"

    @property
    def is_proved(self) -> bool:
        return self.result is not None and self.result.status in ("optimal", "infeasible")

    @property
    def needs_more_time(self) -> bool:
        if self.compromise:
            return not self.compromise.proved
        if self.tiers:
            return not self.tiers.are_proved
        result = self.audit.optimum if self.audit else self.result
        return result is not None and result.stopped_by == "time"

    def routes_at(self, index: int) -> tuple[Route, ...]:
        """The routing of `incumbents[index]`."""
        routes: dict[int, Route] = {}
        for incumbent in self.incumbents[: index + 1]:
            routes |= incumbent.changed
        return tuple(route for _, route in sorted(routes.items()))

    def cut_off(self) -> "Run":
        """This run as it reads where no job carries it on."""
        return replace(self, state="interrupted") if self.is_active else self

    def advanced(self, progress: Progress) -> "Run":
        so_far = Result(
            status="unknown" if progress.cost is None else "feasible",
            cost=progress.cost,
            lower_bound=progress.lower_bound if math.isfinite(progress.lower_bound) else None,
            seconds=progress.seconds,
            reason="The solver had not finished.",
            routes=progress.routes,
            promise=self.settings.promise,
            method=self.settings.method,
        )
        return self._recorded(so_far)

    def finished(self, answer: Answer) -> "Run":
        run = replace(self, state="finished")
        match answer:
            case Result():
                return run._recorded(answer)
            case Bounds():
                return replace(run, bounds=answer)
            case Compromise():
                return replace(run, compromise=answer)
            case Audit():
                return replace(run, audit=answer)
            case WhatIf():
                return replace(run, what_if=answer)
            case Batch():
                return replace(run, batch=answer)
            case CostByCap():
                return replace(run, caps=answer)
            case Remedies():
                return replace(run, remedies=answer)
            case Tiers():
                return replace(run, tiers=answer)

    def _recorded(self, result: Result) -> "Run":
        incumbents, before = self.incumbents, self.routes
        if result.cost is not None and result.routes is not before and result.routes != before:
            changed = {i: route for i, route in enumerate(result.routes) if not before or route != before[i]}
            incumbents += (Incumbent(result.seconds, result.cost, changed),)
        trace = self.trace if len(self.trace) < MAX_POINTS else _thinned(self.trace)
        point = Point(result.seconds, result.lower_bound, result.cost)
        return replace(self, result=result, trace=(*trace, point), incumbents=incumbents)


def _thinned(trace: tuple[Point, ...]) -> tuple[Point, ...]:
    """Every new incumbent, and every second one of the other points."""
    return tuple(point for i, point in enumerate(trace) if i % 2 == 0 or point.cost != trace[i - 1].cost)


def slot(vpn_id: str, purpose: str = "solve") -> str:
    """The name under which a project keeps its latest run for one VPN and purpose."""
    return f"{vpn_id}/{purpose}"


def vpn_id_of(slot_name: str) -> str:
    return slot_name.partition("/")[0]
