"""Whatever the names, places and figures, a reader gives back what was written."""

import json
import math
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from mcdpp import Demand, Link, Network, Node, Result, Route, Vpn
from mcdpp.formats import ROUTE_EXPORTS, VPN_EXPORTS, export_routes, export_vpn
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import read_vpn_file, vpn_assumptions
from mcdpp.formats.writers.files import to_csv, to_xlsx
from tests.formats.examples import features, line, point
from tests.formats.support import file, read
from tests.formats.test_writers import texts
from tests.geo.support import HOMES, place
from tests.maps.examples import kml, placemark, wkt, zipped

seeded = settings(max_examples=30, deadline=None, derandomize=True, database=None, phases=[Phase.generate])


def decimals(most):
    """Of no more digits than Excel keeps."""
    return st.integers(1, most).map(lambda thousandths: thousandths / 1000)


@st.composite
def rings(draw):
    """Sites some kilometres apart, anywhere on the globe, joined by lines that bend outwards."""
    home, count = draw(st.sampled_from(HOMES)), draw(st.integers(3, 5))
    names = draw(st.lists(texts, min_size=2 * count, max_size=2 * count, unique=True))

    def at(step, metres):
        turn = 2 * math.pi * step / count
        return tuple(
            round(float(v), 7) for v in place(metres * math.sin(turn), metres * math.cos(turn), home)
        )

    nodes = [Node(name, *at(step, 3000)) for step, name in enumerate(names[:count])]
    links = []
    for step, (a, b) in enumerate(pairwise([*nodes, nodes[0]])):
        course = (a.lon, a.lat), at(step + 0.5, draw(st.integers(3000, 6000))), (b.lon, b.lat)
        links.append(
            Link(names[count + step], a.name, b.name, draw(st.integers(0, 10**8)) / 100, geometry=course)
        )
    return Network(nodes, links)


def things(network):
    """Each with its name, its points and its cost."""
    yield from ((node.name, [(node.lon, node.lat)], None) for node in network.nodes)
    yield from ((link.id, list(link.geometry), link.cost) for link in network.links)


def as_kml(network):
    data = '<ExtendedData><Data name="cost"><value>{}</value></Data></ExtendedData>'
    return kml(
        *(placemark(escape(name), at, data.format(cost) * bool(at[1:])) for name, at, cost in things(network))
    )


def as_rows(network):
    return [("WKT", "name", "cost"), *((wkt(at), name, cost) for name, at, cost in things(network))]


def as_geojson(network):
    shapes = ((line(*at) if at[1:] else point(*at[0]), name, cost) for name, at, cost in things(network))
    named = (
        (shape, {"name": name} if cost is None else {"id": name, "cost": cost})
        for shape, name, cost in shapes
    )
    return json.dumps(features(*named))


def as_geopackage(network):
    raw = pytest.importorskip("pyogrio.raw")
    names, points, costs = zip(*things(network), strict=True)
    shapes = shapely.to_wkb(shapely.from_wkt(list(map(wkt, points))))
    with tempfile.TemporaryDirectory() as folder:
        path, columns = Path(folder, "net.gpkg"), [np.array(names, object), np.array(costs, float)]
        raw.write(str(path), shapes, columns, ["name", "cost"], geometry_type="Unknown", crs="EPSG:4326")
        return path.read_bytes()


MAPS = {
    "net.kml": as_kml,
    "net.kmz": lambda network: zipped({"doc.kml": as_kml(network)}),
    "net.csv": lambda network: to_csv(as_rows(network)),
    "net.xlsx": lambda network: to_xlsx({"Map": as_rows(network)}),
    "net.geojson": as_geojson,
    "net.gpkg": as_geopackage,
}


@pytest.mark.parametrize("name", MAPS)
@seeded
@given(network=rings())
def test_a_drawing_gives_its_network(name, network):
    back = read(MAPS[name](network), name)
    assert set(back.nodes) == set(network.nodes)
    assert {replace(link, length=None) for link in back.links} == set(network.links)


@st.composite
def orders(draw):
    network = draw(rings())
    nodes, links = list(network.node_by_name), list(network.link_by_id)
    group, demands = draw(texts), []
    for name in draw(st.lists(texts, min_size=1, max_size=3, unique=True)):
        source, target, *others = draw(st.permutations(nodes))
        passed = draw(st.integers(0, len(others)))
        rules = {
            "via": others[:passed],
            "avoid_nodes": others[passed:],
            "avoid_links": draw(st.lists(st.sampled_from(links), max_size=2, unique=True)),
            "bandwidth": draw(st.none() | decimals(10**12)),
            "max_latency": draw(st.none() | decimals(10**7)),
            "diversity_group": draw(st.sampled_from([(), (group,)])),
        }
        demands.append(Demand(source, target, name=name, **rules))
    return network, Vpn(demands)


@pytest.mark.parametrize("kind", VPN_EXPORTS)
@seeded
@given(order=orders())
def test_an_order_reads_back(kind, order):
    network, vpn = order
    back = read_vpn_file(file(export_vpn(vpn, kind), f"vpn.{kind}"), network, vpn_assumptions({}))
    assert back.demands == vpn.demands


@pytest.mark.parametrize("kind", ROUTE_EXPORTS)
@seeded
@given(network=rings(), name=texts, hops=st.integers(1, 2))
def test_routes_on_a_map_read_back(kind, network, name, hops):
    nodes, links = tuple(network.node_by_name)[: hops + 1], network.links[:hops]
    cost = math.fsum(link.cost for link in links)
    route = Route(nodes[0], nodes[-1], nodes, tuple(link.id for link in links), cost, name=name)
    written = export_routes(Result("optimal", cost, cost, 0, "", (route,)), network, kind)
    assert read_routes_file(file(written, f"routes.{kind}"), network, Assumptions()) == (route,)
