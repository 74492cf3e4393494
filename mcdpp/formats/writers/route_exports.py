"""Writes a routing as CSV, JSON, Excel, GeoJSON, KML or KMZ."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from mcdpp.formats.parsing.values.cells import join_list
from mcdpp.formats.readers.draft import Point
from mcdpp.formats.writers.files import XLSX_MIME, Cell, Export, Rows, pick_export, to_csv, to_json, to_xlsx
from mcdpp.formats.writers.kml_export import KML_MIME, KMZ_MIME, as_kmz, routes_kml
from mcdpp.formats.writers.route_courses import route_course
from mcdpp.geo.antimeridian import split_at_antimeridian
from mcdpp.model import Network, Route, Vpn
from mcdpp.model.lines import Line, latency_matters, lines_of
from mcdpp.model.loads import link_loads

_FACTS = ("name", "diversity_group", "bandwidth_mbps", "latency_ms", "latency_estimated", "to_be_built")


class Routed(Protocol):
    """A `Result`, or another answer with routes."""

    @property
    def routes(self) -> tuple[Route, ...]: ...

    def to_dict(self) -> dict[str, Any]: ...


def export_routes(result: Routed, network: Network, kind: str, vpn: Vpn | None = None) -> bytes:
    """The content of a file, for a `kind` in `ROUTE_EXPORTS`. `vpn` adds diversity groups and link loads."""
    return pick_export(ROUTE_EXPORTS, kind).write(result, network, vpn)


def routes_document(result: Routed, network: Network, vpn: Vpn | None) -> dict[str, Any]:
    """`result.to_dict()`, with what else is known of each line, and the loads on the links."""
    document = result.to_dict()
    document["routes"] = [line.route.to_dict() | facts for line, facts in _described(result, network, vpn)]
    if vpn is not None and result.routes:
        document["link_loads"] = [load.to_dict() for load in link_loads(network, vpn, result.routes)]
    return document


def route_rows(result: Routed, network: Network, vpn: Vpn | None = None) -> Rows:
    """One row per route. `cells.split_list` turns the cells `nodes` and `links` back into lists."""
    lines = _described(result, network, vpn)
    used = [key for key in _FACTS if any(key in known for _, known in lines)]
    rows: list[list[Cell]] = [
        ["demand", "source", "target", "cost", "length", "hops", "nodes", "links", *used]
    ]
    for line, known in lines:
        route = line.route
        lengths = [network.link_by_id[link_id].length for link_id in route.links]
        length = None if None in lengths else math.fsum(filter(None, lengths))
        path = join_list(route.nodes), join_list(route.links)
        more = (_cell(known.get(key)) for key in used)
        rows.append(
            [line.number, route.source, route.target, route.cost, length, len(route.links), *path, *more]
        )
    return rows


def load_rows(network: Network, vpn: Vpn, routes: Sequence[Route]) -> Rows:
    rows: list[list[Cell]] = [
        ["link", "between", "lines", "demands", "load_mbps", "capacity_mbps", "percent"]
    ]
    for load in link_loads(network, vpn, routes):
        link, demands = network.link_by_id[load.link], join_list(list(map(str, load.demands)))
        amounts = load.bandwidth, load.capacity, load.percent and round(load.percent, 2)
        rows.append([link.id, f"{link.source} – {link.target}", len(load.demands), demands, *amounts])
    return rows


def _described(result: Routed, network: Network, vpn: Vpn | None) -> list[tuple[Line, dict[str, Any]]]:
    """A bare list of pairs gets no further columns, on which scripts that count them rely."""
    lines = lines_of(network, vpn, result.routes)
    is_order = any(line.name or line.diversity_groups or line.bandwidth is not None for line in lines)
    has_facts = is_order or latency_matters(network, vpn)
    return [(line, _facts(line) if has_facts or any(k.to_be_built for k in lines) else {}) for line in lines]


def _facts(line: Line) -> dict[str, Any]:
    """Those of `_FACTS` that the line has."""
    is_estimate = None if line.latency is None else line.latency_is_estimate
    values: tuple[object, ...] = (
        line.name or None,
        list(line.diversity_groups) or None,
        line.bandwidth,
        line.latency,
        is_estimate,
    )
    values += (list(line.to_be_built) or None,)
    return {key: value for key, value in zip(_FACTS, values, strict=True) if value is not None}


def _cell(value: Cell | list[str]) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return join_list(value) if isinstance(value, list) else value


def _write_csv(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    return to_csv(route_rows(result, network, vpn))


def _write_json(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    return to_json(routes_document(result, network, vpn))


def _write_xlsx(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    hops: list[list[Cell]] = [["demand", "hop", "link", "leaves", "reaches", "cost", "length", "srlg"]]
    builds = any(network.link_by_id[k].to_be_built for route in result.routes for k in route.links)
    hops[0] += ["to_be_built"] * builds
    for number, route in enumerate(result.routes, start=1):
        for hop, link_id in enumerate(route.links):
            link = network.link_by_id[link_id]
            ends = route.nodes[hop : hop + 2]
            hops.append(
                [number, hop + 1, link_id, *ends, link.cost, link.length, join_list(link.risk_groups)]
            )
            hops[-1] += [_cell(link.to_be_built)] * builds
    document = result.to_dict()
    facts = {"network": network.name} | {
        key: _cell(value) for key, value in document.items() if not isinstance(value, list | dict)
    }
    facts |= {key: document[key]["sentence"] for key in ("risk_data", "closeness") if document.get(key)}
    sheets = {"Routes": route_rows(result, network, vpn), "Hops": hops}
    sheets["Summary"] = [("item", "value"), *facts.items()]
    if vpn is not None and result.routes:
        sheets["Link loads"] = load_rows(network, vpn, result.routes)
    return to_xlsx(sheets)


def _write_geojson(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"demand": line.number} | line.route.to_dict() | facts,
            "geometry": _geometry(route_course(line.route, network)),
        }
        for line, facts in _described(result, network, vpn)
    ]
    return to_json({"type": "FeatureCollection", "features": features})


def _geometry(course: list[Point]) -> dict[str, Any] | None:
    if not course:
        return None
    first, *more = parts = split_at_antimeridian(course)
    return (
        {"type": "MultiLineString", "coordinates": parts}
        if more
        else {"type": "LineString", "coordinates": first}
    )


def _write_kml(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    closeness = result.to_dict().get("closeness")
    return routes_kml(
        result.routes, network, vpn.name if vpn else "", closeness["sentence"] if closeness else ""
    )


def _write_kmz(result: Routed, network: Network, vpn: Vpn | None = None) -> bytes:
    return as_kmz(_write_kml(result, network, vpn))


ROUTE_EXPORTS: Mapping[str, Export[...]] = {
    "csv": Export("CSV", "csv", "text/csv", _write_csv),
    "json": Export("JSON", "json", "application/json", _write_json),
    "xlsx": Export("Excel", "xlsx", XLSX_MIME, _write_xlsx),
    "geojson": Export("GeoJSON", "geojson", "application/geo+json", _write_geojson),
    "kml": Export("KML", "kml", KML_MIME, _write_kml),
    "kmz": Export("KMZ", "kmz", KMZ_MIME, _write_kmz),
}
