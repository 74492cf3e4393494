"""Inspect each line and each link's load, see what diversity costs, replay the solve, pin, and export."""

import streamlit as st

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.workbench import open_tab, workbench
from mcdpp.ui.panels.routes import exports, inspection, listings
from mcdpp.ui.widgets import page_frame

session = page_frame.require_demands()
bench = workbench(session)
run, scene = bench.run, bench.scene
if run and run.routing and run.routes:
    with bench.actions:
        inspection.pin_menu(session, run)
        exports.export_menu(session, run, run.routing)
        exports.report_menu(session, run.routing)
    with bench.side:
        with st.container(key="totals", border=True, gap="xxsmall"):
            shown = inspection.replay(session, run)
            price = inspection.price_of(session, shown)
            inspection.totals(session, run, shown, price)
        title, tab = open_tab(["Lines", "Link load"], "routes_tab")
    with tab:
        if title == "Lines":
            listings.route_table(session, shown, price)
            listings.route_details(session, shown)
        else:
            listings.load_table(session, shown)
    scene = inspection.scene_of(session, scene, shown)
else:
    with bench.side:
        inspection.without_routes(session, run)
with bench.picture:
    show_canvas(session, "routes", scene)
