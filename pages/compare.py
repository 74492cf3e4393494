"""Side by side: the link- and node-disjoint optima, the methods and bounds, and the project's VPNs."""

import streamlit as st

from mcdpp.ui.panels.compare import comparison, quotes
from mcdpp.ui.widgets import page_frame
from mcdpp.workspace.tasks import COMPARED

session = page_frame.require_demands()
is_active = session.is_working_on(*COMPARED)

actions = page_frame.heading(session, with_vpn=True)
modes, methods, vpns = st.tabs(
    ["Link- or node-disjoint", "Methods and bounds", "All VPNs"], key="compare_tab", on_change="rerun"
)
if vpns.open:
    with actions:
        quotes.controls(session)
    with vpns:
        quotes.table(session)
else:
    with actions:
        comparison.controls(session, is_active)
    with modes if modes.open else methods:
        (comparison.modes_view if modes.open else comparison.methods_view)(session, is_active)
