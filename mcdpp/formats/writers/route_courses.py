"""The points that a route follows on the map."""

from mcdpp.formats.readers.draft import Point
from mcdpp.model import Network, Route


def route_course(route: Route, network: Network) -> list[Point]:
    """None at all if one of its nodes is neither on the map nor at the end of a drawn link."""
    links = [network.link_by_id[link_id] for link_id in route.links]
    points: list[Point] = []
    for at, name in enumerate(route.nodes):
        node = network.node_by_name[name]
        if node.lon is not None and node.lat is not None:
            points.append((node.lon, node.lat))
        elif not any(link.geometry for link in links[max(at - 1, 0) : at + 1]):
            return []
        for link in links[at : at + 1]:
            points += link.geometry if link.source == name else link.geometry[::-1]
    return points
