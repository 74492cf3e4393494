"""Net2Plan's .n2p files, from the oldest version without ids to those with layers and risk groups."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import quoted
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import Draft, DraftDemand, DraftLink, DraftNode

_READ = {
    *("id", "name", "xCoord", "yCoord", "originNodeId", "destinationNodeId", "lengthInKm", "linkLengthInKm"),
    *("capacity", "linkCapacityInErlangs"),
}


def matches(root: Element) -> bool:
    return root.tag == "network" and any(
        root.find(tag) is not None for tag in ("node", "layer", "physicalTopology")
    )


def read(root: Element, assumptions: Assumptions) -> Draft:
    draft = Draft(name=as_text(root.get("name")), directed=True, xy_may_be_degrees=True)
    draft.is_traffic_study = True
    layer = _choose_layer(root, assumptions)
    groups, node_groups = _risk_groups(root, layer.get("id"))
    for index, node in enumerate(root.findall("node") + root.findall("physicalTopology/node")):
        key = as_text(node.get("id", index))
        position = _other_fields(node) | {"x": node.get("xCoord"), "y": node.get("yCoord")}
        position["srg"] = node_groups.get(key)
        draft.nodes.append(DraftNode(key, f"node {index + 1}", as_text(node.get("name")), position))
    for index, link in enumerate(layer.findall("link") + layer.findall("physicalTopology/link")):
        link_id = as_text(link.get("id", index))
        fields = _other_fields(link)
        partner = as_text(fields.pop("bidirectionalPairId", None) or fields.pop("bidirectionalCouple", None))
        pair = " ".join(sorted((link_id, partner))) if partner not in ("", "-1") else ""
        fields |= {"length": link.get("lengthInKm", link.get("linkLengthInKm")), "srg": groups.get(link_id)}
        if capacity := coordinate(link.get("capacity", link.get("linkCapacityInErlangs"))):
            fields["capacity"] = capacity
        ends = as_text(link.get("originNodeId")), as_text(link.get("destinationNodeId"))
        draft.links.append(DraftLink(*ends, f"link {index + 1}", link_id, fields, identity=pair))
    if not any(coordinate(link.fields["length"]) != 0 for link in draft.links):  # Never filled in.
        for drafted in draft.links:
            drafted.fields = {name: value for name, value in drafted.fields.items() if name != "length"}
    for number, demand in enumerate([*layer.iter("demand"), *layer.iter("demandEntry")], start=1):
        ends = as_text(demand.get("ingressNodeId")), as_text(demand.get("egressNodeId"))
        traffic = coordinate(demand.get("offeredTraffic", demand.get("offeredTrafficInErlangs")))
        draft.demands.setdefault("Demands", []).append(DraftDemand(*ends, f"demand {number}", traffic))
    return draft


def _other_fields(element: Element) -> dict[str, object]:
    fields: dict[str, object] = {name: value for name, value in element.items() if name not in _READ}
    return fields | {child.get("key", ""): child.get("value") for child in element.findall("attribute")}


def _choose_layer(root: Element, assumptions: Assumptions) -> Element:
    layers = root.findall("layer")
    if len(layers) < 2:
        return layers[0] if layers else root
    names = [as_text(layer.get("name")) for layer in layers]
    if not all(names) or len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(layers) + 1)]
    name = assumptions.choose("layer", "Layer", names, names[0])
    assumptions.note(
        f"Of {len(layers)} layers, {quoted(name)} was read; the first is usually the physical one."
    )
    return layers[names.index(name)]


def _risk_groups(root: Element, layer_id: str | None) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """The groups of links and of nodes, by id. Older versions nest the members, and number links by layer."""
    of_links, of_nodes = defaultdict(list), defaultdict(list)
    for index, group in enumerate(root.iter("srg")):
        links, nodes = group.get("links", "").split(), group.get("nodes", "").split()
        for child in group:
            if child.tag in ("link", "linkEntry") and child.get("layerId") in (None, layer_id):
                links.append(child.get("linkId") or child.get("id", ""))
            elif child.tag in ("node", "nodeEntry"):
                nodes.append(child.get("nodeId") or child.get("id", ""))
        name = f"SRG{as_text(group.get('id', index))}"
        for link_id in links:
            of_links[link_id].append(name)
        for node_id in nodes:
            of_nodes[node_id].append(name)
    return of_links, of_nodes
