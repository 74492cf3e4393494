"""Where the nodes and links of a network lie on the globe."""

from mcdpp.geo.globe import Line, Point
from mcdpp.model import Network


def node_points(network: Network) -> dict[str, Point]:
    """A node without coordinates lies where its first drawn link ends; without one it is left out."""
    points = {n.name: (n.lon, n.lat) for n in network.nodes if n.lon is not None and n.lat is not None}
    for link in network.links:
        if link.geometry:
            points.setdefault(link.source, link.geometry[0])
            points.setdefault(link.target, link.geometry[-1])
    return points


def link_lines(network: Network) -> dict[int, Line]:
    """By index, the course of each drawn link, and the straight line of each other whose ends are known."""
    points = node_points(network)
    return {
        at: link.geometry
        if len(link.geometry) > 1
        else (points[link.source], *link.geometry, points[link.target])
        for at, link in enumerate(network.links)
        if link.source in points and link.target in points
    }
