"""Start and stop the solver, and watch bound and incumbent converge beside the best routes so far."""

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.workbench import workbench
from mcdpp.ui.panels.solve import progress
from mcdpp.ui.widgets import page_frame

session = page_frame.require_demands()
bench = workbench(session, is_solve_page=True)
with bench.actions:
    progress.controls(session)
with bench.picture:
    show_canvas(session, "solve", bench.scene)
with bench.side:
    progress.panel(session, bench.side_watch)
