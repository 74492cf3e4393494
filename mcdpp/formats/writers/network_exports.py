"""Writes a network as CSV, GraphML or node-link JSON."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mcdpp.formats.build.of_links.directions import opposite_pairs
from mcdpp.formats.build.of_maps.twins import OWN_LINK
from mcdpp.formats.parsing.values.cells import join_list, split_groups
from mcdpp.formats.parsing.values.points import to_wkt
from mcdpp.formats.writers.files import Export, pick_export, to_csv, to_json
from mcdpp.model import Link, Network, Node

Record = dict[str, Any]
_NODE_FIELDS = ("lon", "lat", "x", "y", "in_service", "srlg")
_CSV_COLUMNS = (
    *(
        "id",
        "source",
        "target",
        "cost",
        "length",
        "capacity",
        "latency",
        "srlg",
        "in_service",
        "estimated",
        "to_be_built",
        "two_way",
        OWN_LINK,
        "unlinked_node",
    ),
    *(f"{end}_{field}" for end in ("source", "target") for field in _NODE_FIELDS),
    "geometry",
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def export_network(network: Network, kind: str) -> bytes:
    """The content of a file, for a `kind` in `NETWORK_EXPORTS`."""
    return pick_export(NETWORK_EXPORTS, kind).write(network)


def _flat_links(network: Network) -> list[Record]:
    """The links with every value as text or a number."""
    # Parallel links that happen to run against each other would be folded on reading.
    marks = {"two_way": "yes"} if opposite_pairs(network.links) else {}
    return [_flat(k) | marks | own for k, own in zip(network.links, _own_marks(network), strict=True)]


def _own_marks(network: Network) -> list[Record]:
    """Drawn parallel links might be taken for duplicates on reading."""
    ends = [frozenset((k.source, k.target)) if k.geometry else None for k in network.links]
    uses = Counter(ends)
    return [{OWN_LINK: "yes"} if pair and uses[pair] > 1 else {} for pair in ends]


def _flat(link: Link) -> Record:
    texts = {
        "srlg": join_list(link.risk_groups, split_groups),
        "geometry": to_wkt(link.geometry),
        "estimated": "yes",
        "to_be_built": "yes",
        "in_service": "no",
    }
    fields = {name: texts.get(name, value) for name, value in link.attributes.items()}
    return {"source": link.source, "target": link.target} | fields


def _flat_node(node: Node) -> Record:
    texts = {"srlg": join_list(node.risk_groups, split_groups), "in_service": "no"}
    return {name: texts.get(name, value) for name, value in node.attributes.items()}


def _write_csv(network: Network) -> bytes:
    def described(end: str, node: Node) -> Record:
        return {f"{end}_{field}": value for field, value in _flat_node(node).items()}

    records = _flat_links(network)
    linked = set()
    for record in records:
        for end in ("source", "target"):
            linked.add(record[end])
            record |= described(end, network.node_by_name[record[end]])
    records += (
        {"unlinked_node": n.name} | described("source", n) for n in network.nodes if n.name not in linked
    )
    used = {*_CSV_COLUMNS[:4], *chain.from_iterable(records)}
    columns = [name for name in _CSV_COLUMNS if name in used]
    return to_csv([columns, *([record.get(name) for name in columns] for record in records)])


def _write_json(network: Network) -> bytes:
    return to_json(
        {
            "directed": False,
            "multigraph": True,
            "graph": {"name": network.name},
            "nodes": [{"id": node.name} | node.attributes for node in network.nodes],
            "edges": [
                {"id": k.id, "source": k.source, "target": k.target} | k.attributes | own
                for k, own in zip(network.links, _own_marks(network), strict=True)
            ],
        }
    )


def _write_graphml(network: Network) -> bytes:
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph = Element("graph", edgedefault="undirected")
    declared = set()

    def fill(element: Element, record: Mapping[str, object], identity: Iterable[str] = ()) -> None:
        for name, value in record.items():
            if name in identity:
                element.set(name, str(value))
                continue
            # Nodes and links both have these, and a key serves only one of them.
            key = f"node_{name}" if element.tag == "node" and name in ("in_service", "srlg") else name
            if key not in declared:
                declared.add(key)
                kind = "string" if isinstance(value, str) else "double"
                SubElement(root, "key", {"id": key, "for": element.tag, "attr.name": name, "attr.type": kind})
            SubElement(element, "data", key=key).text = str(value)

    fill(graph, {"name": network.name})
    for node in network.nodes:
        fill(SubElement(graph, "node", id=node.name), _flat_node(node))
    for record in _flat_links(network):
        fill(SubElement(graph, "edge"), record, identity=("id", "source", "target"))
    root.append(graph)
    indent(root)
    body = _NOT_IN_XML.sub(" ", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()


NETWORK_EXPORTS: Mapping[str, Export[[Network]]] = {
    "csv": Export("CSV", "csv", "text/csv", _write_csv),
    "graphml": Export("GraphML", "graphml", "application/graphml+xml", _write_graphml),
    "json": Export("Node-link JSON", "json", "application/json", _write_json),
}
