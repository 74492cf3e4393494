"""Times reading ten joined copies of mesh6760 against one copy: python benchmarks/reading.py

A ratio near 10 shows that reading is linear in time.
"""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from mcdpp import Link, Network, Node, read_network
from mcdpp.formats import NETWORK_EXPORTS, export_network
from mcdpp.formats.writers.files import Rows, to_xlsx

COPIES = 10


def repeated(network: Network, copies: int) -> Network:
    nodes: list[Node] = []
    links: list[Link] = []
    first = network.nodes[0].name
    for copy in range(copies):
        nodes += (replace(node, name=f"{node.name}c{copy}") for node in network.nodes)
        links += (
            Link(f"{k.id}c{copy}", f"{k.source}c{copy}", f"{k.target}c{copy}", k.cost) for k in network.links
        )
        if copy:
            links.append(Link(f"join{copy}", f"{first}c{copy - 1}", f"{first}c{copy}", 1))
    return Network(tuple(nodes), tuple(links))


def as_gml(network: Network) -> bytes:
    ids = {node.name: number for number, node in enumerate(network.nodes)}
    nodes = (
        f'node [ id {ids[node.name]} label "{node.name}" x {node.x} y {node.y} ]' for node in network.nodes
    )
    edges = (f"edge [ source {ids[k.source]} target {ids[k.target]} cost {k.cost} ]" for k in network.links)
    return "\n".join(("graph [", *nodes, *edges, "]")).encode()


def as_xlsx(network: Network) -> bytes:
    links: Rows = [
        ("id", "source", "target", "cost"),
        *((k.id, k.source, k.target, k.cost) for k in network.links),
    ]
    nodes: Rows = [("name", "x", "y"), *((node.name, node.x, node.y) for node in network.nodes)]
    return to_xlsx({"Links": links, "Nodes": nodes})


def seconds_to_read(network: Network, path: Path, write: Callable[[Network], bytes]) -> float:
    path.write_bytes(write(network))
    started = time.perf_counter()
    found = read_network(path)
    seconds = time.perf_counter() - started
    if (len(found.nodes), found.total_cost) != (len(network.nodes), network.total_cost):
        raise AssertionError(f"{path.name} was misread")
    return seconds


def main() -> None:
    small = read_network(Path(__file__).parent / "cases" / "networks" / "mesh6760.json")
    large = repeated(small, COPIES)
    writers: dict[str, Callable[[Network], bytes]] = {
        k: partial(export_network, kind=k) for k in NETWORK_EXPORTS
    }
    print(f"{len(large.nodes):,} nodes and {len(large.links):,} links")
    print(f"{'format':8} {'MB':>5} {'1 copy':>8} {f'{COPIES} copies':>10} {'ratio':>6}")
    with tempfile.TemporaryDirectory() as folder:
        for kind, write in (writers | {"gml": as_gml, "xlsx": as_xlsx}).items():
            path = Path(folder) / f"mesh.{kind}"
            one, ten = (seconds_to_read(network, path, write) for network in (small, large))
            print(f"{kind:8} {path.stat().st_size / 1e6:5.1f} {one:6.2f} s {ten:8.2f} s {ten / one:6.1f}")


if __name__ == "__main__":
    main()
