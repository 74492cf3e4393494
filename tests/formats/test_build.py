import pytest

from tests.formats.support import links, names, noted, read

NODES = "name,lon,lat\nA,0,0\nB,1,0\nC,,\n"


@pytest.mark.parametrize(
    ("text", "nodes", "cost", "note"),
    [
        ("from,to,length,cost\nA,B,5,9\n", NODES, 9, "Costs come from 'cost'"),
        ("from,to,length\nA,B,5\n", NODES, 5, "its length"),
        ("from,to,length (m)\nA,B,5000\n", None, 5, "converted to km"),
        ("from,to\nA,B\n", NODES, 111.195, "great-circle"),
        ("from,to,capacity\nA,B,40\n", None, 1, "numbers in 'capacity'"),
        ("from,to,cost per km,cost centre\nA,B,40,4711\n", None, 1, "costs 1"),
    ],
)
def test_the_cost_is_the_cost_else_the_length_else_the_distance_else_one(text, nodes, cost, note):
    network = read(text, nodes=nodes)
    assert network.total_cost == cost
    assert noted(network, note)


@pytest.mark.parametrize(("choice", "cost"), [("length", 5), ("great-circle", 111.195), ("hops", 1)])
def test_the_cost_can_be_chosen(choice, cost):
    (link,) = read("from,to,length,cost\nA,B,5,9\n", nodes=NODES, cost=choice).links
    assert (link.cost, link.length) == (cost, 5)


def test_a_missing_length_is_estimated_from_the_map():
    network = read("from,to,km\nA,B,\nB,C,40\n", nodes=NODES)
    assert [(link.cost, link.cost_is_estimate) for link in network.links] == [(111.195, True), (40, False)]


def test_a_node_is_placed_between_its_neighbours_across_the_date_line():
    network = read("from,to\nA,C\nC,B\n", nodes="name,lon,lat\nA,179,0\nB,-179,0\nC,,\n")
    assert abs(network.node_by_name["C"].lon) == pytest.approx(180, abs=0.5)
    assert all(link.cost_is_estimate and link.cost < 200 for link in network.links)


BOTH_WAYS = "from,to,cost,srlg\nA,B,1,G1\nB,C,2,\nB,A,1,G2\nC,B,3,\n"


def test_links_listed_once_per_direction_are_folded():
    network = read(BOTH_WAYS)
    assert links(network) == [("A", "B", 1), ("B", "C", 3)]
    assert network.links[0].risk_groups == ("G1", "G2")
    assert noted(network, "folded 2 pairs")
    assert len(read(BOTH_WAYS, directions="keep").links) == 4


def test_true_parallel_links_survive_folding():
    assert links(read(BOTH_WAYS + "A,B,10,\nB,A,10,\n"))[2] == ("A", "B", 10)


@pytest.mark.parametrize("rows", ["A,B,1\nA,B,1\n", "A,B,10\nB,A,1\n", "A,B,1\nA,B,2\nB,C,1\n"])
def test_parallel_links_are_kept(rows):
    network = read("from,to,cost\n" + rows)
    assert len(network.links) == rows.count("\n")
    assert noted(network, "1 parallel link")


def test_a_declared_undirected_multigraph_is_taken_at_its_word():
    edges = [{"source": "A", "target": "B"}, {"source": "B", "target": "A"}]
    assert len(read({"directed": False, "multigraph": True, "edges": edges}).links) == 2
    assert len(read({"directed": True, "multigraph": True, "edges": edges}).links) == 1


def test_ids_are_kept_made_up_or_told_apart():
    network = read("id,from,to\nL2,A,B\n,B,C\nx,C,D\nx,D,A\n")
    assert [link.id for link in network.links] == ["L2", "L2a", "x (1)", "x (2)"]


def test_names_that_differ_by_a_slip_are_reported_and_can_be_merged():
    text = "from,to\nKöln,Bonn\nBONN.,Ulm\nUlm,Köln\nBonn,R1-1\nBonn,R11\n"
    assert noted(read(text), "'Bonn', 'BONN.' differ only in case")
    assert names(read(text, similar_names="merge")) == ["Köln", "Bonn", "Ulm", "R1-1", "R11"]


def test_a_renamed_node_takes_no_name_that_is_in_use():
    nodes = [{"id": 1, "name": "A"}, {"id": 2, "name": "A"}, {"id": 3, "name": "A (1)"}]
    assert len(set(names(read({"nodes": nodes, "edges": []})))) == 3
