"""Where nodes are drawn: on the map, at their x and y, or in an automatic layout that is always the same."""

import math
import statistics
import zlib
from collections import deque
from dataclasses import dataclass

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mcdpp.model import Network
from mcdpp.model.geometry import great_circle_km

Position = tuple[float, float]

_PIVOTS = 40
_MAX_REFINED_NODES = 400


@dataclass(frozen=True)
class Layout:
    """Positions are (lon, lat) on the map, and (x, y) otherwise."""

    on_map: bool
    positions: dict[str, Position]

    def distance(self, source: str, target: str) -> float:
        """In km on the map, and in the units of x and y otherwise."""
        a, b = self.positions[source], self.positions[target]
        return great_circle_km(a, b) if self.on_map else math.dist(a, b)


def given_layout(network: Network, on_map_if_empty: bool = False) -> Layout:
    """The positions that the nodes state themselves, in the kind of coordinates that most of them have."""
    on_earth = {n.name: (n.lon, n.lat) for n in network.nodes if n.lon is not None and n.lat is not None}
    on_plane = {n.name: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}
    if not network.nodes:
        return Layout(on_map_if_empty, {})
    if on_earth and len(on_earth) >= len(on_plane):
        return Layout(all(abs(lon) <= 360 and abs(lat) <= 90 for lon, lat in on_earth.values()), on_earth)
    return Layout(False, on_plane)


def full_layout(network: Network, on_map_if_empty: bool = False) -> Layout:
    """A position for every node."""
    given = given_layout(network, on_map_if_empty)
    if len(given.positions) == len(network.nodes):
        return given
    graph = nx.Graph()
    graph.add_nodes_from(network.node_by_name)
    graph.add_edges_from((link.source, link.target) for link in network.links)
    if given.positions:
        return Layout(given.on_map, _beside_neighbours(graph, given.positions, given.on_map))
    # With links about as long as they cost, the default cost of a new link fits in with the others.
    hop = statistics.median([link.cost for link in network.links if link.cost] or [100.0])
    points = _automatic(nx.convert_node_labels_to_integers(graph)) * hop
    return Layout(False, {name: (tidy(x, 5), tidy(y, 5)) for name, (x, y) in zip(graph, points, strict=True)})


def tidy(value: float, digits: int = 3) -> float:
    """`value` with at least `digits` significant digits, and no decimals beyond them."""
    return float(round(value) if abs(value) >= 10**digits else f"{value:.{digits}g}")


def _beside_neighbours(graph: nx.Graph, given: dict[str, Position], on_map: bool) -> dict[str, Position]:
    positions = dict(given)
    corners = np.array(list(given.values()))
    extent = float(np.ptp(corners, axis=0).max()) or (5.0 if on_map else 500.0)
    step = extent / (2 + 2 * math.sqrt(len(given)))
    left, bottom = map(float, corners.min(axis=0))

    def spread(queue: deque[str]) -> None:
        while queue:
            for name in graph[queue.popleft()]:
                if name not in positions:
                    x, y = np.mean([positions[other] for other in graph[name] if other in positions], axis=0)
                    angle = zlib.crc32(name.encode())
                    positions[name] = (float(x) + step * math.cos(angle), float(y) + step * math.sin(angle))
                    queue.append(name)

    spread(deque(given))
    per_row = round(extent / step) + 1
    for number, name in enumerate(name for name in graph if name not in positions):
        row, column = divmod(number, per_row)
        positions[name] = (left + column * step, bottom - (row + 1) * step)
        spread(deque([name]))
    return positions


def _automatic(graph: nx.Graph) -> NDArray[np.float64]:
    """Pivot MDS (Brandes and Pich, 2006), refined by stress majorisation where the network is small."""
    size = len(graph)
    refine = size <= _MAX_REFINED_NODES
    rows, nearest = [], np.full(size, np.inf)
    for index in range(size if refine else _PIVOTS):
        reached = nx.single_source_shortest_path_length(graph, index if refine else int(nearest.argmax()))
        row = np.full(size, np.inf)
        row[list(reached)] = list(reached.values())
        rows.append(row)
        nearest = np.minimum(nearest, row)
    hops = np.array(rows).T
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1

    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((size, 2))
    points[:, : min(size, 2)] = (vectors * np.sqrt(values))[:, :2]
    points *= hops.max() / (np.ptp(points, axis=0).max() or 1.0)
    # Nodes with the same neighbours would otherwise coincide.
    points += np.random.default_rng(0).uniform(-0.3, 0.3, points.shape)
    return _less_stressed(points, hops) if refine and size > 1 else points


def _less_stressed(points: NDArray[np.float64], hops: NDArray[np.float64]) -> NDArray[np.float64]:
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    solver = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(60):
        apart = np.hypot(*(axis[:, None] - axis for axis in points.T))
        pull = weights * hops / np.maximum(apart, 1e-9)
        points = solver @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return points
