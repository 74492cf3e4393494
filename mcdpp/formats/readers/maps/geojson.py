"""GeoJSON, that of the Open Fibre Data Standard included."""

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.shapes import geojson_shape
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.maps.layer_choice import within
from mcdpp.formats.readers.maps.map_draft import MapDraft

_BARE = ("LineString", "MultiLineString", "GeometryCollection")


def matches(document: JsonObject) -> bool:
    return document.get("type") in ("FeatureCollection", "Feature", *_BARE)


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    drawn = MapDraft(assumptions, names_links=False)
    add_features(document, drawn)
    return drawn.finished(as_text(document.get("name")))


def add_features(document: JsonObject, drawn: MapDraft, layer: str = "") -> None:
    drawn.system = CoordinateSystem(drawn.assumptions, _stated_system(document.get("crs")))
    if document["type"] in _BARE:
        document = {"type": "Feature", "geometry": document}
    features = [document] if document["type"] == "Feature" else document.get("features")
    for place, feature in json_items(features, f"{layer}, feature" if layer else "feature"):
        properties = {"id": feature.get("id")} | json_object(feature.get("properties"))
        # GIS programs add this field when they merge layers.
        own = next((properties.pop(name) for name in ("layer", "Layer", "folder") if name in properties), "")
        drawn.add(
            properties, geojson_shape(feature.get("geometry"), place), place, within(layer, as_text(own))
        )


def _stated_system(crs: object) -> str:
    """As GeoJSON stated it before 2016, and as GIS programs still do."""
    properties = json_object(json_object(crs).get("properties"))
    return as_text(crs if isinstance(crs, str) else properties.get("name") or properties.get("code"))
