"""What survives a failure, the downtime to expect, what the loss of each link would cost, and an audit."""

from mcdpp.ui.canvas import show_canvas
from mcdpp.ui.panels.answer.workbench import open_tab, workbench
from mcdpp.ui.panels.resilience import audit_panel, availability_panel, failures_panel, what_if_panel
from mcdpp.ui.panels.routes import exports, inspection
from mcdpp.ui.widgets import page_frame

session = page_frame.require_network()
bench = workbench(session)
run, scene = bench.run, bench.scene
with bench.side:
    title, tab = open_tab(["Failures", "Availability", "What-if", "Audit"], "resilience_tab")
if title == "Audit":
    with bench.actions:
        audit_panel.controls(session)
    with tab:
        scene = audit_panel.findings(session) or scene
elif run and run.routing and run.routes:
    with bench.actions:
        shows_shortest = title == "Failures" and failures_panel.routing_switch()
        exports.report_menu(session, run.routing)
    with tab:
        if title == "Failures":
            failures_panel.findings(session, run)
            scene = failures_panel.scene_of(session, run, scene, shows_shortest=shows_shortest)
        elif title == "Availability":
            scene = availability_panel.findings(session, run, scene)
        else:
            scene = what_if_panel.findings(session, run, scene)
else:
    with tab:
        inspection.without_routes(session, run)
with bench.picture:
    show_canvas(session, "resilience", scene)
