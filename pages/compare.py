"""Side by side: both modes, each cap, the methods and bounds, and the project's VPNs."""

from mcdpp.ui.panels.answer.strip import answer_strip, answer_watch
from mcdpp.ui.panels.answer.workbench import open_tab
from mcdpp.ui.panels.compare import caps, comparison, quotes
from mcdpp.ui.widgets import page_frame

session = page_frame.require_demands()
actions = page_frame.heading(session)
answer_strip(session, answer_watch(session))

panels = {
    "Link- or node-disjoint": (comparison.controls, comparison.modes_view),
    "Cost of each cap": (caps.controls, caps.view),
    "Methods and bounds": (comparison.controls, comparison.methods_view),
    "All VPNs": (quotes.controls, quotes.table),
}
title, tab = open_tab(list(panels), "compare_tab")
controls, view = panels[title]
with actions:
    controls(session)
with tab:
    view(session)
