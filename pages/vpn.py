"""Pick the demands of a VPN and their rules: on the canvas, in a table, from a template or from a file."""

import streamlit as st

from mcdpp.ui.canvas import Scene, show_canvas
from mcdpp.ui.panels.vpn import demand_list, rules
from mcdpp.ui.shell import navigation
from mcdpp.ui.widgets import page_frame
from mcdpp.workspace.overloads import overloads

session = page_frame.require_network()
with page_frame.heading(session, with_vpn=True):
    demand_list.actions(session)
    if st.button("Next: Solve", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        navigation.go_to("solve")

project = session.project
overloaded = overloads(project.network, project.vpn)
picture, side = st.columns([13, 7])
with side:
    with st.container(key="messages"):
        demand_list.overload_warning(overloaded)
    demands, ruled, template = st.tabs(["Demands", "Rules", "Template"], key="vpn_tab", on_change="rerun")
    for tab, panel in (
        (demands, demand_list.demand_table),
        (ruled, rules.rule_form),
        (template, demand_list.template_form),
    ):
        if tab.open:
            with tab:
                panel(session)
with picture:
    scene = Scene(
        tool="sites" if template.open else "demands",
        demands=project.vpn.demands,
        rules_of=project.vpn.demands,
        picked=demand_list.picked_sites(session) if template.open else (),
        alert_nodes=tuple(overload.site for overload in overloaded),
    )
    show_canvas(session, "vpn", rules.scene_of(session) if ruled.open else scene)
