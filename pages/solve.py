"""Start and stop the solver, and watch bound and incumbent converge beside the best routes so far."""

from mcdpp.ui import frame
from mcdpp.ui.panels import solve

session = frame.require_demands()
is_active = session.is_working_on("solve")

with frame.heading(session, with_vpn=True):
    solve.controls(session, is_active)
solve.live_view(session, is_active)
