"""A place in the plane for every node, also where the network states none."""

import numpy as np

from mcdpp.model import Network
from mcdpp.solver.kernels.arrays import Floats

_PIVOTS = 16
_SWEEPS = 20


def places_of(network: Network) -> Floats:
    for axes in ("lon", "lat"), ("x", "y"):
        places = np.array([[getattr(node, axis) for axis in axes] for node in network.nodes], float)
        is_known = np.isfinite(places).all(axis=1)
        if 2 * np.count_nonzero(is_known) > len(places):
            return _amid_neighbours(network, places / max(1.0, np.abs(places[is_known]).max()), ~is_known)
    return _by_distances(network)


def _amid_neighbours(network: Network, places: Floats, is_missing: np.ndarray) -> Floats:
    if is_missing.any():
        index = {name: at for at, name in enumerate(network.node_by_name)}
        ends = np.array([(index[link.source], index[link.target]) for link in network.links], int).reshape(
            -1, 2
        )
        places[is_missing] = places[~is_missing].mean(axis=0)
        for _ in range(_SWEEPS):
            sums = places.copy()
            np.add.at(sums, ends.ravel(), places[ends[:, ::-1].ravel()])
            places[is_missing] = (sums / (1 + np.bincount(ends.ravel(), minlength=len(places)))[:, None])[
                is_missing
            ]
    return places


def _by_distances(network: Network) -> Floats:
    """Pivot MDS (Brandes and Pich, 2006) on costs, which mostly follow the lengths."""
    import networkx as nx

    graph, names = nx.MultiGraph(), list(network.node_by_name)
    graph.add_nodes_from(names)
    dearest = 10 * float(np.median([link.cost for link in network.links] or 0)) or 1.0
    graph.add_weighted_edges_from(
        (k.source, k.target, 0.01 + min(k.cost / dearest, 1)) for k in network.links
    )
    columns, nearest = [], np.full(len(names), np.inf)
    for _ in range(_PIVOTS):
        reached = nx.single_source_dijkstra_path_length(graph, names[int(nearest.argmax())])
        beyond = 1 + max(reached.values())
        columns.append([reached.get(name, beyond) for name in names])
        nearest = np.minimum(nearest, columns[-1])
    squares = np.square(columns).T
    squares -= squares.mean(axis=0)
    vectors, values, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    return np.asarray((vectors * np.sqrt(values))[:, :2])
