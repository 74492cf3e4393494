"""Writes a routing as CSV, JSON, Excel or GeoJSON."""

import math
from collections.abc import Mapping
from typing import Any, Protocol

from mcdpp.formats.parsing.cells import join_list
from mcdpp.formats.readers.draft import Point
from mcdpp.formats.writers.files import XLSX_MIME, Cell, Export, Rows, pick_export, to_csv, to_json, to_xlsx
from mcdpp.model import Network, Route


class Routed(Protocol):
    """A `Result`, or another answer with routes."""

    @property
    def routes(self) -> tuple[Route, ...]: ...

    def to_dict(self) -> dict[str, Any]: ...


def export_routes(result: Routed, network: Network, kind: str) -> bytes:
    """The content of a file, for a `kind` in `ROUTE_EXPORTS`."""
    return pick_export(ROUTE_EXPORTS, kind).write(result, network)


def route_rows(result: Routed, network: Network) -> Rows:
    """One row per route. `text.split_list` turns the cells `nodes` and `links` back into lists."""
    rows: list[list[Cell]] = [["demand", "source", "target", "cost", "length", "hops", "nodes", "links"]]
    for number, route in enumerate(result.routes, start=1):
        lengths = [network.link_by_id[link_id].length for link_id in route.links]
        length = None if None in lengths else math.fsum(filter(None, lengths))
        path = join_list(route.nodes), join_list(route.links)
        rows.append([number, route.source, route.target, route.cost, length, len(route.links), *path])
    return rows


def _write_xlsx(result: Routed, network: Network) -> bytes:
    hops: list[list[Cell]] = [["demand", "hop", "link", "leaves", "reaches", "cost", "length", "srlg"]]
    for number, route in enumerate(result.routes, start=1):
        for hop, link_id in enumerate(route.links):
            link = network.link_by_id[link_id]
            ends = route.nodes[hop : hop + 2]
            hops.append(
                [number, hop + 1, link_id, *ends, link.cost, link.length, join_list(link.risk_groups)]
            )
    facts = {"network": network.name} | {
        key: ("yes" if value else "no") if isinstance(value, bool) else value
        for key, value in result.to_dict().items()
        if not isinstance(value, list | dict)
    }
    summary = [("item", "value"), *facts.items()]
    return to_xlsx({"Routes": route_rows(result, network), "Hops": hops, "Summary": summary})


def _write_geojson(result: Routed, network: Network) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"demand": number} | route.to_dict(),
            "geometry": {"type": "LineString", "coordinates": line}
            if (line := _course(route, network))
            else None,
        }
        for number, route in enumerate(result.routes, start=1)
    ]
    return to_json({"type": "FeatureCollection", "features": features})


def _course(route: Route, network: Network) -> list[Point]:
    """The points that a route follows; none if one of its nodes is not on the map."""
    points: list[Point] = []
    for name, link_id in zip(route.nodes, (*route.links, None), strict=True):
        node = network.node_by_name[name]
        if node.lon is None or node.lat is None:
            return []
        points.append((node.lon, node.lat))
        if link_id is not None:
            link = network.link_by_id[link_id]
            points += link.geometry if link.source == name else link.geometry[::-1]
    return points


ROUTE_EXPORTS: Mapping[str, Export[[Routed, Network]]] = {
    "csv": Export("CSV", "csv", "text/csv", lambda result, network: to_csv(route_rows(result, network))),
    "json": Export("JSON", "json", "application/json", lambda result, _: to_json(result.to_dict())),
    "xlsx": Export("Excel", "xlsx", XLSX_MIME, _write_xlsx),
    "geojson": Export("GeoJSON", "geojson", "application/geo+json", _write_geojson),
}
