"""Diversity groups, bandwidth, latency, via nodes and the risk groups of nodes, in and out."""

import pytest

from mcdpp import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.formats import NETWORK_EXPORTS, VPN_EXPORTS, export_network, export_vpn
from mcdpp.formats.parsing.values.units import parse_bandwidth
from mcdpp.formats.vpns import read_vpn_file, vpn_assumptions
from mcdpp.wording import bandwidth_text
from tests.formats.support import file, read

NETWORK = Network(
    (Node("A"), Node("B", risk_groups=("PoP North", "x,y")), Node("C"), Node("Z")),
    (
        Link("ab", "A", "B", 1, capacity=10_000, latency=0.25, risk_groups=("Duct 1",)),
        Link("bz", "B", "Z", 1, capacity=0),
        Link("ac", "A", "C", 2),
        Link("cz", "C", "Z", 2, latency=3),
    ),
)
STUDY = """?SNDlib native format
NODES (\nA ( 1 2 )\nZ ( 3 4 )\n)
LINKS (\nL ( A Z ) 40 0 1 0 ( )\n)
DEMANDS (\nD ( A Z ) 1 25 UNLIMITED\n)
"""


def vpn_of(content, network=NETWORK, numbers=None, **options):
    return read_vpn_file(file(content, "vpn.csv"), network, vpn_assumptions(options), numbers)


@pytest.mark.parametrize(
    ("text", "mbit"),
    {
        **{"10G": 1e4, "100 Mbit/s": 100, "1 GbE": 1e3, "2,5 Gbps": 2500, "64k": 0.064, "50": 50},
        **{"10GE": 1e4, "2x10G": 2e4, "STM-1": 155.52, "1.6 Tb/s": 1.6e6, "1e3": 1e3, "1,000 Mbps": 1e3},
    }.items(),
)
def test_bandwidths_as_people_write_them(text, mbit):
    assert parse_bandwidth(text) == mbit == parse_bandwidth(bandwidth_text(mbit))


@pytest.mark.parametrize("text", ["", "fast", "-1G", "10 km", "10 MB/s", "1e99", "nan"])
def test_what_is_no_bandwidth(text):
    with pytest.raises(InputError, match="no bandwidth"):
        parse_bandwidth(text)


def test_units_in_cells_headings_and_columns_of_their_own():
    network = read("from,to,Capacity (Gbit/s),delay,delay unit\nA,B,10,250,µs\nB,C,100M,2 ms,\nC,D,-,,\n")
    assert [(k.capacity, k.latency) for k in network.links] == [(1e4, 0.25), (100, 2), (None, None)]


@pytest.mark.parametrize("kind", NETWORK_EXPORTS)
def test_a_network_reads_back(kind):
    back = read(export_network(NETWORK, kind))
    assert (set(back.nodes), back.links) == (set(NETWORK.nodes), NETWORK.links)


def test_a_network_comes_back_from_networkx():
    back = Network.from_networkx(NETWORK.to_networkx())
    assert (back.nodes, set(back.links)) == (NETWORK.nodes, set(NETWORK.links))


@pytest.mark.parametrize("kind", VPN_EXPORTS)
def test_a_vpn_reads_back(kind):
    demands = (
        Demand("A", "Z", name="Main, east", diversity_group=("a,b", "c"), via=("B",), bandwidth=1.234),
        Demand("A", "Z", diverse_from=("Main, east",), avoid_srlg=("Duct 1", "x,y"), max_latency=0.5),
    )
    assert vpn_of(export_vpn(Vpn(demands), kind)).demands == demands


@pytest.mark.parametrize("wrap", [lambda rows: rows, lambda rows: {"demands": rows}])
def test_other_spellings_in_a_json_list(wrap):
    row = {"from": "A", "to": "Z", "id": "one", "includeNodes": ["C"], "exclude_srlg": "duct 1", "bw": "1G"}
    wanted = Demand("A", "Z", name="one", via=("C",), avoid_srlg=("Duct 1",), bandwidth=1000)
    assert vpn_of(wrap([row])).demands == (wanted,)


@pytest.mark.parametrize(
    ("columns", "cells", "says"),
    [
        ("via,avoid_nodes", "B,B", "both go via"),
        ("name,diverse_from", "x,y", "no demand has that name"),
        ("bandwidth", "-5", "zero or more"),
        ("max_latency", "soon", "not a number"),
    ],
)
def test_a_contradiction_names_its_row(columns, cells, says):
    with pytest.raises(InputError, match=f"row 3: .*{says}"):
        vpn_of(f"source,target,{columns}\nA,Z\nA,Z,{cells}\n")


def test_picked_demands_stay_as_diverse_as_they_were():
    text = "name,source,target,diverse_from\na,A,Z,b\nb,A,Z,\nc,A,Z,\nd,A,Nowhere,\n"
    assert list(vpn_of(text, numbers=[2, 1]).diversity_groups.values()) == [(1, 2)]
    assert list(vpn_of(text, numbers=[1, 3]).diversity_groups.values()) == [(1,)]


@pytest.mark.parametrize(("traffic", "wanted"), [(None, (None, None)), ("bind", (40, 25))])
def test_a_traffic_study_binds_only_if_asked(traffic, wanted):
    network = read(STUDY, traffic=traffic)
    assert (network.links[0].capacity, vpn_of(STUDY, network, traffic=traffic).demands[0].bandwidth) == wanted
