"""From the project to its `Offer`: the one place on the page that handles costs."""

import contextlib
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

import streamlit as st

from mcdpp.analysis import Offer, make_offer
from mcdpp.model import InputError
from mcdpp.report.offer import Logo, read_logo
from mcdpp.ui.shell import presenting
from mcdpp.ui.shell.session import Session, give_a_moment
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.watching import REFRESH_SECONDS
from mcdpp.workspace.background.tier_jobs import TierJobs
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.store import StoreError

_DRAWN = "drawn_tiers"


@dataclass(frozen=True)
class Showing:
    """All that may be shown to a customer."""

    offer: Offer | None
    """None until the job has begun."""
    is_solving: bool
    logo: Logo | None
    credit: str


def showing(session: Session) -> Showing:
    """Solves what is missing in the background."""
    project, jobs = _project(session), _jobs(session)
    give_a_moment(jobs.keep_solved())
    run = jobs.current()
    session.memory[_DRAWN], offer = run, None
    if run and (tiers := run.tiers):
        network, vpn, terms = project.network, project.vpn, project.offering.terms_for(project.vpn_id)
        inputs = network, vpn, tiers, terms, date.today()
        # Tiers from a project file may fail the check.
        with session.reporting_errors():
            offer = session.remembered("offer", inputs, lambda: make_offer(network, vpn, tiers, terms))
    return Showing(offer, bool(run and run.is_active), _logo_of(project.offering.logo), project.credit)


def follow(session: Session, shown: Showing) -> None:
    """Redraws the page as the tiers come in."""
    jobs, drawn = _jobs(session), session.memory[_DRAWN]

    @st.fragment(run_every=REFRESH_SECONDS)
    def wait() -> None:
        with contextlib.suppress(StoreError):
            if not session.has_dialog and jobs.current() != drawn:
                st.rerun()

    if shown.is_solving:
        wait()


def solve_button(session: Session, shown: Showing) -> None:
    """For the planner: stops the tiers that are being solved, or gives more time to those without a proof."""
    jobs, seconds = _jobs(session), session.project.settings.time_limit
    run = session.memory[_DRAWN]

    def solve() -> None:
        with session.reporting_errors():
            give_a_moment(jobs.solve(seconds))

    if run and run.is_active:
        st.button("Stop solving", icon=":material/stop:", type="tertiary", on_click=jobs.stop)
    elif run and not (shown.offer and run.tiers.are_proved):
        if run.error:
            st.markdown(":red-badge[:material/error: Failed]", help=plain(run.error))
        advice = plain(f"Gives each tier the time limit of the Solve page, {seconds:g} s.")
        st.button("Solve again", icon=":material/play_arrow:", help=advice, on_click=solve)


@lru_cache(8)
def _logo_of(content: bytes) -> Logo | None:
    """Read again, since a project file can hold anything."""
    try:
        return read_logo(content) if content else None
    except InputError:
        return None


def _project(session: Session) -> Project:
    project, shown = session.project, presenting.current()
    return replace(project, vpn_id=shown.vpn_id) if shown and shown.vpn_id != project.vpn_id else project


def _jobs(session: Session) -> TierJobs:
    project = _project(session)
    return session.remembered(
        "tier_jobs", project, lambda: TierJobs(session.library.jobs, session.editor.id, project)
    )
