"""A run in plain words."""

from dataclasses import dataclass, replace
from typing import Literal

import streamlit as st

from mcdpp.model import Method
from mcdpp.solver import warm_up
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, duration, percent
from mcdpp.ui.widgets.promise_controls import MODE_NAMES, further_terms
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import Settings

METHOD_NAMES: dict[Method, str] = {
    "auto": "Automatic",
    "branch-and-bound": "Branch and bound",
    "backtracking": "Backtracking",
    "milp": "Integer program",
}

_KEPT = "Its best routing so far is kept."


@dataclass(frozen=True)
class Outcome:
    label: str
    colour: Literal["green", "blue", "orange", "red", "gray"]
    icon: str
    detail: str = ""
    seconds: float | None = None

    @property
    def badge(self) -> str:
        return f":{self.colour}-badge[:material/{self.icon}: {self.label}]"


STATUSES = {
    "optimal": Outcome("Proved optimal", "green", "verified"),
    "feasible": Outcome("Not proved cheapest", "orange", "flag"),
    "infeasible": Outcome("Proved impossible", "red", "block"),
    "unknown": Outcome("Stopped without an answer", "gray", "help"),
    "error": Outcome("Failed", "red", "error"),
    "skipped": Outcome("Stopped", "gray", "stop_circle"),
}


def outcome_of(session: Session, run: Run, purpose: str = "solve") -> Outcome:
    jobs, result = session.library.jobs, run.result
    job = session.answers.job(purpose)
    seconds = result.seconds if result else None
    kept = f" {_KEPT}" if run.routes else ""
    if run.state == "queued":
        place = max(1, jobs.place_in_line(job)) if job else 1
        return Outcome(
            "Waiting", "gray", "hourglass_empty", f"Other jobs are running. This is number {place} in line."
        )
    if run.state == "running" and not warm_up.is_ready():
        detail = "The solver is compiling, on the first start only. For a minute or so, large cases wait."
        return Outcome("Preparing", "blue", "build", detail)
    if run.state == "running":
        detail = "Looking for a cheaper routing, or the proof that there is none."
        detail = detail if run.routes else "Looking for a first routing."
        return Outcome("Solving", "blue", "autorenew", detail, job.seconds if job else seconds)
    if run.state == "interrupted":
        return Outcome(
            "Interrupted", "orange", "power_off", f"The server stopped during this solve.{kept}", seconds
        )
    if run.state == "failed":
        return replace(STATUSES["error"], detail=f"The solver failed. {run.error}{kept}", seconds=seconds)
    if run.state == "damaged":
        return Outcome("Result damaged", "red", "error", "The stored result cannot be read. Run it again.")
    if compromise := run.compromise:
        unshared = "Nothing shared" if compromise.is_disjoint else "Too near"
        label = "Not disjoint" if compromise.shared else unshared if run.routes else "No routing"
        detail = f"{compromise.reason.removeprefix('Not disjoint: ')} {run.error}".strip()
        return Outcome(label, "red", "warning", detail[0].upper() + detail[1:], compromise.seconds)
    if result is None:
        return replace(STATUSES["skipped"], detail="Stopped before it began.")
    detail = f"{result.reason} {run.error}".strip()
    return replace(STATUSES[result.status], detail=detail, seconds=seconds)


def badges(run: Run, outcome: Outcome) -> str:
    """Markdown for the run's status and mode. Routes that share never carry the name of a mode."""
    if run.compromise:
        name = "Least-shared routing" if run.compromise.proved else "Least shared so far"
        return f"{outcome.badge} :gray-badge[{name}]"
    return outcome.badge if run.state == "damaged" else f"{outcome.badge} {mode_badges(run.settings)}"


def mode_badges(settings: Settings) -> str:
    terms = MODE_NAMES[settings.promise.disjoint], *further_terms(settings.promise)
    return " ".join(f":gray-badge[{term}]" for term in terms)


def show_figures(run: Run | None, seconds: float | None) -> None:
    result = run.result if run else None
    figures = (
        ("Cost", amount(result.cost if result else None), "The cost of the best routing found."),
        (
            "Lower bound",
            amount(result.lower_bound if result else None),
            "No routing can cost less than this.",
        ),
        ("Gap", percent(result.gap_percent if result else None), "How far the cost lies above the bound."),
        ("Time", "–" if seconds is None else duration(seconds), None),
    )
    with st.container(key="figures", horizontal=True, horizontal_alignment="distribute"):
        for label, value, explanation in figures:
            st.metric(label, plain(value), help=explanation, width="content")
