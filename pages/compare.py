"""Link- and node-disjoint optima side by side, and the methods and bounds side by side."""

from mcdpp.ui import frame
from mcdpp.ui.panels import compare

session = frame.require_demands()
is_active = compare.is_comparing(session)

with frame.heading(session, with_vpn=True):
    compare.controls(session, is_active)
compare.live_view(session, is_active)
