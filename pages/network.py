"""Draw or edit the network, on the canvas or in tables."""

import streamlit as st

from mcdpp.ui import frame, navigation
from mcdpp.ui.canvas import Scene, show_canvas
from mcdpp.ui.panels import network

session = frame.require_project()
with frame.heading(session):
    network.actions(session)
    if st.button("Next: VPN", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        navigation.go_to("vpn")

picture, tables = st.columns([13, 7])
with picture:
    show_canvas(session, "network", Scene(tool="network"))
with tables:
    has_notes = bool(session.project.network.notes)
    links, nodes, notes = st.tabs(
        ["Links", "Nodes", "Import notes" if has_notes else "About"], key="network_tab", on_change="rerun"
    )
    for tab, panel in ((links, network.link_table), (nodes, network.node_table), (notes, network.notes)):
        if tab.open:
            with tab:
                panel(session)
