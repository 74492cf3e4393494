import networkx
import numpy as np
import pytest

from mcdpp import InputError, Link, Network, Node

NETWORK = Network(
    [Node("A", 7.0, 50.0), Node("Hub (1)", x=1, y=2), Node("Hub (2)"), Node("Frankfurt (Oder)")],
    [Link("a", "A", "Hub (1)", 10, 3, ("duct",), ((7, 50), (8, 51)), True), Link("b", "A", "Hub (1)", 0)],
    "net",
)


@pytest.mark.parametrize("cost", [-1, float("nan"), float("inf"), "1", True, None])
def test_a_cost_is_a_finite_number_from_zero(cost):
    with pytest.raises(InputError, match="Link 'a' has the cost"):
        Link("a", "A", "B", cost)


def test_one_name_is_not_taken_for_a_list_of_risk_groups():
    with pytest.raises(InputError, match="as a list"):
        Link("a", "A", "B", 1, risk_groups="duct")


@pytest.mark.parametrize(
    ("nodes", "links", "words"),
    [
        ("AA", [], "Two nodes are named 'A'"),
        ("AB", [Link("a", "A", "B", 1)] * 2, "Two links have the id 'a'"),
        ("AB", [Link("a", "A", "b", 1)], "Did you mean 'B'"),
    ],
)
def test_a_network_is_valid_once_built(nodes, links, words):
    with pytest.raises(InputError, match=words):
        Network([Node(name) for name in nodes], links)


def test_require_node_offers_candidates_or_the_nearest_name():
    assert NETWORK.require_node("A").lon == 7
    with pytest.raises(InputError, match=r"ambiguous.*'Hub \(1\)', 'Hub \(2\)'"):
        NETWORK.require_node("Hub")
    with pytest.raises(InputError, match=r"Did you mean 'Frankfurt \(Oder\)'"):
        NETWORK.require_node("Frankfurt")


def test_a_network_survives_networkx():
    graph = NETWORK.to_networkx()
    assert graph["A"]["Hub (1)"]["a"]["cost"] == 10
    back = Network.from_networkx(graph)
    assert (back.name, back.nodes, back.links) == (NETWORK.name, NETWORK.nodes, NETWORK.links)


def test_any_graph_becomes_a_network_and_stays_unchanged():
    graph = networkx.DiGraph()
    graph.add_node(1, name="Köln", pos=np.array([0.5, 0.25]))
    graph.add_edges_from([(1, (2, 3)), ((2, 3), 1)], weight=np.int64(4), toll=9)
    network = Network.from_networkx(graph)
    assert network.links == (Link("L1", "1", "(2, 3)", 4),)
    assert network.nodes[0] == Node("1", x=0.5, y=0.25)
    assert Network.from_networkx(graph, cost="toll").total_cost == 9
    assert graph.edges[1, (2, 3)] == {"weight": 4, "toll": 9}
