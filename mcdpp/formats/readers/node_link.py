"""Node-link JSON, as networkx, D3 and TopoHub write it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from mcdpp.formats.build.unused import report_columns
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import PREVIEW_ROWS
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.headings.suspects import may_matter
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.raw.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.values.cells import as_text, is_yes
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.parsing.values.points import read_line
from mcdpp.formats.readers.draft import Draft, DraftDemand, DraftLink, DraftNode
from mcdpp.formats.tables.rule_columns import read_rules

_KEYS = ("nodes", "edges", "links", "adjacency", "demands", "directed", "multigraph", "graph")
_WRAPPERS = frozenset(("attributes", "attrs", "properties", "data", "metadata", "custom_fields"))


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
    draft.says_undirected = "directed" in document
    if "adjacency" in document and not links:
        links = _adjacent(nodes, document["adjacency"], bool(draft.directed))
        draft.directed = bool(draft.directed)
    _note_other_keys(document, assumptions)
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
        _unwrap(item)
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


def _note_other_keys(document: JsonObject, assumptions: Assumptions) -> None:
    others = [key for key, value in document.items() if key not in _KEYS and value not in (None, "", [], {})]
    lists = [key for key in others if isinstance(document[key], list | dict)]
    if lists and not document.keys() & {"edges", "links", "adjacency", "demands"}:
        raise FileError(f"this JSON is no known format: it has {listed(lists)}, but no 'edges' or 'links'.")
    others += ["links"] * bool(document.get("edges") and document.get("links"))
    others += [key for key in json_object(document.get("graph")) if key not in _KEYS and may_matter(key)]
    if others:
        tell = assumptions.warn if any(map(may_matter, others)) else assumptions.note
        tell(f"Not used: the file's {listed(others, 50)}.")


def _with_ends(items: object, noun: str) -> Iterator[tuple[str, str, str, JsonObject]]:
    source_key, target_key = "source", "target"
    for place, item in json_items(items, noun):
        _unwrap(item)
        if source_key not in item or target_key not in item:
            source_key, target_key = vocabulary.find("source", item), vocabulary.find("target", item)
        yield place, _end(item.pop(source_key, None)), _end(item.pop(target_key, None)), item


def _unwrap(item: JsonObject) -> None:
    """Graphology, Cytoscape and others keep an item's fields one level down."""
    for key in _WRAPPERS.intersection(item):
        if isinstance(item[key], dict):
            item.update(item.pop(key) | item)


def _end(value: object) -> str:
    return as_text(value.get("id") if isinstance(value, dict) else value)


def demands_with_rules(pairs: Sequence[DraftLink], assumptions: Assumptions) -> list[DraftDemand]:
    corrections = Corrections(assumptions)
    pairs = [pair for pair in pairs if not corrections.drops(pair.place)]
    demands = [DraftDemand(pair.source, pair.target, pair.place) for pair in pairs]
    records = [{**pair.fields, "id": pair.id} if pair.id else pair.fields for pair in pairs]
    names = dict.fromkeys(chain.from_iterable(records))
    records = [{**r, **corrections.of(pair.place, names)} for pair, r in zip(pairs, records, strict=True)]
    assumptions.columns.show(names, lambda name: [as_text(r.get(name)) for r in records[:PREVIEW_ROWS]])
    read_rules(demands, records, ",", assumptions)
    return demands


def _adjacent(nodes: object, adjacency: object, is_directed: bool) -> list[JsonObject]:
    """The links in networkx's adjacency form, which lists an undirected one at both its ends."""
    if not isinstance(nodes, list) or not isinstance(adjacency, list) or len(nodes) != len(adjacency):
        raise FileError("'adjacency' must hold one list of neighbours for each of the 'nodes'.")
    links: list[JsonObject] = []
    awaited: Counter[tuple[str, str, str]] = Counter()
    for node, neighbours in zip(nodes, adjacency, strict=True):
        for _, item in json_items(neighbours, "neighbour"):
            source, target, key = _end(node), _end(item.pop("id", None)), as_text(item.get("key"))
            if awaited[source, target, key]:
                awaited[source, target, key] -= 1
            else:
                awaited[target, source, key] += not is_directed
                links.append(item | {"source": source, "target": target})
    return links


def _read_demands(demands: object, assumptions: Assumptions) -> list[DraftDemand]:
    if isinstance(demands, list):
        pairs = [DraftLink(a, z, place, fields=item) for place, a, z, item in _with_ends(demands, "demand")]
        # Read as a network, the file's options and columns are those of its links.
        own = Assumptions(notes=assumptions.notes, sites={}) if assumptions.sites is None else assumptions
        found = demands_with_rules(pairs, own)
        if own is not assumptions:
            report_columns(own.columns, own)
        return found
    return [  # TopoHub's traffic matrix
        DraftDemand(
            as_text(source), as_text(target), f"the demands of {as_text(source)}", coordinate(traffic)
        )
        for source, row in json_object(demands).items()
        for target, traffic in json_object(row).items()
    ]
