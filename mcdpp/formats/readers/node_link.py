"""Node-link JSON, as networkx, D3 and TopoHub write it."""

from collections.abc import Iterator, Sequence
from itertools import chain

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text, is_yes
from mcdpp.formats.parsing.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.numbers import coordinate
from mcdpp.formats.parsing.points import read_line
from mcdpp.formats.readers.draft import Draft, DraftDemand, DraftLink, DraftNode
from mcdpp.formats.tables.rule_columns import read_rules


def matches(document: JsonObject) -> bool:
    return any(key in document for key in ("edges", "links", "nodes", "demands"))


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    graph = json_object(document.get("graph"))
    draft = Draft(name=as_text(graph.get("name")), naming="either", declares_nodes="nodes" in document)
    if is_yes(document.get("directed")):
        draft.directed = True
    elif "directed" in document and is_yes(document.get("multigraph")):
        draft.directed = False
    nodes, links = document.get("nodes"), document.get("edges") or document.get("links")
    for items, limit, what in ((nodes, MAX_NODES, "nodes"), (links, MAX_LINKS, "links")):
        require_at_most(len(items) if isinstance(items, list) else 0, limit, what)
    if isinstance(nodes, list):
        nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    for place, source, target, item in _with_ends(links, "link"):
        line = read_line(item.pop("geometry"), place) if "geometry" in item else ()
        # networkx's keys are ids if they are text; numbers only count the parallel links of one pair.
        link_id = as_text(item.pop("id", item["key"] if isinstance(item.get("key"), str) else None))
        draft.links.append(DraftLink(source, target, place, link_id, item, line))
    # D3's nodes have no ids: links give their names or their indices.
    by_index = all(link.source.isdigit() and link.target.isdigit() for link in draft.links)
    for index, (place, item) in enumerate(json_items(nodes, "node")):
        label = as_text(item.get("name")) or as_text(item.get("label"))
        key = as_text(item["id"]) if "id" in item else str(index) if by_index else label
        if isinstance(position := item.get("pos"), list) and len(position) >= 2:
            item = item | {"x": position[0], "y": position[1]}
            draft.xy_may_be_degrees = True
        draft.nodes.append(DraftNode(key, place, label, item))
    stated = document.get("demands") or graph.get("demands")
    draft.is_traffic_study = bool(stated) and isinstance(stated, dict)
    if demands := _read_demands(stated, assumptions):
        draft.demands["Demands"] = demands
    return draft


def _with_ends(items: object, noun: str) -> Iterator[tuple[str, str, str, JsonObject]]:
    source_key, target_key = "source", "target"
    for place, item in json_items(items, noun):
        if source_key not in item or target_key not in item:
            source_key, target_key = vocabulary.find("source", item), vocabulary.find("target", item)
        yield place, _end(item.pop(source_key, None)), _end(item.pop(target_key, None)), item


def _end(value: object) -> str:
    return as_text(value.get("id") if isinstance(value, dict) else value)


def demands_with_rules(pairs: Sequence[DraftLink], assumptions: Assumptions) -> list[DraftDemand]:
    demands = [DraftDemand(pair.source, pair.target, pair.place) for pair in pairs]
    records = [{**pair.fields, "id": pair.id} if pair.id else pair.fields for pair in pairs]
    read_rules(demands, records, list(dict.fromkeys(chain.from_iterable(records))), ",", assumptions)
    return demands


def _read_demands(demands: object, assumptions: Assumptions) -> list[DraftDemand]:
    if isinstance(demands, list):
        entries = list(_with_ends(demands, "demand"))
        return demands_with_rules(
            [DraftLink(a, z, place, fields=f) for place, a, z, f in entries], assumptions
        )
    return [  # TopoHub's traffic matrix
        DraftDemand(
            as_text(source), as_text(target), f"the demands of {as_text(source)}", coordinate(traffic)
        )
        for source, row in json_object(demands).items()
        for target, traffic in json_object(row).items()
    ]
