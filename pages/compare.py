"""Side by side: the link- and node-disjoint optima, the methods and bounds, and the project's VPNs."""

import streamlit as st

from mcdpp.ui import frame
from mcdpp.ui.panels import compare, quotes
from mcdpp.workspace.tasks import COMPARED

session = frame.require_demands()
is_active = session.is_working_on(*COMPARED)

actions = frame.heading(session, with_vpn=True)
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
        compare.controls(session, is_active)
    with modes if modes.open else methods:
        (compare.modes_view if modes.open else compare.methods_view)(session, is_active)
