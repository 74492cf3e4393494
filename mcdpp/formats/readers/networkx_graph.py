"""networkx graphs in memory, read as the node-link JSON that they would be saved as."""

from typing import Any

from mcdpp.formats.build import build_network
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.readers import node_link
from mcdpp.model import Network


def read_graph(graph: Any, cost: str | None) -> Network:
    if graph.is_multigraph():
        edges = list(graph.edges(keys=True, data=True))
    else:
        edges = [(source, target, None, data) for source, target, data in graph.edges(data=True)]
    document = {
        "directed": graph.is_directed(),
        "multigraph": True,
        "graph": {"name": graph.name},
        "nodes": [_plain(data) | {"id": node} for node, data in graph.nodes(data=True)],
        "edges": [
            {"key": key} | _plain(data) | {"source": source, "target": target}
            for source, target, key, data in edges
        ],
    }
    # Callers go on to use the graph's own nodes as the sites of their demands.
    assumptions = Assumptions({"cost": cost, "names": "id"})
    return build_network(node_link.read(document, assumptions), assumptions)[0]


def _plain(attributes: dict[Any, Any]) -> dict[str, Any]:
    """Text keys, and lists and Python's numbers in place of tuples and NumPy's types."""
    return {
        str(key): value.tolist()
        if hasattr(value, "tolist")
        else list(value)
        if isinstance(value, tuple)
        else value
        for key, value in attributes.items()
    }
