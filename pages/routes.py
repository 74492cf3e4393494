"""Inspect each route, see what diversity costs, replay the solve, pin routes, and export."""

import streamlit as st

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.routes import exports, inspection
from mcdpp.ui.widgets import page_frame
from mcdpp.ui.widgets.watching import follow_routing

REPLAY_HEIGHT = 58

session = page_frame.require_demands()
actions = page_frame.heading(session, with_vpn=True)
with actions:
    run = follow_routing(session)
if not (run and run.routing and run.routes):
    inspection.lead_to_solve(session, run)
    st.stop()
with actions:
    inspection.pin_menu(session, run)
    exports.export_menu(session, run, run.routing)
    exports.report_menu(session, run.routing)

picture, side = st.columns([11, 9])
with picture:
    canvas = st.container()
    shown = inspection.replay_slider(session, run)
with canvas:
    show_canvas(
        session, "routes", inspection.scene_of(session, run, shown), page_frame.ABOVE_CANVAS + REPLAY_HEIGHT
    )
with side:
    price = inspection.price_of(session, shown)
    inspection.totals(session, run, shown, price)
    inspection.route_table(session, shown, price)
    inspection.route_details(session, shown)
