"""Public files that cannot ship with the project. Each of their quirks also has a fixture in examples.py."""

import csv
from pathlib import Path

import pytest

from mcdpp import read_network

FOLDER = Path(__file__).parents[3] / "shared" / "real_files"
EXPECTED = FOLDER / "expected.csv"
ROWS = list(csv.DictReader(EXPECTED.read_text().splitlines())) if EXPECTED.exists() else []

pytestmark = pytest.mark.skipif(not ROWS, reason="the collection of public network files is not here")


@pytest.mark.parametrize("row", ROWS, ids=[row["file"] for row in ROWS])
def test_counts(row):
    network = read_network(FOLDER / row["file"])
    assert (len(network.nodes), len(network.links)) == (int(row["nodes"]), int(row["links"] or 0))
    dropped = [int(note.split()[1]) for note in network.notes if "self-loop" in note]
    assert sum(dropped) == int(row["self_loops_dropped"] or 0)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("topology_zoo/Interoute.gml", "topology_zoo/Interoute.graphml"),
        ("sndlib/germany50.txt", "sndlib/germany50.xml"),
        ("ofds/ofds_NOFBI_kenya.json", "ofds/ofds_NOFBI_Kenya_spans.geojson"),
    ],
)
def test_two_forms_of_one_network_agree(one, other):
    first, second = read_network(FOLDER / one), read_network(FOLDER / other)
    assert first.node_by_name.keys() == second.node_by_name.keys()
    assert first.total_cost == pytest.approx(second.total_cost, rel=1e-3)
