"""Sites off the network in a project: their lead-ins follow every edit."""

from dataclasses import replace
from functools import partial

import pytest

import mcdpp
from mcdpp import Demand, InputError, Vpn
from mcdpp.geo.lead_ins.removal import lead_ins_by_site
from mcdpp.model import Promise
from mcdpp.workspace.edits import network_edits, site_edits, vpn_edits
from mcdpp.workspace.project import new_project, with_promise
from mcdpp.workspace.storage.project_file import read_project, write_project
from tests.geo.support import place
from tests.maps.test_lead_ins import PAIR, PLANT, RING, lead_ins


def edited(project, *edits):
    for edit in edits:
        project = site_edits.following(project, edit(project))
    return project


def solved(project):
    promise = project.settings.promise
    return mcdpp.solve(project.network, project.vpn, promise.disjoint, separation=promise.separation)


add_line = partial(vpn_edits.add_demands, demands=[Demand("Plant", "Z")])


@pytest.fixture
def placed():
    return edited(new_project("Ring", RING), lambda p: site_edits.place_site(p, " Plant ", *PLANT, "50"))


def test_lead_ins_follow_the_lines_and_the_promise_and_match_those_of_the_api(placed):
    assert [link.cost for link in lead_ins(placed.network)] == [pytest.approx(15, abs=0.05)]
    project = edited(placed, add_line, add_line)
    for promise in (Promise(), Promise("node"), Promise("node", separation=300)):
        project = edited(project, partial(with_promise, promise=promise))
        terms = {"disjoint": promise.disjoint, "separation": promise.separation}
        fresh = mcdpp.join_sites(RING, PAIR, sites={"Plant": PLANT}, lead_in_cost=50, **terms)
        assert solved(project).cost == pytest.approx(mcdpp.solve(*fresh, **terms).cost, abs=0.01)
        assert len(project.network.nodes) == len(fresh[0].nodes) and len(lead_ins(project.network)) == 2
    assert read_project(write_project(project, {}), "saved")[0] == project and project.lead_in_cost == 50


def test_a_deleted_site_leaves_the_network_as_it_was(placed):
    project = edited(
        placed, add_line, add_line, partial(with_promise, promise=Promise("node", separation=300))
    )
    assert len(project.network.nodes) > len(RING.nodes) + 1
    project = project.with_vpn(Vpn())
    network = edited(project, partial(network_edits.delete_node, name="Plant")).network
    assert network.nodes == RING.nodes
    assert [(k.id, k.source, k.target, round(k.cost, 6)) for k in network.links] == [
        (k.id, k.source, k.target, k.cost) for k in RING.links
    ]


def test_a_typed_cost_a_pin_and_another_vpn_keep_their_lead_ins(placed):
    project = edited(placed, add_line, partial(network_edits.set_cost, link_id="Plant lead-in 1", cost=16))
    project = edited(project, lambda p: vpn_edits.pin_all(p, solved(p).routes), add_line)
    first, second = lead_ins(project.network)
    assert first.cost == 16 and second.target != first.target and solved(project).status == "optimal"
    project = edited(
        project, vpn_edits.unpin_all, partial(vpn_edits.add_vpn, vpn=Vpn([Demand("Plant", "W")]))
    )
    for vpn_id in project.vpns:
        assert solved(replace(project, vpn_id=vpn_id)).status == "optimal"


def test_lead_ins_follow_a_moved_site_and_the_cost_of_a_km(placed):
    x, y = place(1000, 200)
    project = edited(placed, partial(network_edits.move_node, name="Plant", x=x, y=y))
    (link,) = lead_ins(project.network)
    assert link.geometry[0] == (x, y) and link.cost == pytest.approx(10, abs=0.1)
    (link,) = lead_ins(edited(project, partial(site_edits.set_lead_in_cost, cost="1,5")).network)
    assert link.cost == pytest.approx(0.3, abs=0.01)


def test_a_site_whose_lead_in_is_built_is_a_node_like_any_other(placed):
    project = edited(placed, partial(network_edits.change_link, link_id="Plant lead-in 1", to_be_built=False))
    assert not lead_ins_by_site(project.network)
    assert edited(project, add_line, add_line).network == project.network


@pytest.mark.parametrize(
    ("name", "cost", "words"), [("Z", "", "Two nodes"), ("A", "-1", "from 0"), ("A", "x", "not a number")]
)
def test_a_bad_site_is_refused(name, cost, words):
    with pytest.raises(InputError, match=words):
        site_edits.place_site(new_project("Ring", RING), name, *PLANT, cost)
