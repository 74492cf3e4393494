"""Draw or edit the network and its risk groups, on the canvas or in tables."""

from dataclasses import replace

import streamlit as st

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.workbench import open_tab, workbench
from mcdpp.ui.panels.network import network_tables, risk_group_editor
from mcdpp.ui.shell import navigation
from mcdpp.ui.widgets import page_frame

session = page_frame.require_project()
bench = workbench(session)
with bench.actions:
    network_tables.actions(session)
    if st.button("Next: VPN", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        navigation.go_to("vpn")

panels = {
    "Links": network_tables.link_table,
    "Nodes": network_tables.node_table,
    "Risk groups": risk_group_editor.group_editor,
    "Import notes" if session.project.network.notes else "About": network_tables.notes,
}
with bench.side:
    title, tab = open_tab(list(panels), "network_tab")
with tab:
    panels[title](session)
with bench.picture:
    grouping = replace(bench.scene, tool="groups", chosen_risk_group=session.chosen_risk_group)
    show_canvas(
        session, "network", grouping if title == "Risk groups" else replace(bench.scene, tool="network")
    )
