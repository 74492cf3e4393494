import random
from itertools import pairwise

import networkx
import pytest

from tests.formats.examples import features
from tests.formats.support import names, noted, read, reading, refusal
from tests.geo.support import HOMES
from tests.maps.examples import drawing

TRUNK = [(0, 0), (4000, 0)]
ENDS = {"A": (0, 0), "Z": (4000, 0)}


def pairs(network):
    return sorted("-".join(sorted(end[0] for end in (k.source, k.target))) for k in network.links)


def ways(network, source="A", target="Z"):
    """The number of routes that share no link."""
    graph = networkx.Graph()
    graph.add_nodes_from(network.node_by_name)
    graph.add_edges_from((end, ("link", k.id)) for k in network.links for end in (k.source, k.target))
    return networkx.edge_connectivity(graph, source, target)


@pytest.mark.parametrize("home", HOMES)
@pytest.mark.parametrize("miss", [0, 60, -40])
def test_a_spur_makes_a_junction_if_it_ends_on_short_of_or_past_the_trunk(home, miss):
    trunk = TRUNK, {"id": "T", "cost": 100, "latency": 2, "srlg": "duct"}
    spur = [(1000, 2000), (1000, miss)], {"cost": 7}
    network = read(drawing(ENDS | {"S": (1000, 2000)}, trunk, spur, home=home))
    assert pairs(network) == ["A-J", "J-S", "J-Z"] and network.total_cost == pytest.approx(107)
    piece = network.link_by_id["T.1"]
    assert (piece.cost, piece.latency, piece.length) == pytest.approx((25, 0.5, 1), rel=0.01)
    assert piece.risk_groups == ("duct",)


def test_a_spur_meets_a_long_stretch_as_a_gis_draws_it():
    lines = [[10, 50], [12, 50]], [[11, 50], [11, 49]]
    network = read(features(*(({"type": "LineString", "coordinates": line}, {}) for line in lines)))
    assert len(network.links) == 3 and (network.nodes[1].lon, network.nodes[1].lat) == (11, 50)


def test_lines_that_cross_do_not_connect():
    assert len(read(drawing({}, TRUNK, [(2000, -900), (2000, 0), (2000, 900)])).links) == 2


def test_sites_on_and_beside_a_line_split_it():
    sites = {"A": (0, 0), "B": (1000, 0), "C": (1030, 80), "F": (3000, 300), "Z": (4000, 0)}
    assert pairs(read(drawing(sites, TRUNK))) == ["A-B", "B-C", "C-Z"]


def test_a_ring_in_one_line_keeps_both_ways():
    ring = [*TRUNK, (2000, 2000), (0, 20)]
    assert ways(read(drawing(ENDS, ring))) == 2
    assert read(drawing({}, ring)).total_cost == pytest.approx(9.64, rel=0.01)
    assert ways(read(drawing({"A": (1000, 0), "Z": (4000, 0)}, [(-2000, 0), *ring]))) == 2


@pytest.mark.parametrize(
    "lead_in",
    [
        [[(0, 70), (0, 0)]],
        [[(3, 68), (2, 4)]],
        [[(0, 70), (0, 40)], [(0, 40), (0, 0)]],
        [[(0, 70), (90, 70), (90, 0)]],
        [[(0, 70), (280, 70), (280, 0)]],
    ],
)
@pytest.mark.parametrize("has_node", [True, False])
def test_a_short_lead_in_is_never_swallowed(lead_in, has_node):
    west = [(0, 0), (-900, 0), (-900, -900), (4000, -900), (4000, 0)]
    ring = [TRUNK, west] if has_node else [[(4000, 0), *west]]
    assert ways(read(drawing({"A": (0, 70), "Z": (4000, 0)}, *lead_in, *ring))) == 1


def test_a_spur_does_not_tie_two_cables_in_one_street_together():
    other = [(0, 0), (500, -15), (3500, -15), (4000, 0)]
    assert pairs(read(drawing(ENDS, TRUNK, other, [(2000, 900), (2000, 0)]))) == ["A-J", "A-Z", "J-J", "J-Z"]


def test_parts_of_a_feature_join_only_where_they_touch():
    parts = [[[-180, -17], [-179.9, -17]], [[179.9, -17], [180, -17]], [[179, -17], [179.1, -17]]]
    network = read(features(({"type": "MultiLineString", "coordinates": parts}, {"cost": 30})))
    assert sorted(link.cost for link in network.links) == pytest.approx([10, 20])


def test_a_course_stored_twice_is_one_link_unless_more_than_its_id_differs():
    bent = [(0, 0), (2000, 500), (4000, 0)]
    copies = (
        (bent, {"id": 1, "OBJECTID": 1}),
        ([(4000, 0), (3000, 250.2), *bent[1::-1]], {"id": 2, "OBJECTID": 2}),
    )
    network = read(drawing(ENDS, *copies))
    assert len(network.links) == 1 and noted(network, "Folded 1 duplicate")
    for network in (
        read(drawing(ENDS, *copies), duplicates="keep"),
        read(drawing(ENDS, (bent, {"owner": "x"}), (bent[::-1], {"owner": "y"}))),
        read(
            drawing(
                ENDS, (bent, {"from": "A", "to": "Z", "cost": 1}), (bent, {"from": "Z", "to": "A", "cost": 2})
            )
        ),
    ):
        assert [link.risk_groups for link in network.links] == [("Same course 1",)] * 2


def test_the_two_halves_of_a_ring_are_not_two_directions():
    assert ways(read(drawing(ENDS, [(0, 0), (2000, 500), (4000, 0)], [(4000, 0), (2000, -500), (0, 0)]))) == 2


def test_named_ends_stand_whatever_is_drawn():
    network = read(drawing(ENDS | {"B": (2000, 0)}, (TRUNK, {"from": "A", "to": "Z"})))
    assert pairs(network) == ["A-Z"]


def test_gaps_are_listed_and_closed_only_on_request():
    sites = ENDS | {"S": (1000, 9000), "E": (1000, 3000), "P": (3000, -400), "R": (3700, 250)}
    content = drawing(sites, TRUNK, [(1000, 3000), (1000, 9000)], [(0, 0), (2000, 1500), (3700, 250)])
    found = reading(content)
    assert [len(part.links) for part in found.parts] == [2, 1, 0]
    gaps = [(gap.node, gap.kind, round(gap.metres, -1)) for gap in found.gaps]
    assert gaps == [("E", "part", 1800), ("R", "ring", 250), ("P", "site", 400)]
    assert noted(found.network, "Left 3 gaps") and ways(found.network) == 1
    closed = reading(content, close_gaps=["E", "R"])
    assert [gap.node for gap in closed.gaps] == ["P"] and ways(closed.network, "A", "S") == 1
    gap = closed.network.link_by_id["Gap at R"]
    assert (gap.geometry, gap.cost_is_estimate, gap.cost) == ((), True, pytest.approx(0.25, abs=0.002))
    assert [gap.node for gap in reading(content, close_gaps=500).gaps] == ["E"]
    assert "no gap starts at 'A'; gaps start at 'E'" in refusal(content, close_gaps="A")


def test_any_snap_distance_can_be_given():
    content = drawing({}, TRUNK, [(4150, 0), (9000, 0)])
    assert [len(names(read(content, snap=snap))) for snap in (0, "149", 151.5)] == [4, 4, 3]
    assert "snap distance is metres" in refusal(content, snap="far")


@pytest.mark.parametrize("seed", range(20))
def test_a_sloppy_drawing_of_a_street_grid_gives_that_grid(seed):
    """Lines run along several streets each, miss their ends by some metres, and come in any order."""
    dice, home = random.Random(seed), HOMES[seed % len(HOMES)]
    grid = networkx.grid_2d_graph(4, 4)
    grid.remove_edges_from(dice.sample(sorted(grid.edges), 5))
    left, lines = grid.copy(), []

    def near(node, metres):
        return tuple(1000 * axis + dice.uniform(-metres, metres) for axis in node)

    while left.edges:
        walk = list(dice.choice(sorted(left.edges)))
        left.remove_edge(*walk)
        while dice.random() < 0.7 and (onward := sorted(set(left[walk[-1]]) - set(walk))):
            walk.append(dice.choice(onward))
            left.remove_edge(*walk[-2:])
        lines.append([near(walk[0], 20), *(near(node, 5) for node in walk[1:-1]), near(walk[-1], 20)])
    network = read(drawing({str(node): near(node, 5) for node in grid}, *lines, home=home))
    assert sorted(sorted((k.source, k.target)) for k in network.links) == sorted(
        sorted(map(str, edge)) for edge in grid.edges
    )
    drawn = sum(abs(complex(*a) - complex(*b)) for line in lines for a, b in pairwise(line))
    assert network.total_cost == pytest.approx(drawn / 1000, rel=0.02)


def test_a_thicket_of_tiny_lines_loses_none():
    dice = random.Random(0)
    lines = [[(dice.uniform(0, 30), dice.uniform(0, 30)) for _ in range(2)] for _ in range(60)]
    assert not noted(read(drawing({}, *lines)), "self-loop")
