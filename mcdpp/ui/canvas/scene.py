"""What a canvas shows, and the form in which static/picture.js takes it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import cycle
from typing import Any, Literal

import msgspec

from mcdpp.model import Demand, Kind, Network, Route, Thing
from mcdpp.report.picture import PALETTE
from mcdpp.ui.canvas.colours import RouteStyle, route_styles
from mcdpp.ui.widgets.captions import groups_text, rules_text
from mcdpp.ui.widgets.escaping import file_name
from mcdpp.ui.widgets.formatting import amount
from mcdpp.workspace.layout import full_layout
from mcdpp.workspace.project import Project

_STYLES_KEPT = 8
_FEW_GROUPS = 12


@dataclass(frozen=True)
class Scene:
    """What lies on top of the project's network. The sites of its VPN are always marked."""

    tool: Literal["view", "network", "groups", "demands", "sites", "rules", "failures", "outages"] = "view"
    routes: tuple[Route, ...] = ()
    chosen_route: int | None = None
    routes_down: tuple[int, ...] = ()
    """Routes and demands go by their index here."""
    demands: tuple[Demand, ...] = ()
    chosen_demands: tuple[int, ...] = ()
    rules_of: tuple[Demand, ...] = ()
    """The demands whose pins are marked, and what they avoid."""
    chosen_group: str | None = None
    picked: tuple[str, ...] = ()
    alert_nodes: tuple[str, ...] = ()
    alert_links: tuple[str, ...] = ()
    alert_groups: tuple[str, ...] = ()
    alert: str = ""
    """What the legend calls the things in red."""
    selectable: bool = False
    """Whether the view tool reports clicks, as `Session.selection`."""

    def alerting(self, alert: str, things: Iterable[Thing]) -> "Scene":
        names: dict[Kind, list[str]] = {"node": [], "link": [], "group": []}
        for kind, name in things:
            names[kind].append(name)
        nodes, links, groups = map(tuple, names.values())
        return replace(self, alert=alert, alert_nodes=nodes, alert_links=links, alert_groups=groups)


class Drawing:
    """A network laid out, in the lists that pyvis uses. It is made once per network, not once per rerun."""

    def __init__(self, network: Network, on_map_if_empty: bool = False) -> None:
        self.network, self.on_map_if_empty = network, on_map_if_empty
        self.layout = full_layout(network, on_map_if_empty)
        self.groups = network.risk_groups
        self.group_colours = dict(zip(self.groups, cycle(PALETTE[1:] + PALETTE[:1])))
        self.nodes = [
            {"id": name, "x": x, "y": y} | ({} if network.node_by_name[name].in_service else {"isOut": True})
            for name, (x, y) in self.layout.positions.items()
        ]
        self.edges = [
            {"id": link.id, "from": link.source, "to": link.target, "cost": link.cost}
            | ({"through": link.geometry} if link.geometry and self.layout.on_map else {})
            | ({"groups": groups_text(link)} if link.risk_groups else {})
            | ({} if link.in_service else {"isOut": True})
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
            "isDown": number - 1 in scene.routes_down,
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
        "demands": [(demand.source, demand.target, rules_text(demand)) for demand in scene.demands],
        "chosenDemands": scene.chosen_demands,
        "avoidedNodes": [name for demand in scene.rules_of for name in demand.avoid_nodes],
        "avoidedLinks": [link_id for demand in scene.rules_of for link_id in demand.avoid_links],
        "pinnedLinks": [link_id for demand in scene.rules_of for link_id in demand.pinned],
        "groups": _groups(drawing, scene),
        "alert": scene.alert,
        "picked": scene.picked,
        "alertNodes": scene.alert_nodes,
        "alertLinks": scene.alert_links,
        "selectable": scene.selectable,
        "pngName": file_name(project.name, "png"),
    }


def _groups(drawing: Drawing, scene: Scene) -> list[dict[str, Any]]:
    """Colours are the routes' wherever there can be routes, and there many groups would hide them."""
    is_editing = scene.tool in ("network", "groups")
    alerts, are_few = set(scene.alert_groups), len(drawing.groups) <= _FEW_GROUPS
    return [
        {
            "name": name,
            "links": link_ids,
            "colour": drawing.group_colours[name] if is_editing else None,
            "isAlert": name in alerts,
            "isChosen": name == scene.chosen_group,
            "isNamed": are_few
            or name == scene.chosen_group
            or (name in alerts and len(alerts) <= _FEW_GROUPS),
        }
        for name, link_ids in drawing.groups.items()
        if is_editing or are_few or name in alerts
    ]
