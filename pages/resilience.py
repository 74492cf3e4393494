"""Fail things and see what survives, ask what the loss of each link would cost, and audit today's routes."""

import streamlit as st

from mcdpp.ui import exports, frame
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels import audit, failures, routes, solve, what_if
from mcdpp.ui.watching import follow_routing

session = frame.require_network()
actions = frame.heading(session, with_vpn=True)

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
        routes.lead_to_solve(session, run)
    scene = solve.scene_of(session.project, run)
else:
    with actions:
        routes.provisional_badge(run)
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
