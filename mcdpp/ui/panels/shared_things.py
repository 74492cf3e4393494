"""What routes share, on the canvas and as a table."""

from collections.abc import Sequence
from dataclasses import replace

from mcdpp.analysis import Shared, find_shared
from mcdpp.model import Route
from mcdpp.ui.canvas import Scene
from mcdpp.ui.widgets.captions import kind_text, numbers_text, thing_text
from mcdpp.ui.widgets.listing import show_listing
from mcdpp.workspace.project import Project, Settings


def routes_scene(project: Project, routes: tuple[Route, ...], settings: Settings) -> Scene:
    """A shared risk group is marked even where the mode allows it: two lines in one duct look safe."""
    shared = find_shared(project.network, project.vpn, routes, replace(settings.promise, srlg=True))
    pins = tuple(
        replace(demand, avoid_nodes=(), avoid_links=()) for demand in project.vpn.demands if demand.pinned
    )
    return Scene(routes=routes, rules_of=pins).alerting("Shared", ((item.kind, item.name) for item in shared))


def shared_table(
    name: str, project: Project, shared: Sequence[Shared], allowed: Sequence[Shared] = ()
) -> None:
    """`allowed` is what the mode lets routes share."""
    rows = [
        (
            kind_text(item.kind) + note,
            thing_text(project.network, item.kind, item.name),
            numbers_text(item.demands),
        )
        for items, note in ((shared, ""), (allowed, " (allowed)"))
        for item in items
    ]
    show_listing(name, rows, dict.fromkeys(("Shared", "Name", "By routes")))
