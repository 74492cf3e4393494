"""Start and stop the solver, and watch bound and incumbent converge beside the best routes so far."""

from mcdpp.ui.panels.solve import progress
from mcdpp.ui.widgets import page_frame

session = page_frame.require_demands()
is_active = session.is_working_on("solve")

with page_frame.heading(session, with_vpn=True):
    progress.controls(session, is_active)
progress.live_view(session, is_active)
