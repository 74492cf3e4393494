"""A run in plain words."""

from dataclasses import dataclass
from typing import Literal

import streamlit as st

from mcdpp.model import Method
from mcdpp.solver import warm_up
from mcdpp.ui.frame import MODE_NAMES
from mcdpp.ui.session import Session
from mcdpp.ui.text import amount, duration, percent, plain
from mcdpp.workspace.runs import Run, slot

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
    detail: str
    seconds: float | None = None


def outcome_of(session: Session, run: Run, purpose: str = "solve") -> Outcome:
    jobs, result = session.library.jobs, run.result
    job = jobs.job(session.editor.id, slot(session.project.vpn_id, purpose))
    seconds = result.seconds if result else None
    kept = f" {_KEPT}" if run.routes else ""
    if run.state == "queued":
        place = max(1, jobs.place_in_line(job)) if job else 1
        return Outcome(
            "Waiting", "gray", "hourglass_empty", f"Other jobs are running. This is number {place} in line."
        )
    if run.state == "running" and not warm_up.is_ready():
        detail = "The solver is compiling. That takes about a minute, on the first start only."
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
        return Outcome("Failed", "red", "error", f"The solver failed. {run.error}{kept}", seconds)
    if result is None:
        return Outcome("Stopped", "gray", "stop_circle", "Stopped before it began.")
    detail = f"{result.reason} {run.error}".strip()
    return {
        "optimal": Outcome("Proved optimal", "green", "verified", detail, seconds),
        "feasible": Outcome("Routing found, not proved cheapest", "orange", "flag", detail, seconds),
        "infeasible": Outcome("Proved impossible", "red", "block", detail, seconds),
        "unknown": Outcome("Stopped without an answer", "gray", "help", detail, seconds),
    }[result.status]


def badges(run: Run, outcome: Outcome) -> str:
    """Markdown for the run's status and mode."""
    status = f":{outcome.colour}-badge[:material/{outcome.icon}: {outcome.label}]"
    return f"{status} :gray-badge[{MODE_NAMES[run.settings.disjoint]}]"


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
