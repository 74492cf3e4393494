"""The answer as a scene: its routes and what has changed; or why there are none."""

from dataclasses import replace

from mcdpp.analysis import find_shared
from mcdpp.model import Explanation, Promise, Route
from mcdpp.ui.canvas import Scene
from mcdpp.ui.panels.answer.closeness_view import near_spots, pinch_spot
from mcdpp.ui.shell.session import Session
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.history.changes import Change
from mcdpp.workspace.overloads import overloads
from mcdpp.workspace.project import Project

_ALERTS = {
    "site": "Too few links",
    "cut": "Bottleneck",
    "capacity": "Too little capacity",
    "conflict": "Pinned twice",
}


def answer_scene(session: Session, run: Run | None) -> Scene:
    """What every page starts from. Routes that are out of date are no more than a faint trace."""
    project, chosen = session.project, session.chosen_line
    scene = run_scene(project, run)
    if not scene.routes:
        scene = replace(scene, traces=session.answers.last_routes())
    elif (change := session.answers.change()) and session.shows_change:
        scene = with_change(scene, change)
    if chosen is None:
        return scene
    return replace(scene, chosen_line=chosen, rules_of=(project.vpn.demands[chosen],))


def run_scene(project: Project, run: Run | None) -> Scene:
    """The run's routes; without any, why there are none, or the demands that wait for them."""
    if run and run.routes:
        return routes_scene(project, run.routes, run.settings.promise)
    if run and run.result and run.result.explanation:
        return _explained(project, run.result.explanation)
    sites = overloads(project.network, project.vpn, run.settings.promise if run else project.settings.promise)
    return Scene(rules_of=project.vpn.demands).alerting(_ALERTS["site"], (("node", o.site) for o in sites))


def routes_scene(project: Project, routes: tuple[Route, ...], promise: Promise) -> Scene:
    """What the promise allows is not marked, but for risk groups: two diverse lines in one duct look safe."""
    shared = find_shared(project.network, project.vpn, routes, replace(promise, srlg=True))
    return Scene(routes=routes, spots=near_spots(project, routes)).alerting(
        "Shared", ((item.kind, item.name) for item in shared)
    )


def with_change(scene: Scene, change: Change) -> Scene:
    if len(change.added) == len(scene.routes):
        return scene
    moved, added = (tuple(number - 1 for number in numbers) for numbers in (change.moved, change.added))
    return replace(scene, moved=moved, added=added, traces=change.traces)


def _explained(project: Project, why: Explanation) -> Scene:
    """The demands that cannot all be routed stand out, and what stops them is red."""
    return Scene(
        highlighted=tuple(number - 1 for number in why.demands),
        rules_of=tuple(project.vpn.demands[number - 1] for number in why.demands),
        alert_nodes=why.nodes,
        alert_links=why.links,
        alert_groups=why.groups,
        alert=_ALERTS.get(why.kind, "In the way"),
        spots=(pinch_spot(why.pinch),) if why.pinch else (),
    )
