"""The Open Fibre Data Standard in JSON: networks of nodes and spans."""

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text
from mcdpp.formats.parsing.documents import JsonObject, json_items, json_object
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.geojson import MapDraft


def matches(document: JsonObject) -> bool:
    return "networks" in document or "spans" in document


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    networks = [network for _, network in json_items(document.get("networks", [document]), "network")]
    drawn = MapDraft()
    for number, network in enumerate(networks, start=1):
        # Ids are unique only within one network.
        scope, where = (f"{number}:", f"network {number}, ") if len(networks) > 1 else ("", "")
        for place, node in json_items(network.get("nodes"), f"{where}node"):
            drawn.add_node(node, json_object(node.get("location")), place, scope)
        for place, span in json_items(network.get("spans"), f"{where}span"):
            drawn.add_link(span, json_object(span.get("route")), place, scope)
    if len(networks) > 1:
        assumptions.note(
            f"The file holds {len(networks)} networks; all were read, and none joined to another."
        )
    draft = drawn.finished()
    draft.capacity_unit = "g"
    draft.name = as_text(networks[0].get("name")) if len(networks) == 1 else ""
    return draft
