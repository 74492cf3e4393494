import pytest

import mcdpp
from mcdpp.check import routing_faults
from mcdpp.model import Promise
from mcdpp.paths import app_root
from mcdpp.report.picture import PALETTE
from mcdpp.samples import list_samples
from mcdpp.ui.canvas.thumbnail import thumbnail_svg

SAMPLES = {sample.key: sample for sample in list_samples()}


@pytest.mark.parametrize("key", sorted(SAMPLES.keys() - {"ireland", "long"}))
def test_a_sample_is_solved_in_its_mode(key):
    assert mcdpp.solve(*SAMPLES[key].load(), SAMPLES[key].disjoint).status == "optimal"


@pytest.mark.parametrize("key", sorted(SAMPLES))
def test_a_thumbnail_shows_routes_that_are_valid(key):
    network, vpn = SAMPLES[key].load()
    routes = SAMPLES[key].routes(network)
    faults = routing_faults(network, vpn, routes, Promise(SAMPLES[key].disjoint))
    assert len(faults) == (key == "ireland")
    picture = thumbnail_svg(network, vpn, routes)
    assert sum(colour in picture for colour in PALETTE) >= 2


def test_the_first_sample_has_a_routing_only_thanks_to_its_diversity_groups():
    network, vpn = list_samples()[0].load()
    assert list(map(len, vpn.diversity_groups.values())) == [2] * 8
    all_diverse = mcdpp.Vpn([mcdpp.Demand(demand.source, demand.target) for demand in vpn.demands])
    assert mcdpp.solve(network, all_diverse, "node").status == "infeasible"


def test_the_town_shows_how_the_modes_differ():
    edge, node = (mcdpp.solve(*SAMPLES["town"].load(), mode) for mode in ("edge", "node"))
    assert all("Market" in route.nodes for route in edge.routes)
    assert node.status == "optimal" and node.cost > edge.cost


def test_ireland_has_no_routing_until_one_line_is_dropped():
    network, vpn = SAMPLES["ireland"].load()
    assert mcdpp.solve(network, vpn).status == "infeasible"
    assert mcdpp.solve(network, mcdpp.Vpn(vpn.demands[1:])).status == "optimal"


def test_every_file_belongs_to_a_sample_with_a_credit():
    listed = {name for s in SAMPLES.values() for name in (s.network_file, s.vpn_file, s.routes_file)}
    assert {path.name for path in (app_root() / "sample_networks").iterdir()} == listed | {"index.toml"}
    assert all(sample.credit and sample.load()[1].demands for sample in SAMPLES.values())


def test_the_street_shows_disjoint_lines_side_by_side_and_the_cure():
    plain, apart = (mcdpp.solve(*SAMPLES["street"].load(), "node", separation=m) for m in (None, 30))
    assert round(plain.closeness.closest.metres) == 12 and plain.closeness.together_km > 1.5
    assert apart.closeness.is_separated and apart.cost > plain.cost
