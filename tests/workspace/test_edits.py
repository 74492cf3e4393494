from dataclasses import replace

import pytest

from mcdpp import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.model import Promise
from mcdpp.workspace.edits import network_edits as edits
from mcdpp.workspace.edits import vpn_edits
from mcdpp.workspace.edits.losses import Loss, LossError
from mcdpp.workspace.edits.vpn_shapes import TEMPLATES
from mcdpp.workspace.layout import full_layout
from mcdpp.workspace.overloads import Overload, overloads
from mcdpp.workspace.project import Project, new_project
from tests.workspace.examples import DETOUR, triangle


def test_renaming_a_node_carries_over_to_links_and_every_vpn():
    project = edits.rename_node(triangle(), "A", " Köln ")
    assert project.network.links[0] == Link("ab", "Köln", "B", 1, risk_groups=("duct",))
    assert [vpn.sites for vpn in project.vpns.values()] == [("Köln", "B"), ("B", "C", "Köln")]


def test_two_nodes_can_swap_names():
    project = triangle()
    a, b, c = project.network.nodes
    swapped = edits.set_nodes(project, [replace(a, name="B"), replace(b, name="A"), c], {"A": "B", "B": "A"})
    assert swapped.vpn.demands == (Demand("B", "A"),)
    assert len(swapped.network.links) == 3


def test_a_node_that_takes_a_deleted_nodes_name_inherits_nothing():
    project = triangle()
    _, b, c = project.network.nodes
    with pytest.raises(LossError) as raised:
        edits.set_nodes(project, [b, replace(c, name="A")], {"C": "A"})
    assert [link.id for link in raised.value.outcome.network.links] == ["bc"]
    assert [vpn.demands for vpn in raised.value.outcome.vpns.values()] == [(), (Demand("B", "A"),)]


@pytest.mark.parametrize("name", ["B", " "])
def test_a_taken_or_empty_name_is_refused(name):
    with pytest.raises(InputError):
        edits.rename_node(triangle(), "A", name)


@pytest.mark.parametrize(
    "edit",
    [
        lambda project: edits.delete_node(project, "A"),
        lambda project: edits.replace_network(project, Network([Node("B"), Node("C")])),
    ],
)
def test_losing_a_site_names_the_demands_of_every_vpn(edit):
    with pytest.raises(LossError) as raised:
        edit(triangle())
    assert raised.value.lost == [Loss("Bank", Demand("A", "B")), Loss("Shop", Demand("C", "A"))]


def test_a_new_link_costs_its_length():
    assert edits.add_link(triangle(), "new", "A", "C").network.links[-1].cost == 500
    project = edits.add_node(Project("Map", on_map=True), "Equator", 0, 0)
    project = edits.add_link(edits.add_node(project, "Pole", 0, 90), "new", "Equator", "Pole")
    assert project.network.links[0].cost == 10_008


def test_only_what_the_solver_sees_outdates_a_result():
    project = triangle()
    assert edits.move_node(project, "A", 5, 5).problem() == project.problem()
    assert vpn_edits.rename_vpn(project, "Other").problem() == project.problem()
    assert edits.set_cost(project, "ab", 2).problem() != project.problem()
    assert vpn_edits.add_demands(project, [Demand("A", "B")]).problem() != project.problem()


@pytest.mark.parametrize("size", [1, 2, 12, 500])
def test_the_automatic_layout_is_stable_and_keeps_nodes_apart(size):
    links = [Link(str(i), str(i), str(i // 3), 10) for i in range(1, size - 1)]
    project = new_project("Tree and one lone node", Network([Node(str(i)) for i in range(size)], links))
    before = full_layout(project.network).positions
    assert len(set(before.values())) == size
    assert full_layout(project.network).positions == before
    assert full_layout(edits.add_node(project, "new", 1, 2).network).positions == before | {"new": (1, 2)}


def test_a_node_without_coordinates_is_drawn_near_its_neighbour_but_gets_none():
    nodes = [Node("a", 10, 50), Node("b", 20, 50), Node("c"), Node("lone")]
    project = new_project("Map", Network(nodes, [Link("1", "a", "c", 1)]))
    layout = full_layout(project.network)
    assert layout.on_map and layout.distance("a", "c") < layout.distance("b", "c")
    assert edits.move_node(project, "b", 21, 51).network.nodes[2:] == (Node("c"), Node("lone"))


@pytest.mark.parametrize(
    ("name", "pairs"),
    [
        ("Hub and spoke", "ab ac ad"),
        ("Dual-homed hub", "ac bc ad bd"),
        ("Ring", "ab bc cd da"),
        ("Full mesh", "ab ac ad bc bd cd"),
    ],
)
def test_templates(name, pairs):
    template = TEMPLATES[name]
    groups = (lambda pair: pair[1]) if name == "Dual-homed hub" else (lambda _: ())
    assert template.demands("abcd") == tuple(Demand(*p, diversity_group=groups(p)) for p in pairs.split())
    with pytest.raises(InputError, match="at least"):
        template.demands("a")


def test_vpns_get_distinct_names_and_one_always_remains():
    project = vpn_edits.add_vpn(triangle(), Vpn(name="Bank"))
    assert project.vpn.name == "Bank (2)"
    for _ in range(3):
        project = vpn_edits.delete_vpn(project)
    assert list(project.vpns.values()) == [Vpn(name="VPN 1")]


def test_figures():
    network = triangle().network
    assert overloads(network, Vpn([Demand("A", "B")] * 2 + [Demand("C", "A")]), Promise()) == [
        Overload("A", 3, 2)
    ]
    assert network.length_along(DETOUR.links) == 800
