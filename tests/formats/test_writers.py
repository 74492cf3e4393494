import csv
import io
import json
import zipfile
from itertools import pairwise

import networkx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mcdpp import InputError, Link, Network, Node, Result, Route
from mcdpp.formats import NETWORK_EXPORTS, TEMPLATES, export_network, export_routes
from mcdpp.formats.build.risk_groups import risk_key
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.values.cells import as_text, split_groups, split_list
from mcdpp.formats.readers.detect import read_content
from mcdpp.formats.tables.table import is_broken
from tests.formats import examples
from tests.formats.support import file, read, read_pairs

AWKWARD = [
    *("</script><b>x</b>", "**x**", "=1+1", "'=1", "-7", "@a", "../x", "Köln", "007", "7", "NA"),
    *("a;b", 'a,"b', "# a", "[1]", "source", "Total", "G1 G2", "1,5"),
]
# Hypothesis also draws the constants of our source, among them '#REF!', which a table is right to refuse.
names_in_tables = (
    st.text(min_size=1, max_size=6).map(as_text).filter(lambda text: text and not is_broken(text))
)
texts = st.sampled_from(AWKWARD) | names_in_tables
amounts = st.floats(0, 1e15) | st.sampled_from([0, 1.2, 1.234, 1200])
points = st.tuples(st.floats(-180, 180), st.floats(-90, 90))
planar = st.tuples(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
nowhere = st.just((None, None))


@st.composite
def networks(draw):
    names = draw(st.lists(texts, min_size=2, max_size=5, unique=True))
    nodes = [Node(name, *draw(points | nowhere), *draw(planar | nowhere)) for name in names]
    # Reading takes the spellings of one risk group for one, and a dash for none.
    risks = draw(st.lists(texts.filter(lambda text: split_groups([text])), max_size=4, unique_by=risk_key))
    links = []
    for link_id in draw(st.lists(texts, max_size=6, unique=True)):
        ends = draw(st.permutations(nodes))[:2]
        course = [draw(points) if node.lon is None else (node.lon, node.lat) for node in ends]
        geometry = draw(st.sampled_from([(), (course[0], draw(points), course[1])]))
        groups = tuple(draw(st.lists(st.sampled_from(risks), max_size=2))) if risks else ()
        figures = draw(amounts), draw(st.none() | amounts)
        links.append(
            Link(link_id, ends[0].name, ends[1].name, *figures, groups, geometry, draw(st.booleans()))
        )
    return Network(nodes, links, "net")


@pytest.mark.parametrize("kind", NETWORK_EXPORTS)
@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(network=networks())
@example(network=Network([Node("A"), Node("B")], [Link("1", "A", "B", 1), Link("2", "B", "A", 1)], "net"))
@example(network=Network([Node("[1]"), Node("Total")], [], "net"))
def test_a_written_network_reads_back_the_same(kind, network):
    back = read(export_network(network, kind), f"net.{kind}")
    assert (back.name, back.links) == (network.name, network.links)
    assert back.node_by_name == network.node_by_name


def test_networkx_reads_what_is_written():
    network = read(examples.CSV + "L4,Köln,Bonn,3,\n")
    for graph in (
        networkx.read_graphml(io.BytesIO(export_network(network, "graphml"))),
        networkx.node_link_graph(json.loads(export_network(network, "json")), edges="edges"),
    ):
        assert (graph.number_of_edges(), graph.size("cost")) == (4, network.total_cost)


CHAIN = Network(
    [Node(name) for name in AWKWARD],
    [Link(name, name, after, 1.5) for name, after in pairwise(AWKWARD)],
    "=name",
)
ROUTES = (
    Route("=1+1", "1,5", tuple(AWKWARD[2:]), tuple(AWKWARD[2:-1]), 24),
    Route("=1+1", "**x**", ("=1+1", "**x**"), ("**x**",), 1.5),
)
RESULT = Result("optimal", 25.5, 25.5, 0.1, "Proved.", ROUTES)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_written_routes_read_back(kind):
    data = export_routes(RESULT, CHAIN, kind)
    header, *rows = (cells for _, cells in read_content(file(data), Assumptions())[0].rows)
    for row, route in zip(rows, ROUTES, strict=True):
        cells = dict(zip(header, row, strict=True))
        assert (tuple(split_list(cells["nodes"])), tuple(split_list(cells["links"]))) == (
            route.nodes,
            route.links,
        )
    assert read_pairs(data, CHAIN) == [(route.source, route.target) for route in ROUTES]


def test_no_text_becomes_a_formula():
    for data in (export_routes(RESULT, CHAIN, "csv"), export_network(CHAIN, "csv")):
        cells = [cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row]
        assert "'=1+1" in cells
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    with zipfile.ZipFile(io.BytesIO(export_routes(RESULT, CHAIN, "xlsx"))) as archive:
        assert b"=1+1" in archive.read("xl/sharedStrings.xml")
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_geojson_routes_follow_the_links_in_the_direction_of_travel():
    result = Result("optimal", 1, 1, 0, "", (Route("East", "West", ("East", "West"), ("s",), 1),))
    (feature,) = json.loads(export_routes(result, read(examples.OFDS), "geojson"))["features"]
    assert feature["geometry"]["coordinates"] == [[1, 1], [1, 1], [1, 0], [0, 0], [0, 0]]
    assert feature["properties"]["links"] == ["s"]
    assert json.loads(export_routes(RESULT, CHAIN, "geojson"))["features"][0]["geometry"] is None


def test_an_unknown_kind_lists_the_known():
    with pytest.raises(InputError, match="'csv', 'graphml', 'json'"):
        export_network(CHAIN, "pdf")


def test_the_csv_templates_hold_what_the_workbook_holds():
    written = {stem: template.write() for stem, template in TEMPLATES.items()}
    network, whole = read(written["links"], nodes=written["nodes"]), read(written["network-and-vpn"])
    assert (network.nodes, network.links) == (whole.nodes, whole.links)
    assert read_pairs(written["vpn"], network) == read_pairs(written["network-and-vpn"], network)
