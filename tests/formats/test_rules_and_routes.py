from dataclasses import replace

import pytest

import mcdpp
from mcdpp import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.formats import NETWORK_EXPORTS, VPN_EXPORTS, export_network, export_routes, export_vpn
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import read_vpn_file
from tests.oracle import network_of, vpn_of

AWKWARD = ["=1+1", "Köln; Süd", "a > b", "Old Mill, East", "</script>", "007"]
CHAIN = Network(
    [Node(name) for name in AWKWARD],
    [Link(f"-{a}", a, b, 1, 2) for a, b in zip(AWKWARD, AWKWARD[1:] + AWKWARD[:1], strict=True)],
)
TOWN = network_of(("A", "Old Mill", 1), ("Old Mill", "C", 2), ("C", "D", 3), ("D", "A", 4))


@pytest.fixture
def save(tmp_path):
    def save(content, name="file.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("kind", NETWORK_EXPORTS)
def test_what_is_out_of_service_reads_back(save, kind):
    network = replace(TOWN, nodes=(*TOWN.nodes, Node("Lone"))).out_of_service(["L2"], ["D", "Lone"])
    again = mcdpp.read_network(save(export_network(network, kind), f"net.{kind}"))
    assert (set(again.nodes), again.links) == (set(network.nodes), network.links)
    assert any("Out of service" in note for note in again.notes)
    assert Network.from_networkx(network.to_networkx()).nodes == network.nodes


@pytest.mark.parametrize(("column", "out", "up"), [("In service", "No", ""), ("out_of_service", "x", "0")])
def test_a_column_takes_links_and_nodes_out_of_service(save, column, out, up):
    links = save(f"source,target,cost,{column}\nA,B,1,{up}\nB,C,1,{out}\n")
    nodes = save(f"name,x,y,{column}\nA,0,0,{out}\nB,0,1,{up}\nC,1,1,{up}\n", "nodes.csv")
    network = mcdpp.read_network(links, nodes=nodes)
    assert [part.in_service for part in network.links + network.nodes] == [True, False, False, True, True]


def test_one_direction_out_of_service_takes_the_folded_link_out(save):
    network = mcdpp.read_network(save("source,target,cost,in_service\nA,B,1,yes\nB,A,1,no\n"))
    assert [link.in_service for link in network.links] == [False]


def test_an_unclear_service_state_is_refused(save):
    with pytest.raises(InputError, match="row 2: 'in_service' is 'soon'"):
        mcdpp.read_network(save("source,target,cost,in_service\nA,B,1,soon\n"))


@pytest.mark.parametrize("kind", VPN_EXPORTS)
def test_rules_read_back(save, kind):
    first, second, third, *rest = AWKWARD
    demands = (
        Demand(first, third, avoid_nodes=rest, avoid_links=[f"-{rest[0]}"], max_hops=3, max_length=1234.567),
        Demand(third, first, pinned=[f"-{second}", f"-{first}"]),
        Demand(first, third, avoid_nodes=[second], max_length=0),
        Demand(first, second),
    )
    assert mcdpp.read_vpn(save(export_vpn(Vpn(demands), kind), f"vpn.{kind}"), CHAIN).demands == demands


def test_rules_as_people_write_them(save):
    text = "From;To;Avoid nodes;Max. hops;Max length (km);Pinned\nA;C;Old Mill, D;4;12,5;\nA;C;;;;L2, L1\n"
    assert mcdpp.read_vpn(save(text), TOWN).demands == (
        Demand("A", "C", avoid_nodes=["Old Mill", "D"], max_hops=4, max_length=12.5),
        Demand("A", "C", pinned=["L1", "L2"]),
    )


def test_a_column_that_only_looks_like_a_rule_is_pointed_out():
    assumptions = Assumptions()
    read_vpn_file(SourceFile("vpn.csv", b"source,target,avoid\nA,C,D\n"), TOWN, assumptions)
    assert any(note.startswith("Warning: Ignored 'avoid'") for note in assumptions.notes)


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("avoid_nodes", "Old Mil", "Did you mean 'Old Mill'"),
        ("avoid_nodes", "A", "cannot avoid 'A'"),
        ("avoid_links", "L9", "not a link"),
        ("max_hops", "2.5", "not a whole number"),
        ("max_hops", "0", "from 1"),
        ("max_length", "far", "not a number"),
        ("pinned", "L1; L3", "breaks off"),
        ("pinned", "L1", "does not lead to 'C'"),
    ],
)
def test_a_bad_rule_is_refused_with_its_row(save, column, cell, message):
    with pytest.raises(InputError, match=f"row 2: .*{message}"):
        mcdpp.read_vpn(save(f"source,target,{column}\nA,C,{cell}\n"), TOWN)


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
def test_exported_routes_read_back(save, kind):
    result = mcdpp.solve(CHAIN, vpn_of(AWKWARD[1::-1], (AWKWARD[1], AWKWARD[5])))
    assert mcdpp.read_routes(save(export_routes(result, CHAIN, kind), f"r.{kind}"), CHAIN) == result.routes


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.csv", "A,Old Mill,C\nA,D\n"),
        ("r.csv", "Node 1;Node 2;Node 3\nA;Old Mill;C\nA;D;\n"),
        ("r.txt", "# today\nA > Old Mill > C\nA -> D\n"),
        ("r.csv", "route\nA; Old Mill; C\nA; D\n"),
        ("r.csv", "Lines of ACME\n\nLine,Path\nfirst,A → Old Mill → C\nsecond,A - D\n"),
        ("r.csv", "source,target,links\nA,C,L2; L1\nA,D,L4\n"),
        ("r.json", '{"routes": [["A", "Old Mill", "C"], ["A", "D"]]}'),
    ],
)
def test_routes_as_people_list_them(save, name, text):
    routes = mcdpp.read_routes(save(text, name), TOWN)
    assert [(r.source, r.links, r.cost) for r in routes] == [("A", ("L1", "L2"), 3), ("A", ("L4",), 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,D\nA,C\n", "row 2: no link joins 'A' and 'C'"),
        ("Q,R\nA,D\n", "row 1: 'Q' is not a node"),
        ("A\n", "two different sites"),
        ("source,target,nodes\nA,C,A; D\n", "does not end at its site 'C'"),
        ("nodes,links\nA; D; C,L1; L2\n", "not through the nodes"),
        ("source,target,nodes\nA,C,\n", "no nodes and no links"),
        ('{"routes": []}', "holds no routes"),
    ],
)
def test_a_bad_route_is_refused(save, text, message):
    with pytest.raises(InputError, match=message):
        mcdpp.read_routes(save(text), TOWN)


def test_nodes_alone_never_make_parallel_links_look_diverse():
    file, assumptions = SourceFile("r.csv", b"A,B\nA,B\n"), Assumptions()
    routes = read_routes_file(file, network_of(("A", "B", 10), ("A", "B", 1)), assumptions)
    assert [route.links for route in routes] == [("L2",), ("L2",)] and "parallel" in assumptions.notes[0]
    with pytest.raises(InputError, match="different risk groups"):
        read_routes_file(file, network_of(("A", "B", 10, None, ["Duct"]), ("A", "B", 1)), assumptions)
