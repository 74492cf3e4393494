"""Fail things and see what survives, ask what the loss of each link would cost, and audit today's routes."""

import streamlit as st

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.resilience import audit, failures, what_if
from mcdpp.ui.panels.routes import exports, inspection
from mcdpp.ui.panels.solve import progress
from mcdpp.ui.widgets import page_frame
from mcdpp.ui.widgets.watching import follow_routing

session = page_frame.require_network()
actions = page_frame.heading(session, with_vpn=True)

picture, side = st.columns([11, 9])
failing, asking, auditing = side.tabs(
    ["Failures", "What-if", "Audit"], key="resilience_tab", on_change="rerun"
)
with actions:
    # Following a solve redraws the page, which would close the audit's dialog.
    run = None if auditing.open else follow_routing(session)
if auditing.open:
    with actions:
        audit.controls(session)
    with auditing:
        scene = audit.findings(session)
elif not (run and run.routing and run.routes):
    with failing if failing.open else asking:
        inspection.lead_to_solve(session, run)
    scene = progress.scene_of(session.project, run)
else:
    with actions:
        inspection.provisional_badge(run)
        shows_shortest = bool(failing.open) and failures.routing_switch()
        exports.report_menu(session, run.routing)
    if failing.open:
        with failing:
            failures.findings(session, run)
        scene = failures.scene_of(session, run, shows_shortest=shows_shortest)
    else:
        with asking:
            scene = what_if.findings(session, run)
with picture:
    show_canvas(session, "resilience", scene)
