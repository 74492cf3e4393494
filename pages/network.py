"""Draw or edit the network and its risk groups, on the canvas or in tables."""

import streamlit as st

from mcdpp.ui.canvas import Scene, show_canvas
from mcdpp.ui.panels.network import network_tables, risk_groups
from mcdpp.ui.shell import navigation
from mcdpp.ui.widgets import page_frame

session = page_frame.require_project()
with page_frame.heading(session):
    network_tables.actions(session)
    if st.button("Next: VPN", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        navigation.go_to("vpn")

picture, tables = st.columns([11, 9])
with tables:
    panels = {
        "Links": network_tables.link_table,
        "Nodes": network_tables.node_table,
        "Risk groups": risk_groups.group_editor,
        "Import notes" if session.project.network.notes else "About": network_tables.notes,
    }
    tabs = dict(zip(panels, st.tabs(list(panels), key="network_tab", on_change="rerun"), strict=True))
    for title, tab in tabs.items():
        if tab.open:
            with tab:
                panels[title](session)
with picture:
    grouping = Scene(tool="groups", chosen_group=session.chosen_group)
    show_canvas(session, "network", grouping if tabs["Risk groups"].open else Scene(tool="network"))
