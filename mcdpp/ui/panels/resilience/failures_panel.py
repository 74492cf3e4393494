"""Fail one thing and see which lines go down; every single failure, beside shortest paths."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mcdpp.analysis import Failure, Resilience, single_failures
from mcdpp.analysis.routing.sharing import is_part_of
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.resilience import cut_panel
from mcdpp.ui.panels.resilience.failure_cards import OURS, consequences_card, contact_of, fail, promise_card
from mcdpp.ui.panels.routes import inspection
from mcdpp.ui.panels.routes.inspection import price_of
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.captions import (
    SHORTEST_PATHS,
    kind_text,
    labels_text,
    thing_text,
)
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.workspace.background.runs import Run


def routing_switch() -> bool:
    """Whether the canvas is to show the shortest paths."""
    shown = st.segmented_control(
        "Show", [OURS, SHORTEST_PATHS], default=OURS, required=True, label_visibility="collapsed"
    )
    return shown == SHORTEST_PATHS


def scene_of(session: Session, run: Run, answer: Scene, *, shows_shortest: bool) -> Scene:
    routes = price_of(session, run.routes).cheapest_routes if shows_shortest else run.routes
    if damage := _damage(session, run):
        return cut_panel.scene_of(damage, routes, shows_shortest=shows_shortest)
    if (failure := _chosen(session, run)) is None:
        return replace(inspection.scene_of(session, answer, routes), tool="failures")
    down = failure.down_if_shortest if shows_shortest else failure.down
    contact = contact_of(session, run.routes, [(failure.kind, failure.name)])
    cut_off = contact.cut_off_if_shortest if shows_shortest else contact.cut_off
    # The lines that survive are the point, so none is faded for a selection.
    scene = Scene("failures", routes, routes_down=tuple(number - 1 for number in down), cut_off=cut_off)
    return scene.alerting("Failed", [(failure.kind, failure.name)])


def findings(session: Session, run: Run) -> None:
    resilience, failure = _resilience(session, run), _chosen(session, run)
    with st.container(key="failure_card", border=True, gap="xsmall"):
        if damage := _damage(session, run):
            cut_panel.card(session, damage)
        elif failure:
            consequences_card(session, run, failure)
        else:
            promise_card(session, run, resilience)
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            listed = st.segmented_control(
                "List",
                ["Single failures", "Sites"],
                default="Single failures",
                required=True,
                label_visibility="collapsed",
            )
            note = f"Not listed: {resilience.harmless:,} with no effect." if resilience.harmless else ""
            st.caption(
                "No routing saves the lines that end there." if listed == "Sites" else note,
                wrap=False,
                text_alignment="right",
            )
        _table(session, resilience.site_failures if listed == "Sites" else resilience.failures, failure)


def _damage(session: Session, run: Run) -> cut_panel.Damage | None:
    return None if session.failure else cut_panel.damage_of(session, run.routes)


def _resilience(session: Session, run: Run) -> Resilience:
    promise = run.settings.promise
    work_out = partial(single_failures, session.project.network, session.project.vpn, run.routes, promise)
    return session.remembered(
        "resilience", (run.routes, promise), st.spinner("Failing each link and node in turn")(work_out)
    )


def _chosen(session: Session, run: Run) -> Failure | None:
    """None too if what was failed has left the network since."""
    if session.failure is None or not is_part_of(session.project.network, session.failure):
        return None
    kind, name = session.failure
    resilience = _resilience(session, run)
    every = (*resilience.failures, *resilience.site_failures)
    return next((f for f in every if (f.kind, f.name) == session.failure), Failure(kind, name, (), ()))


def _table(session: Session, failures: Sequence[Failure], chosen: Failure | None) -> None:
    most = max((len(down) for f in failures for down in (f.down, f.down_if_shortest)), default=1)
    bar = partial(st.column_config.ProgressColumn, format="%d", min_value=0, max_value=most, width=88)
    network = session.project.network
    show_listing(
        "failures",
        [
            (
                kind_text(f.kind) + " ⚠" * f.too_many,
                thing_text(network, f.kind, f.name),
                len(f.down),
                len(f.down_if_shortest),
                labels_text(session.project.vpn, f.down),
            )
            for f in failures
        ],
        {
            "Fails": st.column_config.TextColumn(width=76),
            "Name": st.column_config.TextColumn(width=135),
            "Lines down": bar(color="blue"),
            SHORTEST_PATHS: bar(color="gray", help="The lines down if they were all free to share."),
            "Lines": st.column_config.TextColumn(width=80, help="The lines that go down."),
        },
        failures.index(chosen) if chosen in failures else None,
        lambda row: fail(session, None if row is None else (failures[row].kind, failures[row].name)),
    )
