"""Collects the features of a map, in any format: points become nodes, and lines become links."""

import re
from collections import Counter

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.raw.documents import JsonObject
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.shapes import Shape, geojson_shape
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode, Point
from mcdpp.formats.readers.maps.layer_choice import is_taken
from mcdpp.formats.readers.maps.named_ends import end_fields, settle_ends
from mcdpp.wording import counted

_NAME_LIKE = re.compile(r"(?i)name|nom|naam|nazwa|title|town|village|(?:^|_)nm$")


class MapDraft:
    """A line's end may be an id, a name, a whole node, or left out."""

    def __init__(self, assumptions: Assumptions, *, names_links: bool = True) -> None:
        """`names_links`: whether a line without an id is called by its name."""
        self.assumptions, self._names_links = assumptions, names_links
        self.system = CoordinateSystem(assumptions)
        """Of the features that are added next."""
        self.skipped = 0
        self._nodes: list[DraftNode] = []
        self._links: list[DraftLink] = []
        self._embedded: dict[str, DraftNode] = {}

    def add(self, properties: JsonObject, shape: Shape, place: str, layer: str = "") -> None:
        """The points of a feature that also has lines only carry its label."""
        is_link = any(len(line) > 1 for line in shape.lines) or (
            not shape.points and all(as_text(properties.get(name)) for name in end_fields(properties))
        )
        if not is_link and not shape.points:
            self.skipped += 1
        elif is_taken(layer, 0 if is_link else len(shape.points), int(is_link), self.assumptions):
            if is_link:
                self.add_link(properties, shape, place)
            for at, point in enumerate(() if is_link else shape.points, start=1):
                self.add_node(properties, Shape([point]), f"{place}.{at}" if shape.points[1:] else place)

    def add_node(self, properties: JsonObject, shape: Shape, place: str, scope: str = "") -> None:
        self._nodes.append(self._node(properties, shape, place, scope))
        require_at_most(len(self._nodes), MAX_NODES, "nodes")

    def add_link(self, properties: JsonObject, shape: Shape, place: str, scope: str = "") -> None:
        ends = end_fields(properties)
        source, target = (self._end(properties.get(name), place, scope) for name in ends)
        id_field = "id"
        if self._names_links and not as_text(properties.get("id")):
            filled = [name for name, value in properties.items() if name not in ends and as_text(value)]
            id_field = vocabulary.find("id", filled) or next((n for n in filled if n.lower() == "name"), "id")
        fields = {name: value for name, value in properties.items() if name not in (*ends, "id", id_field)}
        parts = tuple(self.system.degrees(line, place) for line in shape.lines if len(line) > 1)
        link_id = as_text(properties.get(id_field))
        self._links.append(DraftLink(source, target, place, link_id, fields, parts=parts))
        require_at_most(len(self._links), MAX_LINKS, "links")

    def finished(self, name: str = "") -> Draft:
        if self.skipped:
            self.assumptions.note(
                f"Skipped {counted(self.skipped, 'feature')} with neither a point nor a line."
            )
        nodes = self._distinct_nodes()
        keys = {node.key for node in nodes}
        nodes += [node for key, node in self._embedded.items() if key not in keys]
        draft = Draft(nodes, self._links, name=name, declares_nodes=bool(self._nodes), is_map=True)
        settle_ends(draft, self.assumptions)
        return draft

    def _distinct_nodes(self) -> list[DraftNode]:
        """Points often have no ids, and each layer may count its own from 1."""
        named = {end for link in self._links for end in (link.source, link.target)}
        once: dict[object, DraftNode] = {}
        nodes = []
        for node in self._nodes:
            first = once.setdefault(
                (node.key, node.label, node.fields.get("lon"), node.fields.get("lat")), node
            )
            if first is node or first.fields != node.fields:
                nodes.append(node)
        if repeats := len(self._nodes) - len(nodes):
            self.assumptions.note(f"Skipped {counted(repeats, 'exact repeat')} in the list of nodes.")
        uses = Counter(node.key for node in nodes)
        for node in nodes:
            if uses[node.key] > 1 and (node.key == node.label or node.key not in named):
                node.key, node.label = node.place, node.label or node.key
        return nodes

    def _end(self, value: object, place: str, scope: str) -> str:
        if isinstance(value, dict):
            node = self._node(value, geojson_shape(value.get("location"), place), place, scope)
            return "" if node.key == scope + place else self._embedded.setdefault(node.key, node).key
        return scope + key if (key := as_text(value)) else ""

    def _node(self, properties: JsonObject, shape: Shape, place: str, scope: str) -> DraftNode:
        texts = {k: text for k, v in properties.items() if not isinstance(v, dict) and (text := as_text(v))}
        key = texts.get("id", "")
        label_field = vocabulary.find("name", texts)
        if not label_field and (self._names_links or not key):
            label_field = next(filter(_NAME_LIKE.search, texts), "") or vocabulary.find("key", texts)
        label = texts.get(label_field, "")
        placing = {vocabulary.find(axis, properties) for axis in ("lon", "lat", "x", "y")}
        fields = {k: v for k, v in properties.items() if k not in placing or not shape.points}
        position: Point | tuple[()] = next(iter(self.system.degrees(tuple(shape.points[:1]), place)), ())
        fields |= zip(("lon", "lat"), position, strict=False)
        return DraftNode(scope + (key or label or place), place, label, fields)
