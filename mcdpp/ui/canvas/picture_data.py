"""A network and a scene in the form in which static/picture/ takes them."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from itertools import cycle, zip_longest
from typing import Any

import msgspec

from mcdpp.analysis import link_loads
from mcdpp.geo.lead_ins.removal import JOINT
from mcdpp.model import Network
from mcdpp.report.picture import PALETTE
from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.canvas.packed_courses import packed_courses
from mcdpp.ui.canvas.scene import Scene
from mcdpp.ui.widgets.captions import groups_text, line_details, line_text, load_text
from mcdpp.ui.widgets.escaping import file_name
from mcdpp.ui.widgets.formatting import amount
from mcdpp.wording import bandwidth_text
from mcdpp.workspace.layout import full_layout
from mcdpp.workspace.project import Project

_FEW_GROUPS = 12
_JUNCTION = re.compile(rf"Junction \d+|Joint at .+|{JOINT.pattern}")
"""The names that nodes get where a drawing or a lead-in needs one."""


class Drawing:
    """A network laid out, in the lists that pyvis uses. It is made once per network, not once per rerun."""

    def __init__(
        self,
        network: Network,
        on_map_if_empty: bool = False,
        earlier: "Drawing | None" = None,
        *,
        has_costs: bool = True,
    ) -> None:
        self.network, self.on_map_if_empty, self.has_costs = network, on_map_if_empty, has_costs
        self.layout = full_layout(network, on_map_if_empty)
        lines = (link.geometry for link in network.links if self.layout.on_map)
        self.courses: dict[int, str] = packed_courses(lines, earlier.courses if earlier else {})
        self.group_colours = dict(zip(network.risk_groups, cycle(PALETTE[1:] + PALETTE[:1])))
        self.nodes = [
            {"id": name, "x": x, "y": y}
            | ({"groups": groups_text(node)} if (node := network.node_by_name[name]).risk_groups else {})
            | ({} if node.in_service else {"isOut": True})
            | ({"isJunction": True} if self.courses and _JUNCTION.fullmatch(name) else {})
            for name, (x, y) in self.layout.positions.items()
        ]
        self.edges = [
            {"id": link.id, "from": link.source, "to": link.target}
            | ({"cost": link.cost} if has_costs else {})
            | ({"course": course} if (course := self.courses.get(id(link.geometry))) else {})
            | ({"isUnbuilt": True} if link.to_be_built else {})
            | ({"groups": groups_text(link)} if link.risk_groups else {})
            | ({} if link.capacity is None else {"capacity": bandwidth_text(link.capacity)})
            | ({} if link.in_service else {"isOut": True})
            for link in network.links
        ]

    @cached_property
    def json(self) -> bytes:
        return msgspec.json.encode({"onMap": self.layout.on_map, "nodes": self.nodes, "edges": self.edges})


def scene_data(
    project: Project, drawing: Drawing, scene: Scene, styles: Sequence[RouteStyle]
) -> dict[str, Any]:
    """`styles` has one for each of the scene's routes."""
    network, vpn, down = project.network, project.vpn, set(scene.routes_down)
    costs = [f", cost {amount(route.cost)}" for route in scene.routes if drawing.has_costs] or [""] * len(
        vpn.demands
    )
    loads = link_loads(network, vpn, scene.routes) if scene.routes else ()
    return {
        "tool": scene.tool,
        "sites": vpn.sites,
        "demands": [
            {
                "source": demand.source,
                "target": demand.target,
                "title": f"Line {line_text(index + 1, demand)}{costs[index]}",
                "details": line_details(demand),
                "isPinned": bool(demand.pinned),
            }
            for index, demand in enumerate(vpn.demands)
        ],
        "routes": [
            {"nodes": r.nodes, "links": r.links, "colour": s.colour, "dash": s.dash, "isDown": index in down}
            for index, (r, s) in enumerate(zip(scene.routes, styles, strict=True))
        ],
        "diversityGroups": [[number - 1 for number in numbers] for numbers in vpn.diversity_groups.values()],
        "chosenRoute": scene.chosen_line,
        "highlighted": scene.highlighted,
        "moved": scene.moved + scene.added,
        "traces": [
            {"nodes": trace.nodes, "links": trace.links, "index": index}
            for trace, index in zip_longest(scene.traces, scene.moved)
        ],
        "loads": [
            (load.link, load_text(load), load.percent)
            for load in loads
            if load.demands[1:] or load.bandwidth is not None
        ],
        "viaNodes": [name for demand in scene.rules_of for name in demand.via],
        "avoidedNodes": [name for demand in scene.rules_of for name in demand.avoid_nodes]
        + [name for group in _avoided(scene) for name in network.risk_group_nodes.get(group, ())],
        "avoidedLinks": [link_id for demand in scene.rules_of for link_id in demand.avoid_links]
        + [link_id for group in _avoided(scene) for link_id in network.risk_groups[group]],
        "pinnedLinks": [link_id for demand in scene.rules_of for link_id in demand.pinned],
        "groups": _risk_groups(drawing, scene),
        "alert": scene.alert,
        "picked": scene.picked,
        "alertNodes": scene.alert_nodes,
        "alertLinks": scene.alert_links,
        "cutOff": scene.cut_off,
        "magnification": scene.magnification,
        "spots": list(map(asdict, scene.spots)) if drawing.layout.on_map else [],
        "parts": [
            {"links": links, "colour": colour} for links, colour in zip(scene.parts, cycle(PALETTE[1:]))
        ],
        "pngName": file_name(project.name, "png"),
    }


def _avoided(scene: Scene) -> list[str]:
    return sorted({group for demand in scene.rules_of for group in demand.avoid_srlg})


def _risk_groups(drawing: Drawing, scene: Scene) -> list[dict[str, Any]]:
    """Colours are the routes' unless groups are being edited, and many groups would hide the routes."""
    network, is_editing = drawing.network, scene.tool == "groups"
    alerts, are_few = set(scene.alert_groups), len(network.risk_groups) <= _FEW_GROUPS
    return [
        {
            "name": name,
            "links": link_ids,
            "nodes": network.risk_group_nodes.get(name, ()),
            "colour": drawing.group_colours[name] if is_editing else None,
            "isAlert": name in alerts,
            "isChosen": name == scene.chosen_risk_group,
            "isNamed": are_few
            or name == scene.chosen_risk_group
            or (name in alerts and len(alerts) <= _FEW_GROUPS),
        }
        for name, link_ids in network.risk_groups.items()
        if is_editing or are_few or name in alerts
    ]
