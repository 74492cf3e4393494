import networkx
import pytest

from mcdpp.formats.networks import read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from tests.formats import examples
from tests.formats.examples import features, line, point
from tests.formats.support import file, links, names, noted, read, reading, refusal

DEGREE_KM = 111.195


def demands(found):
    return [(demand.source, demand.target, demand.traffic) for demand in found.demands["Demands"]]


@pytest.mark.parametrize("name", examples.ALL)
def test_the_content_tells_the_format(name):
    assert read(examples.ALL[name], "misnamed.csv").links == read(examples.ALL[name], name).links


def test_gml_as_the_topology_zoo_writes_it():
    network = read(examples.GML)
    assert network.name == "Zoo"
    assert names(network) == ["Oslo", "None (1)", "Tromsø [north]", "None (3)", "4"]
    assert [link.id for link in network.links] == ["e0", "L2", "L3", "L4", "L5"]
    assert [link.cost for link in network.links[2:]] == pytest.approx(
        [2 * DEGREE_KM, 2 * DEGREE_KM, 0], abs=0.01
    )
    assert [link.cost_is_estimate for link in network.links] == [True, True, False, False, False]
    assert network.node_by_name["None (1)"].lat == pytest.approx(61, abs=0.5)
    for words in ("1 self-loop", "repeated labels", "2 separate components", "estimates", "1 parallel link"):
        assert noted(network, words)


def test_gml_as_networkx_writes_it():
    graph = networkx.MultiGraph()
    graph.add_node('Köln & "Bonn"', graphics={"x": 300.0, "y": 400.0})
    graph.add_edge('Köln & "Bonn"', "Ulm", cost=1.5e-7, srlg=["G1"])
    graph.add_edge("Ulm", 'Köln & "Bonn"', cost=2, srlg=["G1", "G2"])
    network = read("\n".join(networkx.generate_gml(graph)))
    assert (network.nodes[0].name, network.nodes[0].x) == ('Köln & "Bonn"', 300)
    assert [(link.cost, link.risk_groups) for link in network.links] == [(1.5e-7, ("G1",)), (2, ("G1", "G2"))]


def test_graphml_with_defaults_and_networkx_edge_numbers():
    network = read(examples.GRAPHML)
    assert links(network) == [("Köln", "Bonn", 2.5), ("Bonn", "Mainz", 4)]
    assert [link.id for link in network.links] == ["L1", "L2"]


def test_graphml_from_yed():
    def node(key, label, y):
        shape = f'<y:Geometry x="500" y="{y}"/><y:NodeLabel>{label}</y:NodeLabel>'
        return f'<node id="{key}"><data key="g"><y:ShapeNode>{shape}</y:ShapeNode></data></node>'

    body = node("n0", "Top", 0) + node("n1", "Bottom", 300) + '<edge source="n0" target="n1"/>'
    network = read(f'<graphml xmlns:y="yed"><graph edgedefault="directed">{body}</graph></graphml>')
    assert [(node.name, node.y) for node in network.nodes] == [("Top", 0), ("Bottom", -300)]
    assert noted(network, "one-way")


def test_topohub():
    found = reading(examples.TOPOHUB)
    assert links(found.network) == [("Brean", "Hangö", 144.5)]
    assert (found.network.nodes[0].lon, found.network.nodes[0].lat) == (-3.01, 51.29)
    assert demands(found) == [("Brean", "Hangö", 3.5)]
    assert names(read(examples.TOPOHUB, names="id")) == ["7", "9"]
    assert read(examples.TOPOHUB, coordinates="plane").nodes[0].x == -3.01


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B", "weight": 3}]},
        {"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 0, "target": 1, "cost": "3"}]},
        {"nodes": ["A", "B"], "edges": [{"from": "A", "to": "B", "price": 3}]},
        {
            "nodes": [{"id": "A", "name": "Aalen"}, {"id": "B"}],
            "edges": [{"source": "A", "target": "B", "km": 3}],
        },
        [{"source": "A", "target": "B", "cost": 3}],
    ],
)
def test_dialects_of_node_link_json(document):
    assert links(read(document)) == [("A", "B", 3)]


def test_sndlib_takes_the_first_cost_that_every_link_has():
    found = reading(examples.SNDLIB)
    assert links(found.network) == [("A", "B", 156), ("B", "C", 280)]
    assert noted(found.network, "'module cost'") and noted(found.network, "the higher counts")
    assert found.network.nodes[2].lon == 16.1
    assert demands(found) == [("A", "B", 195), ("A", "C", 158)]
    assert read(examples.SNDLIB, cost="setup cost").total_cost == 9


def test_sndlib_without_any_cost_falls_back_on_distance():
    network = read(examples.SNDLIB.replace("( 155.00 272.00 )", "( )"))
    assert noted(network, "great-circle")


def test_sndlib_xml():
    found = reading(examples.SNDLIB_XML)
    assert links(found.network) == [("Köln", "Bonn", 156)]
    assert (found.network.nodes[0].x, found.network.nodes[0].lon) == (18.5, None)
    assert demands(found) == [("Bonn", "Köln", 2)]


def test_gnpy_sums_chains_and_pairs_directions():
    network = read(examples.GNPY)
    assert links(network) == [("Brest", "B", 80)]
    assert network.nodes[0].lat == 48


def test_net2plan_with_layers_and_risk_groups():
    found = reading(examples.NET2PLAN)
    assert links(found.network) == [("Madrid", "Barcelona", 505)]
    assert found.network.links[0].risk_groups == ("SRG458", "SRG459")
    assert demands(found) == [("Madrid", "Barcelona", 100)]
    assert read(examples.NET2PLAN, layer="IP").total_cost == 1


def test_net2plan_without_ids():
    found = reading(examples.NET2PLAN_OLDEST)
    assert links(found.network) == [("n0", "n1", 162.5)]
    assert found.network.links[0].risk_groups == ("SRG0",)
    assert demands(found) == [("n1", "n0", 3)]


def test_net2plan_with_link_ids_that_repeat_in_each_layer():
    text = examples.NET2PLAN.replace('id="11"', 'id="9"').replace(
        'nodes="" links="9"/>', '><link layerId="3" linkId="9"/></srg>'
    )
    assert read(text).links[0].risk_groups == ("SRG459",)
    assert read(text, layer="IP").links[0].risk_groups == ("SRG458",)


@pytest.mark.parametrize("document", [examples.OFDS, examples.OFDS_SPANS])
def test_ofds_spans_cost_their_course_and_run_from_source_to_target(document):
    (link,) = read(document).links
    assert (link.id, link.source, link.target) == ("s", "West", "East")
    assert link.cost == link.length == pytest.approx(2 * DEGREE_KM, abs=0.01)
    assert link.geometry == ((0, 0), (1, 0), (1, 1))


def test_lines_without_named_ends_join_what_they_touch():
    points = features((point(0, 0), {"name": "Depot"}))
    lines = features((line([0.0005, 0], [1, 0]), {}), (line([1, 0.0005], [1, 1]), None))
    network = read(lines, nodes=points)
    assert [ends[:2] for ends in links(network)] == [("Depot", "Junction 1"), ("Junction 1", "Junction 2")]
    assert len(read(lines, nodes=points, snap="10").nodes) == 5


def test_the_parts_of_a_line_are_put_end_to_end():
    parts = {"type": "MultiLineString", "coordinates": [[[1, 0], [0, 0]], [[2, 0], [1, 0]]]}
    assert read(features((parts, {"from": "A", "to": "B"}))).total_cost == pytest.approx(
        2 * DEGREE_KM, abs=0.01
    )


def test_a_line_cannot_end_at_a_name_that_two_points_bear():
    points = [(point(at, 0), {"name": name}) for at, name in enumerate("AAB")]
    assert names(read(features(*points, (line([0, 0], [2, 0]), {})))) == [
        "A (feature 1)",
        "A (feature 2)",
        "B",
    ]
    assert "2 points are called 'A'" in refusal(
        features(*points, (line([0, 0], [2, 0]), {"from": "A", "to": "B"}))
    )


@pytest.mark.parametrize("name", examples.ALL)
def test_every_choice_on_offer_is_worded_and_can_be_taken(name):
    assumptions = Assumptions()
    network = read_network_files([file(examples.ALL[name], name)], assumptions).network
    for option, choice in assumptions.choices.items():
        assert all(isinstance(wording, str) for wording in choice.answers.values())
        assert read(examples.ALL[name], name, **{option: choice.chosen}).links == network.links


def test_spans_alone_give_their_nodes_a_place():
    spans = [{"start": "w", "end": {"id": "e", "name": "East"}, "route": line([0, 0], [1, 2])}]
    nodes = read({"networks": [{"spans": spans}]}).nodes
    assert {node.name: (node.lon, node.lat) for node in nodes} == {"w": (0, 0), "East": (1, 2)}
