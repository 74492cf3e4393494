"""Operators' maps that cannot ship with the project. Each of their quirks also has a small test here."""

import csv

import pytest

import mcdpp
from mcdpp.geo.separate_parts import find_parts
from tests.formats.test_real_files import FOLDER

pytestmark = pytest.mark.skipif(not (FOLDER / "kml").exists(), reason="the public maps are not here")


def rows(name):
    return list(csv.DictReader((FOLDER / name).read_text().splitlines())) if (FOLDER / name).exists() else []


@pytest.mark.parametrize("row", rows("expected_maps.csv"), ids=lambda row: row["file"])
def test_counts(row):
    network = mcdpp.read_network(FOLDER / row["file"])
    assert (len(network.nodes), len(network.links)) == (int(row["nodes"]), int(row["links"]))
    assert sum(int(n.split()[1]) for n in network.notes if "self-loop" in n) == int(row["self_loops_dropped"])


@pytest.mark.parametrize("row", rows("separation.csv"), ids=lambda row: f"{row['source']}-{row['target']}")
def test_pairs_30_m_apart(row):
    network, vpn = (
        mcdpp.read_network(FOLDER / row["file"]),
        mcdpp.Vpn([mcdpp.Demand(row["source"], row["target"])] * 2),
    )
    result = mcdpp.solve(network, vpn, "node", separation=30)
    assert result.status == row["status"]
    assert result.cost == pytest.approx(float(row["km"]), rel=0.01) if row["km"] else result.explanation.pinch


@pytest.mark.parametrize(
    ("name", "km", "stored_twice", "joined"),
    [("MTN-Ghana-FOB-export.kml", 3515, 323, 0.84), ("OPENNET-FO-map.kml", 2007, 0, 0.9999)],
)
def test_drawings(name, km, stored_twice, joined):
    network = mcdpp.read_network(FOLDER / "kml" / name)
    assert mcdpp.read_network(FOLDER / "kml" / name, duplicates="keep").total_cost == pytest.approx(
        km, rel=0.01
    )
    assert network.total_cost == pytest.approx(km - stored_twice, rel=0.01)
    assert find_parts(network)[0].km >= joined * network.total_cost
