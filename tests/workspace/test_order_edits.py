"""Diversity groups, names, via nodes and risk groups on nodes, as things change under them."""

from dataclasses import replace

import pytest

from mcdpp import Demand, InputError, Vpn
from mcdpp.model import Promise
from mcdpp.workspace.edits import diversity_edits, network_edits, risk_group_edits, vpn_edits
from mcdpp.workspace.edits.losses import LossError
from mcdpp.workspace.edits.row_edits import Row, set_demand_rows, set_link_rows
from mcdpp.workspace.edits.typed import typed_fields, typed_number
from mcdpp.workspace.edits.vpn_shapes import TEMPLATES, add_template
from mcdpp.workspace.overloads import Overload, overloads
from mcdpp.workspace.project import with_promise
from tests.workspace.examples import triangle

MAIN = Demand("A", "C", name="Main")
BACKUP = Demand("A", "B", name="Backup", diverse_from=("Main",))


def with_lines(*demands):
    project = triangle()
    return replace(project, vpns={"1": Vpn(demands, "Bank")})


def test_via_and_avoided_risk_groups_follow_new_names():
    project = risk_group_edits.set_groups_of_node(
        with_lines(Demand("A", "B", via=["C"], avoid_srlg=["duct"])), "A", "DUCT"
    )
    project = risk_group_edits.rename_group(network_edits.rename_node(project, "C", "Köln"), "duct", "Tunnel")
    assert project.vpn.demands == (Demand("A", "B", via=["Köln"], avoid_srlg=["Tunnel"]),)
    assert project.network.risk_group_nodes == {"Tunnel": ["A"]}


@pytest.mark.parametrize(
    ("demands", "edit", "lost"),
    [
        ([Demand("A", "B", via=["C"])], lambda p: network_edits.delete_node(p, "C"), ["go via 'C'"]),
        (
            [Demand("A", "B", avoid_srlg=["duct"])],
            lambda p: network_edits.delete_link(p, "ab"),
            ["avoid risk group 'duct'"],
        ),
        (
            [Demand("A", "B", avoid_srlg=["duct"])],
            lambda p: risk_group_edits.delete_risk_group(p, "duct"),
            ["avoid risk group 'duct'"],
        ),
        ([MAIN, BACKUP], lambda p: network_edits.delete_node(p, "C"), ["", "be diverse from 'Main'"]),
        ([MAIN, BACKUP], lambda p: vpn_edits.delete_demand(p, 0, "A", "C"), ["be diverse from 'Main'"]),
        (
            [MAIN, BACKUP],
            lambda p: vpn_edits.set_rules(p, 0, "A", "C", name=None),
            ["be diverse from 'Main'"],
        ),
    ],
)
def test_no_rule_of_an_order_vanishes_unasked(demands, edit, lost):
    with pytest.raises(LossError) as raised:
        edit(with_lines(*demands))
    assert [loss.rule.removeprefix("the rule to ") for loss in raised.value.lost] == lost
    assert not any(d.has_rules or d.diverse_from for d in raised.value.outcome.vpn.demands)


def test_a_line_renamed_in_the_table_keeps_its_partner_and_its_pin():
    main = replace(MAIN, pinned=("ca",))
    rows = [
        Row(
            {"source": "A", "target": "C", "name": "First", "bandwidth": "2,5G", "diversity_group": "North"},
            main,
        ),
        Row({"source": "A", "target": "B", "diversity_group": "north; South"}, BACKUP),
    ]
    first, second = set_demand_rows(with_lines(main, BACKUP), rows).vpn.demands
    assert (first.pinned, first.bandwidth) == (("ca",), 2500)
    assert (second.diverse_from, second.diversity_group) == (("First",), ("North", "South"))


def test_a_contradiction_in_the_table_names_its_row():
    rows = [Row({"source": "A", "target": "B", "bandwidth": bandwidth}) for bandwidth in ("1G", "-5")]
    with pytest.raises(InputError, match="Demand 2: '-5' is no bandwidth"):
        set_demand_rows(triangle(), rows)


def test_groups_are_filled_renamed_and_emptied_also_a_pair_by_name():
    project = with_lines(MAIN, BACKUP, Demand("B", "C"))
    project = diversity_edits.toggle_line(project, 3, "Main / Backup")
    project = diversity_edits.rename_diversity_group(project, "Main / Backup", "All")
    project = diversity_edits.set_diversity_group(project, [1, 3], "Two")
    assert project.vpn.diversity_groups == {"All": (1, 2, 3), "Two": (1, 3)}
    with pytest.raises(InputError, match="Another diversity group"):
        diversity_edits.rename_diversity_group(project, "Two", "All")
    assert diversity_edits.set_diversity_group(project, (), "All").vpn.diversity_groups == {"Two": (1, 3)}


def test_each_line_becomes_a_diverse_pair_once():
    project = diversity_edits.make_diverse_pairs(
        with_lines(replace(MAIN, pinned=("ca",)), *[Demand("A", "B")] * 2)
    )
    assert project.vpn.diversity_groups == {"Main": (1, 2), "A – B": (3, 4), "A – B (2)": (5, 6)}
    assert [(d.name, d.pinned) for d in project.vpn.demands[:2]] == [("Main", ("ca",)), ("Main backup", ())]
    assert diversity_edits.make_diverse_pairs(project) == project


def test_a_template_takes_no_diversity_from_the_lines_that_are_there():
    project, homed = with_lines(MAIN, Demand("A", "B")), TEMPLATES["Dual-homed hub"].demands("ABC")
    project = add_template(add_template(project, homed, ""), homed, "")
    project = add_template(project, TEMPLATES["Ring"].demands("ABC"), "Ring")
    assert project.vpn.diversity_groups == {
        "Earlier lines": (1, 2),
        "C": (3, 4),
        "C (2)": (5, 6),
        "Ring": (7, 8, 9),
    }


def test_a_site_is_overloaded_only_as_far_as_the_promise_says():
    network, line = triangle().network, Demand("A", "B")
    pairs = Vpn([replace(line, diversity_group=group) for group in "xxyyz"])
    assert overloads(network, pairs, Promise()) == []
    assert overloads(network, pairs, Promise(at_most=3)) == []
    assert overloads(network, pairs, Promise(at_most=2))[0] == Overload("A", 5, 2, at_most=2)
    triple = Vpn([replace(line, diversity_group="x")] * 3)
    assert overloads(network, triple, Promise())[0] == Overload("A", 3, 2, diversity_group="x")


def test_positions_count_where_latency_or_separation_is_measured_by_them():
    project = with_lines(Demand("A", "B", max_latency=3))
    assert network_edits.move_node(project, "B", 900, 0).problem() != project.problem()
    project = with_promise(triangle(), Promise(separation=50))
    assert network_edits.change_link(project, "ab", geometry=((1, 2),)).problem() != project.problem()


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12,5", 12.5),
        ("12,50", 12.5),
        ("12.5", 12.5),
        ("1.234", 1.234),
        ("1,250", 1250),
        ("1.234,5", 1234.5),
        ("0,125", 0.125),
    ],
)
def test_typed_numbers_take_either_decimal_mark(text, number):
    fields = ("cost", "length", "capacity", "latency", "max_length", "max_latency", "bandwidth")
    assert typed_number(text, "cost") == number
    assert typed_fields(dict.fromkeys(fields, text), triangle().network) == dict.fromkeys(fields, number)


def test_typed_risk_groups_read_as_in_files():
    network = triangle().network
    typed = typed_fields({"risk_groups": "DUCT; none, Bridge | bridge; -", "lon": "8,123"}, network)
    assert typed == {"risk_groups": ("duct", "Bridge"), "lon": 8.123}
    assert typed_fields({"risk_groups": "n/a"}, network) == {"risk_groups": ()}
    rows = [
        Row({"id": None, "source": "A", "target": "B", "cost": "1", "risk_groups": text})
        for text in ("Duct 7", "DUCT-7")
    ]
    assert set_link_rows(triangle(), rows).network.risk_groups == {"Duct 7": ["L1", "L2"]}
    with pytest.raises(InputError, match="whole number"):
        typed_fields({"max_hops": "12,5"}, network)
