"""What a canvas shows, and the form in which static/picture.js takes it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import msgspec

from mcdpp.model import Demand, Network, Route
from mcdpp.ui.canvas.colours import RouteStyle, route_styles
from mcdpp.ui.text import amount, file_name
from mcdpp.workspace.layout import full_layout
from mcdpp.workspace.project import Project

_STYLES_KEPT = 8


@dataclass(frozen=True)
class Scene:
    """What lies on top of the project's network. The sites of its VPN are always marked."""

    tool: Literal["view", "network", "demands", "sites"] = "view"
    routes: tuple[Route, ...] = ()
    chosen_route: int | None = None
    demands: tuple[Demand, ...] = ()
    picked: tuple[str, ...] = ()
    alert_nodes: tuple[str, ...] = ()
    alert_links: tuple[str, ...] = ()
    selectable: bool = False
    """Whether the view tool reports clicks, as `Session.selection`."""


class Drawing:
    """A network laid out, in the lists that pyvis uses. It is made once per network, not once per rerun."""

    def __init__(self, network: Network, on_map_if_empty: bool = False) -> None:
        self.network, self.on_map_if_empty = network, on_map_if_empty
        self.layout = full_layout(network, on_map_if_empty)
        self.nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in self.layout.positions.items()]
        self.edges = [
            {"id": link.id, "from": link.source, "to": link.target, "cost": link.cost}
            | ({"through": link.geometry} if link.geometry and self.layout.on_map else {})
            for link in network.links
        ]
        self._styles: dict[tuple[Route, ...], list[RouteStyle]] = {}

    @cached_property
    def json(self) -> str:
        return msgspec.json.encode(
            {"onMap": self.layout.on_map, "nodes": self.nodes, "edges": self.edges}
        ).decode()

    def styles(self, routes: tuple[Route, ...]) -> list[RouteStyle]:
        styles = self._styles.get(routes) or route_styles(routes, self.network, self.layout)
        self._styles = dict([*self._styles.items()][-_STYLES_KEPT:]) | {routes: styles}
        return styles


def scene_data(project: Project, drawing: Drawing, scene: Scene) -> dict[str, Any]:
    routes = [
        {
            "title": f"Route {number}: {route.source} – {route.target}, cost {amount(route.cost)}",
            "nodes": route.nodes,
            "links": route.links,
            "colour": style.colour,
            "dash": style.dash,
        }
        for number, (route, style) in enumerate(
            zip(scene.routes, drawing.styles(scene.routes), strict=True), 1
        )
    ]
    return {
        "tool": scene.tool,
        "sites": project.vpn.sites,
        "routes": routes,
        "chosenRoute": scene.chosen_route,
        "demands": [(demand.source, demand.target) for demand in scene.demands],
        "picked": scene.picked,
        "alertNodes": scene.alert_nodes,
        "alertLinks": scene.alert_links,
        "selectable": scene.selectable,
        "pngName": file_name(project.name, "png"),
    }
