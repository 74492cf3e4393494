"""Inspect each route, see what diversity costs, replay the solve, and export."""

import streamlit as st

from mcdpp.ui import frame
from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels import routes

REPLAY_HEIGHT = 58

session = frame.require_demands()
run, result = routes.require_routing(session)
with frame.heading(session, with_vpn=True):
    routes.export_menu(session, run, result)

picture, side = st.columns([11, 9])
with picture:
    canvas = st.container()
    shown = routes.replay_slider(session, run)
with canvas:
    show_canvas(session, "routes", routes.scene_of(session, shown), frame.ABOVE_CANVAS + REPLAY_HEIGHT)
with side:
    prices = routes.price_of_diversity(session, shown)
    routes.totals(session, run, shown, prices)
    routes.route_table(session, shown, prices)
    routes.route_details(session, shown)
