import json
import random
from itertools import combinations

import networkx
import pytest

import mcdpp
from mcdpp import Demand, InputError, Vpn
from mcdpp.formats import NETWORK_EXPORTS, export_network, export_routes
from mcdpp.formats.writers.files import to_xlsx
from mcdpp.geo.lead_ins.fan_flow import Fan
from tests.formats.support import read
from tests.geo.support import drawn, place

NODES = {"W": (0, 0), "E": (6000, 0), "Z": (3000, -4000), "Tip": (3000, 900), "Root": (3000, 0)}
RING = drawn(NODES, [("W", "Root", 3), ("Root", "E", 3), ("E", "Z", 5), ("Z", "W", 5), ("Root", "Tip", 0.9)])
PLANT = tuple(round(axis, 6) for axis in place(3000, 1200))
PAIR = Vpn([Demand("Plant", "Z")] * 2)


def lead_ins(network):
    return [link for link in network.links if link.to_be_built]


@pytest.mark.parametrize("terms", [{}, {"disjoint": "node"}, {"disjoint": "node", "separation": 100}])
def test_a_site_gets_as_many_lead_ins_as_it_needs_and_they_are_diverse(terms):
    """Its nearest line is a spur, which can take only one."""
    network, vpn = mcdpp.join_sites(RING, PAIR, sites={"Plant": PLANT}, lead_in_cost=50, **terms)
    result, built = mcdpp.solve(network, vpn, **terms), lead_ins(network)
    assert result.status == "optimal" and result.closeness.is_separated
    assert {route.links[0] for route in result.routes} == {link.id for link in built} and len(built) == 2
    assert built[0].length == pytest.approx(0.3, abs=0.001) and built[0].cost == pytest.approx(15, abs=0.05)
    assert network.total_cost - sum(link.cost for link in built) == pytest.approx(RING.total_cost)


def test_lines_that_may_share_need_one_lead_in():
    network, _ = mcdpp.join_sites(RING, PAIR, sites={"Plant": PLANT}, at_most=2)
    assert len(lead_ins(network)) == 1 and "as the network's links do" in network.notes[-1]


def test_without_a_cost_of_a_km_little_is_dug():
    network, _ = mcdpp.join_sites(RING, Vpn([Demand("Shop", "Z")]), sites={"Shop": place(1000, -200)})
    assert [link.cost for link in lead_ins(network)] == [pytest.approx(0.2, abs=0.02)]


def test_nothing_is_dug_for_a_short_cut_through_a_site():
    vpn = Vpn([Demand("Shop", "Root"), Demand("W", "E")])
    network, _ = mcdpp.join_sites(RING, vpn, sites={"Shop": place(3000, -1500)}, lead_in_cost=0.1, at_most=2)
    assert [link.target for link in lead_ins(network)] == ["Root"]


def test_rules_follow_a_link_that_is_split():
    others = Demand("Root", "W", pinned=["L1"]), Demand("W", "Root", avoid_links=["L1"])
    vpn = Vpn([Demand("Shop", "W"), *others])
    network, vpn = mcdpp.join_sites(RING, vpn, sites={"Shop": place(1000, 200)}, lead_in_cost=99, at_most=3)
    assert (vpn.demands[1].pinned, vpn.demands[2].avoid_links) == (("L1.2", "L1.1"), ("L1.1", "L1.2"))
    assert mcdpp.solve(network, vpn, at_most=3).status == "optimal"


LON, LAT = PLANT
FILES = {
    "named.csv": f"source,target,source_lon,source_lat\nPlant,Z,{LON},{LAT}\nPlant,Z,,\n",
    "unnamed.csv": "A-end latitude;A-end longitude;to\n" + f"{LAT};{LON};Z\n".replace(".", ",") * 2,
    "copied.csv": "from,to\n" + f'"{LAT}, {LON}",Z\n' * 2,
    "wkt.csv": "from,to\n" + f"POINT ({LON} {LAT}),Z\n" * 2,
    "sheets.xlsx": to_xlsx(
        {
            "VPN": [["from", "to"], *[["Plant", "Z"]] * 2],
            "Sites": [["site", "lon", "lat"], ["Plant", *PLANT], ["X", 1, 2]],
        }
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_a_vpn_may_give_a_site_by_its_coordinates(name, tmp_path):
    (path := tmp_path / name).write_bytes(FILES[name] if name.endswith("xlsx") else FILES[name].encode())
    network, vpn = mcdpp.join_sites(RING, path)
    site = network.node_by_name[vpn.demands[0].source]
    assert (site.lon, site.lat) == PLANT and len(vpn.demands) == len(lead_ins(network)) == 2
    assert "X" not in network.node_by_name
    assert mcdpp.batch(RING, [path]).quotes[0].cost == mcdpp.solve(network, vpn).cost
    with pytest.raises(InputError, match=r"off the network.*join_sites"):
        mcdpp.read_vpn(path, RING)


def test_bad_sites_are_refused(tmp_path):
    (path := tmp_path / "vpn.csv").write_text(FILES["named.csv"].replace(",,", ",11,50"))
    for words, call in {
        "other coordinates": lambda: mcdpp.join_sites(RING, path),
        "longitude and a latitude": lambda: mcdpp.join_sites(RING, PAIR, sites={"Plant": (1, 99)}),
        "cost of a km": lambda: mcdpp.join_sites(RING, PAIR, sites={"Plant": PLANT}, lead_in_cost=-1),
        "no link in service has a place": lambda: mcdpp.join_sites(
            read("from,to\nY,Z\n"), PAIR, sites={"Plant": PLANT}
        ),
    }.items():
        with pytest.raises(InputError, match=words):
            call()


def test_lead_ins_are_marked_in_every_export():
    network, vpn = mcdpp.join_sites(RING, PAIR, sites={"Plant": PLANT})
    result, ids = mcdpp.solve(network, vpn), sorted(link.id for link in lead_ins(network))
    for kind in NETWORK_EXPORTS:
        assert sorted(k.id for k in lead_ins(read(export_network(network, kind), f"n.{kind}"))) == ids
    routes = json.loads(export_routes(result, network, "json"))["routes"]
    assert sorted(link for route in routes for link in route["to_be_built"]) == ids
    for kind in ("csv", "geojson", "kml"):
        assert b"to_be_built" in export_routes(result, network, kind)
    page = mcdpp.html_report(network, vpn, result)
    assert "Still to be built: links" in page and "stroke-dasharray" in page


@pytest.mark.parametrize("seed", range(20))
def test_the_fan_takes_as_many_starts_as_a_maximum_flow(seed):
    graph, dice = networkx.gnm_random_graph(12, 16, seed), random.Random(seed)
    starts = dice.sample(range(1, 12), 5)
    fan = Fan({node: list(graph[node]) for node in graph}, {0: 9})
    taken = [start for start in starts if fan.adds(start)]
    for chosen in (starts, taken, *combinations(taken, 1)):
        joined = networkx.Graph([*graph.edges, *(("site", start) for start in chosen)])
        joined.add_nodes_from((0, "site"))
        assert networkx.node_connectivity(joined, "site", 0) == min(len(taken), len(chosen))
