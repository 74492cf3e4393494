import pytest

import mcdpp
from mcdpp.paths import app_root
from mcdpp.samples import list_samples

SAMPLES = {sample.key: sample for sample in list_samples()}


@pytest.mark.parametrize("key", sorted(SAMPLES.keys() - {"ireland", "long"}))
def test_a_sample_is_solved_in_its_mode(key):
    assert mcdpp.solve(*SAMPLES[key].load(), SAMPLES[key].disjoint).status == "optimal"


def test_the_town_shows_how_the_modes_differ():
    edge, node = (mcdpp.solve(*SAMPLES["town"].load(), mode) for mode in ("edge", "node"))
    assert all("Market" in route.nodes for route in edge.routes)
    assert node.status == "optimal" and node.cost > edge.cost


def test_ireland_has_no_routing_until_one_line_is_dropped():
    network, vpn = SAMPLES["ireland"].load()
    assert mcdpp.solve(network, vpn).status == "infeasible"
    assert mcdpp.solve(network, mcdpp.Vpn(vpn.demands[1:])).status == "optimal"


def test_every_file_belongs_to_a_sample_with_a_credit():
    listed = {name for sample in SAMPLES.values() for name in (sample.network_file, sample.vpn_file)}
    assert {path.name for path in (app_root() / "sample_networks").iterdir()} == listed | {"index.toml"}
    assert all(sample.credit and sample.load()[1].demands for sample in SAMPLES.values())
