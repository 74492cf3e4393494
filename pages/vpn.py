"""The lines of a VPN, their diversity groups and their rules: on the canvas, in a table or from a file."""

from dataclasses import replace

import streamlit as st

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.workbench import open_tab, workbench
from mcdpp.ui.panels.vpn import demand_list, diversity_groups, rule_editor, template_menu
from mcdpp.ui.shell import navigation
from mcdpp.ui.widgets import page_frame

session = page_frame.require_network()
bench = workbench(session)
with bench.actions:
    demand_list.actions(session)
    if st.button("Next: Routes", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        navigation.go_to("routes")

panels = {
    "Lines": (demand_list.demand_table, replace(bench.scene, tool="demands")),
    "Diversity groups": (diversity_groups.diversity_editor, diversity_groups.scene_of(session, bench.scene)),
    "Rules": (rule_editor.rule_form, rule_editor.scene_of(session, bench.scene)),
    "Template": (
        template_menu.template_form,
        replace(bench.scene, tool="sites", picked=template_menu.picked_sites(session)),
    ),
}
with bench.side:
    title, tab = open_tab(list(panels), "vpn_tab")
    demand_list.overload_warning(session)
panel, scene = panels[title]
with tab:
    panel(session)
with bench.picture:
    show_canvas(session, "vpn", scene)
