"""Diverse lines in one duct or one street look safe, so that is told even where the promise allows it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from mcdpp.analysis import find_shared
from mcdpp.model import Route
from mcdpp.ui.panels.answer.closeness_view import too_near_text
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import lines_text, shortened
from mcdpp.ui.widgets.promise_controls import with_terms
from mcdpp.wording import distance, named
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import Project

_NAMED = 2


@dataclass(frozen=True)
class Hazard:
    finding: str
    """Plain text."""
    cure: dict[str, Any]
    """The terms that the promise lacks."""
    remedy: str


def hazards_of(project: Project, run: Run | None) -> list[Hazard]:
    if run is None or run.is_active or run.compromise or not run.routes:
        return []
    return [*_ducts(project, run.routes), *streets(project, run.routes)]


def streets(project: Project, routes: tuple[Route, ...]) -> list[Hazard]:
    closeness = project.closeness(routes)
    if not closeness or not closeness.too_near or project.settings.promise.separation:
        return []
    remedy = f"Ask for {distance(closeness.limit)} between diverse lines."
    return [Hazard(too_near_text(closeness), {"separation": closeness.limit}, remedy)]


def findings_text(hazards: Sequence[Hazard]) -> str:
    return " ".join(hazard.finding for hazard in hazards)


def cure_button(
    session: Session, hazards: Sequence[Hazard], key: str, then: Callable[[], None] = lambda: None
) -> None:
    terms = {name: value for hazard in hazards for name, value in hazard.cure.items()}

    def cure() -> None:
        if session.edit(partial(with_terms, **terms)):
            then()

    st.button(
        "Keep them apart",
        key=key,
        icon=":material/call_split:",
        help=" ".join(hazard.remedy for hazard in hazards),
        on_click=cure,
    )


def _ducts(project: Project, routes: tuple[Route, ...]) -> list[Hazard]:
    if not project.network.risk_groups:
        return []
    shared = find_shared(project.network, project.vpn, routes, replace(project.settings.promise, srlg=True))
    names = list(dict.fromkeys(item.name for item in shared))
    if len(names) > _NAMED:
        finding = f"The lines share {len(names):,} risk groups."
    else:
        lines = lines_text(sorted({number for item in shared for number in item.demands})).capitalize()
        finding = f"{lines} share {named('risk group', list(map(shortened, names)))}."
    return [Hazard(finding, {"srlg": True}, "Keep risk groups apart.")] if names else []
