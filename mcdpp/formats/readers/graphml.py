"""GraphML, as networkx, Gephi, yEd and the Internet Topology Zoo write it."""

from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.parsing.values.points import read_line
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode


def matches(root: Element) -> bool:
    return root.tag == "graphml"


def read(root: Element, assumptions: Assumptions) -> Draft:
    graphs = root.findall("graph")
    if not graphs:
        raise FileError("the GraphML holds no graph.")
    if len(graphs) > 1:
        assumptions.note(f"The file holds {len(graphs)} graphs; the first was read.")
    graph, keys = graphs[0], _Keys(root)
    if graph.find(".//hyperedge") is not None:
        raise FileError("the GraphML has hyperedges; a link joins exactly two nodes.")
    about = keys.fields(graph)
    draft = Draft(name=as_text(about.get("name") or about.get("label") or about.get("Network")))
    draft.directed = graph.get("edgedefault") == "directed" or None
    draft.says_undirected = graph.get("edgedefault") == "undirected"
    edges = list(graph.iter("edge"))
    # networkx numbers the parallel links of each pair from 0, and writes that as the id.
    has_ids = len({edge.get("id") for edge in edges}) > len(edges) / 2
    for number, edge in enumerate(edges, start=1):
        fields, place = keys.fields(edge), f"edge {number}"
        link_id = as_text(fields.pop("id", None)) or (as_text(edge.get("id")) if has_ids else "")
        if "directed" in edge.attrib:
            fields["directed"] = edge.get("directed")
        ends = as_text(edge.get("source")), as_text(edge.get("target"))
        line = read_line(fields.pop("geometry"), place) if "geometry" in fields else ()
        draft.links.append(DraftLink(*ends, place, link_id, fields, line))
    for number, node in enumerate(graph.iter("node"), start=1):
        if node.find("graph") is None:  # Otherwise it is a frame around other nodes.
            fields = _drawn_by_yed(node) | keys.fields(node)
            label = as_text(fields.get("label") or fields.get("Label") or fields.get("name"))
            draft.nodes.append(DraftNode(as_text(node.get("id")), f"node {number}", label, fields))
    return draft


class _Keys:
    """The declared attributes: their names and default values."""

    _MOST_DEFAULTS = 100

    def __init__(self, root: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, object]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.findall("key"):
            key_id = key.get("id", "")
            name = self._names[key_id] = key.get("attr.name") or key_id
            for owner, defaults in self._defaults.items():
                applies = key.get("for", "all") in (owner, "all") and len(defaults) < self._MOST_DEFAULTS
                if applies and (default := key.findtext("default")):
                    defaults[name] = default

    def fields(self, element: Element) -> dict[str, object]:
        fields = self._defaults[element.tag].copy()
        for data in element:
            if data.tag == "data" and len(data) == 0:
                key_id = data.get("key", "")
                fields[self._names.get(key_id, key_id)] = data.text
        return fields


def _drawn_by_yed(node: Element) -> dict[str, object]:
    shape = next(node.iter("Geometry"), None)
    if shape is None:
        return {}
    down = coordinate(shape.get("y"))
    return {"label": node.findtext(".//NodeLabel"), "x": shape.get("x"), "y": None if down is None else -down}
