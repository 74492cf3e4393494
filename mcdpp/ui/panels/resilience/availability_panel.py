"""Which failures cut sites off, and the downtime to expect of each site, line and diversity group."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Availability, Contact, Split, estimate_availability
from mcdpp.analysis.resilience.failure_rates import downtime_text, percent_up
from mcdpp.analysis.routing.sharing import is_part_of
from mcdpp.model import Network, Thing
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.rate_fields import rate_fields, save
from mcdpp.ui.panels.resilience.failure_cards import contact_of, fail
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import kind_text, line_text, thing_text
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.edits.offer_edits import set_rates

_SINGLES, _DOUBLES = "One failure", "Two failures"
_PAIR = "failed_pair"


def findings(session: Session, run: Run, scene: Scene) -> Scene:
    """Draws the panel, and returns what the canvas is to show beside it."""
    network, vpn, rates = session.project.network, session.project.vpn, session.project.offering.terms.rates
    estimate = st.spinner("Trying failures")(partial(estimate_availability, network, vpn, run.routes, rates))
    found = session.remembered("availability", (network, vpn, run.routes, rates), estimate)
    failed = _failed(session, found)
    contact = contact_of(session, run.routes, failed) if failed else None
    with st.container(key="availability_card", border=True, gap="xsmall"):
        _verdict(session, found, failed, contact)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.caption(plain(f"Assumed: {' '.join(found.assumptions)}"), width="stretch")
            if st.button("Change", icon=":material/tune:", type="tertiary"):
                _assumptions_dialog(session)
    downtimes = {
        "Sites": found.sites,
        "Lines": {line_text(at + 1, vpn.demands[at]): minutes for at, minutes in enumerate(found.lines)},
    } | ({"Diversity groups": found.diversity_groups} if found.diversity_groups else {})
    lists = [*downtimes, _SINGLES, _DOUBLES]
    listed = st.segmented_control("List", lists, default="Sites", required=True, label_visibility="collapsed")
    if listed in downtimes:
        _downtime_table(listed, downtimes[listed])
    else:
        _split_table(session, listed, found.singles if listed == _SINGLES else found.doubles, failed)
    if contact is None:
        return replace(scene, tool="cuts")
    down = tuple(number - 1 for number in contact.down)
    return Scene("cuts", run.routes, routes_down=down, cut_off=contact.cut_off).alerting("Failed", failed)


def _failed(session: Session, found: Availability) -> tuple[Thing, ...]:
    """The failure that all tabs share; or a pair from the table, until another thing is failed."""
    pair: tuple[Thing, ...] = session.memory.get(_PAIR, ())
    if pair and pair[0] == session.failure and any(split.failed == pair for split in found.doubles):
        return pair
    session.memory.pop(_PAIR, None)
    failure = session.failure
    return (failure,) if failure and is_part_of(session.project.network, failure) else ()


def _fail(session: Session, failed: tuple[Thing, ...]) -> None:
    fail(session, failed[0] if failed else None)
    session.memory[_PAIR] = failed


def _verdict(session: Session, found: Availability, failed: Sequence[Thing], contact: Contact | None) -> None:
    if contact is None:
        st.markdown(plain(found.summary))
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        names = plain(_names(session.project.network, failed))
        st.markdown(f":red-badge[:material/bolt: Failed] **{names}**", width="stretch", wrap=False)
        st.button("Repair", icon=":material/undo:", type="tertiary", on_click=_fail, args=(session, ()))
    st.markdown(plain(contact.sentence))


@dialog("Assumptions for downtime")
def _assumptions_dialog(session: Session) -> None:
    with st.form("assumptions", border=False):
        texts = rate_fields(session.project.offering.terms.rates)
        st.caption("They are saved with the project, and hold for its offers too.")
        save(session, partial(set_rates, texts=texts))


def _downtime_table(listed: str, downtimes: dict[str, float]) -> None:
    """The worst first. The bar is what sorts, since the figure beside it changes its unit."""
    meaning = {"Sites": "Cut off", "Lines": "Down"}.get(listed, "All lines down")
    rows = [
        (name, downtime_text(minutes), percent_up(minutes), minutes)
        for name, minutes in sorted(downtimes.items(), key=lambda item: -item[1])
    ]
    most = max(downtimes.values()) or 1
    columns = {
        listed.removesuffix("s"): None,
        f"{meaning} a year": st.column_config.TextColumn(alignment="right"),
        "Up": st.column_config.TextColumn(alignment="right"),
        "Minutes": st.column_config.ProgressColumn(format="%.1f", min_value=0, max_value=most, color="blue"),
    }
    show_listing("downtimes", rows, columns)


def _split_table(session: Session, listed: str, splits: Sequence[Split], failed: tuple[Thing, ...]) -> None:
    if not splits:
        single = "No single failure cuts a site off, but for a site's own."
        st.markdown(single if listed == _SINGLES else "No two failures cut off more than they do alone.")
        return
    network = session.project.network
    rows = [
        (
            _names(network, split.failed),
            len(split.cut_off),
            len(split.down),
            downtime_text(split.minutes),
            ", ".join(split.cut_off),
        )
        for split in splits
    ]
    columns = {
        "Fails": st.column_config.TextColumn(width=300 if listed == _DOUBLES else None),
        "Sites": st.column_config.NumberColumn(help="How many are cut off."),
        "Lines": st.column_config.NumberColumn(help="How many are down."),
        "A year": st.column_config.TextColumn(alignment="right", help="How long it can be expected to last."),
        "Cut off": None,
    }
    chosen = next((row for row, split in enumerate(splits) if split.failed == failed), None)
    show_listing(
        "splits", rows, columns, chosen, lambda row: _fail(session, () if row is None else splits[row].failed)
    )


def _names(network: Network, things: Sequence[Thing]) -> str:
    """A link is known by its two ends."""
    return " + ".join(
        f"{kind_text(kind)} " * (kind != "link") + thing_text(network, kind, name) for kind, name in things
    )
