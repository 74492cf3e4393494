"""Inspect each route, see what diversity costs, replay the solve, pin routes, and export."""

import streamlit as st

from mcdpp.ui import exports, frame
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels import routes
from mcdpp.ui.watching import follow_routing

REPLAY_HEIGHT = 58

session = frame.require_demands()
actions = frame.heading(session, with_vpn=True)
with actions:
    run = follow_routing(session)
if not (run and run.routing and run.routes):
    routes.lead_to_solve(session, run)
    st.stop()
with actions:
    routes.pin_menu(session, run)
    exports.export_menu(session, run, run.routing)
    exports.report_menu(session, run.routing)

picture, side = st.columns([11, 9])
with picture:
    canvas = st.container()
    shown = routes.replay_slider(session, run)
with canvas:
    show_canvas(session, "routes", routes.scene_of(session, run, shown), frame.ABOVE_CANVAS + REPLAY_HEIGHT)
with side:
    price = routes.price_of(session, shown)
    routes.totals(session, run, shown, price)
    routes.route_table(session, shown, price)
    routes.route_details(session, shown)
