"""Risk groups, rules and service, as the network changes under them."""

from dataclasses import replace

import pytest

from mcdpp import Demand, InputError
from mcdpp.workspace.edits import network_edits, risk_group_edits
from mcdpp.workspace.edits.losses import PIN, LossError
from mcdpp.workspace.edits.row_edits import Row, set_demand_rows, set_link_rows
from mcdpp.workspace.edits.vpn_edits import set_rules
from mcdpp.workspace.overloads import Overload, overloads
from mcdpp.workspace.project import Settings
from tests.workspace.examples import triangle


def ruled(**rules):
    return set_rules(triangle(), 0, "A", "B", **rules)


def with_first_link(project, **cells):
    rows = [
        Row({"id": link.id, "source": link.source, "target": link.target, "cost": link.cost}, link)
        for link in project.network.links
    ]
    return set_link_rows(project, [replace(rows[0], cells=rows[0].cells | cells), *rows[1:]])


def test_groups_are_filled_renamed_and_emptied():
    project = risk_group_edits.set_groups_of_link(triangle(), "bc", "duct; Old bridge")
    project = risk_group_edits.toggle_in_group(project, "ab", "duct")
    project = risk_group_edits.rename_group(project, "duct", "Tunnel")
    assert project.network.risk_groups == {"Tunnel": ["bc"], "Old bridge": ["bc"]}
    with pytest.raises(InputError, match="Another risk group"):
        risk_group_edits.rename_group(project, "Tunnel", "Old bridge")
    project = risk_group_edits.set_group(
        risk_group_edits.set_group(project, (), "Tunnel"), ("ab", "ca"), "Old bridge"
    )
    assert project.network.risk_groups == {"Old bridge": ["ab", "ca"]}


def test_rules_follow_a_renamed_node_and_link():
    project = network_edits.rename_node(ruled(avoid_nodes=["C"], pinned=["ab"]), "C", "Köln")
    demand = with_first_link(project, id="new").vpn.demands[0]
    assert (demand.avoid_nodes, demand.pinned) == (("Köln",), ("new",))


@pytest.mark.parametrize(
    ("rules", "edit", "lost"),
    [
        (
            {"avoid_links": ["bc"]},
            lambda p: network_edits.delete_link(p, "bc"),
            "the rule to avoid link 'bc'",
        ),
        ({"pinned": ["ab"]}, lambda p: network_edits.delete_link(p, "ab"), PIN),
        ({"pinned": ["ab"]}, lambda p: with_first_link(p, target="C"), PIN),
        (
            {"pinned": ["ab"]},
            lambda p: set_demand_rows(p, [Row({"source": "A", "target": "C"}, p.vpn.demands[0])]),
            PIN,
        ),
    ],
)
def test_no_rule_vanishes_unasked(rules, edit, lost):
    with pytest.raises(LossError) as raised:
        edit(ruled(**rules))
    assert [loss.rule for loss in raised.value.lost] == [lost]
    assert not raised.value.outcome.vpn.demands[0].has_rules


def test_a_rule_for_a_demand_that_has_changed_is_refused():
    with pytest.raises(InputError, match="has changed"):
        set_rules(triangle(), 0, "A", "C", max_hops=1)


def test_moving_a_node_outdates_a_result_that_limits_a_length():
    project = ruled(max_length=450)
    assert network_edits.move_node(project, "B", 500, 0).problem() != project.problem()


def test_links_out_of_service_do_not_count_for_a_site():
    project = network_edits.set_node_service(triangle(), "C", False)
    vpn = replace(project.vpn, demands=[Demand("A", "B")] * 2)
    assert overloads(project.network, vpn, project.settings.promise) == [
        Overload("A", 2, 1),
        Overload("B", 2, 1),
    ]


def test_settings_that_could_not_be_read_back_are_refused():
    with pytest.raises(InputError, match="Choose a method"):
        Settings(method=None)
