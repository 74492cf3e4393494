"""Start and stop the solver, and watch bound and incumbent converge beside the best routes so far."""

from mcdpp.ui import frame
from mcdpp.ui.panels import solve

session = frame.require_demands()
run = session.run()
is_active = run is not None and run.is_active

with frame.heading(session, with_vpn=True):
    solve.controls(session, is_active)
solve.live_view(session, is_active)
