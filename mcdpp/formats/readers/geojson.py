"""GeoJSON, that of the Open Fibre Data Standard included: points are nodes, and lines are links."""

from collections import Counter

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text
from mcdpp.formats.parsing.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.points import length_km, read_line, read_point
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode, Point
from mcdpp.wording import counted


def matches(document: JsonObject) -> bool:
    return document.get("type") in ("FeatureCollection", "Feature")


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    drawn, skipped = MapDraft(), 0
    features = [document] if document["type"] == "Feature" else document.get("features")
    for place, feature in json_items(features, "feature"):
        properties = {"id": feature.get("id")} | json_object(feature.get("properties"))
        geometry = json_object(feature.get("geometry"))
        kind = geometry.get("type")
        if kind == "Point":
            drawn.add_node(properties, geometry, place)
        elif kind in ("LineString", "MultiLineString") or (not kind and all(_end_fields(properties))):
            drawn.add_link(properties, geometry, place)
        else:
            skipped += 1
    if skipped:
        assumptions.note(f"Skipped {counted(skipped, 'feature')} with neither a point nor a line.")
    draft = drawn.finished()
    draft.name = as_text(document.get("name"))
    return draft


class MapDraft:
    """Collects points and lines. A line's end may be an id, a name, a whole node, or left out."""

    def __init__(self) -> None:
        self._nodes: list[DraftNode] = []
        self._links: list[DraftLink] = []
        self._embedded: dict[str, DraftNode] = {}

    def add_node(self, properties: JsonObject, geometry: JsonObject, place: str, scope: str = "") -> None:
        self._nodes.append(_node(properties, geometry, place, scope))
        require_at_most(len(self._nodes), MAX_NODES, "nodes")

    def add_link(self, properties: JsonObject, geometry: JsonObject, place: str, scope: str = "") -> None:
        end_fields = _end_fields(properties)
        source, target = (self._end(properties.get(name), place, scope) for name in end_fields)
        fields = {name: value for name, value in properties.items() if name not in (*end_fields, "id")}
        link_id = as_text(properties.get("id"))
        self._links.append(DraftLink(source, target, place, link_id, fields, _line(geometry, place)))
        require_at_most(len(self._links), MAX_LINKS, "links")

    def finished(self) -> Draft:
        uses = Counter(node.label for node in self._nodes)
        for node in self._nodes:
            if uses[node.label] > 1 and node.key == node.label:  # Without ids, yet different nodes.
                node.key = node.place
        keys = {node.key for node in self._nodes}
        nodes = self._nodes + [node for key, node in self._embedded.items() if key not in keys]
        by_key = {node.key: node for node in nodes}
        by_label = {node.label: node.key for node in self._nodes}

        def key_of(end: str, place: str) -> str:
            if end in by_key or not end:
                return end
            if uses[end] > 1:
                raise FileError(f"{uses[end]} points are called {quoted(end)}; give them ids.", place)
            return by_label.get(end, end)

        for link in self._links:
            link.source, link.target = key_of(link.source, link.place), key_of(link.target, link.place)
            # A node that has no point of its own lies where its first line ends.
            for key, (lon, lat) in zip(
                (link.source, link.target), link.geometry[:1] + link.geometry[-1:], strict=False
            ):
                if key and key not in by_key and not self._nodes:
                    nodes.append(by_key.setdefault(key, DraftNode(key, link.place)))
                if key in by_key and "lon" not in by_key[key].fields:
                    by_key[key].fields = {**by_key[key].fields, "lon": lon, "lat": lat}
        return Draft(nodes, self._links, declares_nodes=bool(self._nodes))

    def _end(self, value: object, place: str, scope: str) -> str:
        if isinstance(value, dict):
            node = _node(value, json_object(value.get("location")), place, scope, anonymous="")
            return self._embedded.setdefault(node.key, node).key if node.key else ""
        return scope + key if (key := as_text(value)) else ""


def _end_fields(properties: JsonObject) -> tuple[str, str]:
    source, target = vocabulary.find("source", properties), vocabulary.find("target", properties)
    if "start" in properties and "end" in properties:
        return "start", "end"
    # On its own, 'source' tells where the data came from.
    return (source, target) if source and target else ("", "")


def _node(
    properties: JsonObject, geometry: JsonObject, place: str, scope: str, anonymous: str | None = None
) -> DraftNode:
    label = as_text(
        properties.get(vocabulary.find("name", (k for k, v in properties.items() if not isinstance(v, dict))))
    )
    key = as_text(properties.get("id")) or label or (place if anonymous is None else anonymous)
    position = read_point(geometry["coordinates"], place) if geometry.get("coordinates") else ()
    placing = {vocabulary.find(axis, properties) for axis in ("lon", "lat", "x", "y")}
    fields = {name: value for name, value in properties.items() if name not in placing}
    return DraftNode(
        key and scope + key, place, label, fields | dict(zip(("lon", "lat"), position, strict=False))
    )


def _line(geometry: JsonObject, place: str) -> tuple[Point, ...]:
    coordinates = geometry.get("coordinates") or []
    if not isinstance(coordinates, list):
        raise FileError("the coordinates of the line are not a list.", place)
    line: list[Point] = []
    for index, raw in enumerate(coordinates if geometry.get("type") == "MultiLineString" else [coordinates]):
        part = read_line(raw, place)
        if line and part:  # The parts of one cable are often drawn against each other.
            if index == 1 and _gap(line[0], part) < _gap(line[-1], part):
                line.reverse()
            if length_km((line[-1], part[-1])) < length_km((line[-1], part[0])):
                part = part[::-1]
        line += part
    return tuple(line) if len(line) > 1 else ()


def _gap(point: Point, part: tuple[Point, ...]) -> float:
    return min(length_km((point, part[0])), length_km((point, part[-1])))
