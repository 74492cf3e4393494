"""Tables that would make routes look more diverse than they are, if they were read naively."""

import json

import networkx
import pytest

from tests.formats import examples
from tests.formats.support import links, names, noted, read, reading, refusal


def groups(network):
    return [link.risk_groups for link in network.links]


def in_service(network):
    return [link.in_service for link in network.links]


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "Duct",
            "duct_id",
            "Conduit No.",
            "TRENCH",
            "Shared Risk Link Groups (SRLG)",
            "riskGroup",
            "SRLG#2",
        ),
        *("A-end duct", "Duct / Conduit", "Leerrohr", "Fate sharing group", "Shared ducts"),
        *(
            "Ducts traversed",
            "2nd conduit",
            "TRENCHCODE",
            "Kabeltrasse",
            "Failure domain",
            "Groupe de risque",
        ),
    ],
)
def test_headings_of_risk_groups(heading):
    assert groups(read(f"from,to,cost,{heading}\nA,B,1,G\n")) == [("G",)]


@pytest.mark.parametrize(
    "heading",
    ["Duct type", "Duct owner", "Product", "Trench depth", "Flood risk", "No. of ducts", "DUCT_DIA"],
)
def test_headings_that_only_describe_are_named(heading):
    network = read(f"from,to,cost,{heading}\nA,B,1,G\n")
    assert groups(network) == [()] and noted(network, f"'{heading}'")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(("Duct 7", "DUCT-7"), ("Brücke", "brucke"), ("7", "7.0"), ("D1/D2", "D2"), ("D1 & D2", "D2 + D3")),
        *(("D-007", "D7"), ("D7 (north)", "D7"), ("10:20", "20"), ("D7", "ditto")),
    ],
)
def test_one_duct_written_in_two_ways(one, other):
    first, second = groups(read(f"from,to,srlg\nA,B,{one}\nB,C,{other}\n"))
    assert set(first) & set(second)


def test_ducts_that_only_look_alike_stay_apart():
    first, second = groups(read("from,to,srlg\nA,B,D1-1;K/12;AS1:7;D10\nB,C,D11;K/13;AS1:8;D100\n"))
    assert not set(first) & set(second)


@pytest.mark.parametrize("nothing", ["-", "—", "None", "N/A", "nan", "NULL", "tbd", float("nan"), ["none"]])
def test_placeholders_are_no_risk_groups(nothing):
    assert groups(read([{"source": "A", "target": "B", "srlg": nothing}])) == [()]


def test_a_ticked_column_is_one_risk_group():
    assert groups(read("from,to,Bridge\nA,B,yes\nB,C,no\nC,D,\n")) == [("Bridge",), (), ()]


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        ("C1,A,Z,10,d1\nC1,A,Z,10,d2\n", 10),
        ("C1,A,Z,10,d1\nC1,Z,A,10,d2\n", 10),
        ("C1,A,Z,4,d1\nC1,A,Z,6,d2\n", 10),
        ("C1,A,Z,10,d1\nC1,A,Z,,d2\n", 10),
        ("C1,A,Z,10,d1\n,,,,d2\n", 10),
        (",A,Z,10,d1\n,,,,d2\n", 10),
        ("C1,A,Z,10,d1,d2\n", 10),
    ],
)
def test_one_circuit_with_several_ducts(rows, cost):
    network = read("circuit,from,to,cost,duct\n" + rows + "C2,A,Z,20,\n")
    assert [(link.cost, link.risk_groups) for link in network.links] == [(cost, ("d1", "d2")), (20, ())]


def test_segments_go_by_their_circuit_where_rows_have_ids_of_their_own():
    assert groups(read("id,circuit id,from,to,duct\n1,C,A,Z,a\n2,C,A,Z,b\n")) == [("a", "b")]


@pytest.mark.parametrize(
    ("heading", "cells"), [("Name", "CC"), ("Segment no.", "12"), ("Service ID", "77"), ("Cct", "Cc")]
)
def test_segments_without_a_circuit_id(heading, cells):
    assert groups(read(f"{heading},from,to,duct\n{cells[0]},A,Z,a\n{cells[1]},A,Z,b\n")) == [("a", "b")]


@pytest.mark.parametrize("ducts", ["ab", "aa"])
def test_rows_that_repeat_are_pointed_out_and_can_be_one_link(ducts):
    text = f"from,to,cost,duct\nA,Z,1,{ducts[0]}\nA,Z,1,{ducts[1]}\nA,Z,2,c\n"
    assert len(read(text).links) == 3 and noted(read(text), "Warning: Rows that repeat")
    assert groups(read(text, duplicates="fold")) == [tuple(sorted({*ducts})), ("c",)]
    assert not noted(read(text, duplicates="keep"), "Warning")


def test_a_list_that_shifts_its_row_is_refused():
    assert "row 2: 5 cells stand under 4" in refusal("from;to;srlg;owner\nA;B;d1;d2;us\n")


@pytest.mark.parametrize(
    "word", ["Planned", "PROPOSED", "de-commissioned", "underConstruction", "Planned (Q3)"]
)
def test_states_out_of_service(word):
    assert in_service(read(f"from,to,Circuit status\nA,B,{word}\nB,C,In Service\nC,D,\n")) == [
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("heading", "live", "dead"),
    [
        *(("Condition", "Active", "Retired"), ("Remarks", "", "decommissioned"), ("Up/Down", "up", "down")),
        *(("In use", "Y", "N"), ("Decommissioned", "", "2019-04-01"), ("STATUS_CD", "live", "planned")),
    ],
)
def test_states_under_other_headings(heading, live, dead):
    assert in_service(read(f"from,to,{heading}\nA,B,{live}\nB,C,{dead}\n")) == [True, False]


def test_a_kind_of_site_or_a_date_of_planning_is_no_state():
    network = read("from,to,Planned\nA,B,2019-04-01\n", nodes="name,kind\nA,building\nB,building\n")
    assert all(part.in_service for part in (*network.nodes, *network.links))


def test_a_remark_that_speaks_of_a_risk_is_a_warning():
    text = "from,to,Notes\nA,B,new in May\nB,C,{}\n"
    assert noted(read(text.format("same duct as A-B")), "Warning: 'Notes' is not used")
    assert not noted(read(text.format("a new product")), "Warning")


def test_an_unknown_state_is_asked_about_once():
    text = "from,to,status\nA,B,Dark\nB,C,Dark\nC,D,Amber\n"
    assert [line.count("--state") for line in refusal(text).splitlines()] == [1, 1]
    assert in_service(read(text, states={"dark": "in", "Amber": "out"})) == [True, True, False]
    assert all(in_service(read(text, columns={"status": "ignore"})))


def test_a_state_of_the_union_is_no_status():
    network = read("from,to\nA,B\n", nodes="name,state\nA,Texas\nB,OK\n")
    assert all(node.in_service for node in network.nodes) and noted(network, "'state'")


def test_states_in_other_formats():
    assert in_service(read(examples.NET2PLAN.replace('id="10"', 'id="10" isUp="false"'))) == [False]
    assert not read(examples.NET2PLAN.replace('name="Madrid"', 'isUp="false"')).nodes[0].in_service
    zoo = read(examples.GML.replace('LinkLabel "10 Gbps"', 'LinkStatus "Dashed"'))
    assert not zoo.links[0].in_service and noted(zoo, "Warning: The status 'Dashed'")


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("from,to,cost\nA,B,1\nB,A,1\nB,C,1\nC,D,1\nD,E,1\n", 4),
        ("from,to,metric\nA,B,1\nB,A,2\nB,C,1\nC,D,1\nD,E,1\n", 4),
        ("id,from,to,cost\n1,A,B,1\n2,B,A,2\n3,B,C,1\n4,C,D,1\n5,D,E,1\n", 5),
        ("from,from port,to,to port\nA,1,B,7\nB,7,A,1\nB,8,A,2\nB,1,C,1\n", 3),
        ("from,from port,to,to port\nA,1,B,7\nB,8,A,2\n", 2),
        ("from,from port,to,to port\nA,1,B,7\nA,1,B,7\n", 1),
        ("Device,Interface,Neighbor,Remote port\nA,e1,B,e2\nB,e2,A,e1\nA,e3,B,e4\n", 2),
        ("from,from port,to,to port\nA,Gi0/1,B,GigabitEthernet0/2\nB,Gi0/2,A,GigabitEthernet0/1\n", 1),
        ("from,from port,to,to port\nA,xe-0/0,B,xe-0/1\nB,xe-0/1.0,A,xe-0/0.0\nB,xe-0/2,C,xe-0/0\n", 2),
        ("from,to,directed\nA,B,no\nB,A,no\nB,C,yes\nC,B,yes\n", 3),
    ],
)
def test_directions(text, count):
    assert len(read(text).links) == count


def test_each_direction_finds_the_one_in_its_own_duct():
    assert groups(read("from,to,duct\nA,B,n\nA,B,s\nB,A,s\nB,A,n\n")) == [("n",), ("s",)]


@pytest.mark.parametrize(
    "text",
    [
        *("length (ft)\nA,B,5280", "length_mi\nA,B,1", "Length in m\nA,B,1609.344", "length\nA,B,1 mile"),
        *("length,unit\nA,B,1609.344,Meters", "length\n,,[m]\nA,B,1609.344", "dist,dist units\nA,B,5280,ft"),
        *("Length,UoM\nA,B,5280,ft.", "LEN_FT\nA,B,5280", "LENGTHM\nA,B,1609.344", "Mileage\nA,B,1"),
    ],
)
def test_units_of_length(text):
    assert read(f"from,to,{text}\n").total_cost == 1.609344


def test_a_column_of_units_is_found_by_its_cells():
    assert read("from,to,unit,length\nA,B,m,500\n").total_cost == 0.5


@pytest.mark.parametrize("nodes", ["A\nB\nC\n", "hostname,role\nA,core\nB,core\nC,edge\n"])
def test_node_tables_of_mere_names(nodes):
    assert names(read("from,to\nA,B\n", nodes=nodes)) == ["A", "B", "C"]


def test_an_unknown_unit_is_refused():
    assert "unknown unit 'rods'" in refusal("from,to,length,unit\nA,B,4,rods\n")


def test_a_netbox_export():
    head = "ID,Label,Termination A,Termination B,Device A,Device B,Site A,Site B,Status,Type,Length\n"
    network = read(
        head + "1,,e0,e0,r1,r2,X,X,Connected,SMF,30 Meters\n2,,e1,e0,r2,r3,X,Y,Planned,SMF,2 Kilometers\n"
    )
    assert (links(network), in_service(network)) == ([("r1", "r2", 0.03), ("r2", "r3", 2)], [True, False])
    assert [node.risk_groups for node in network.nodes] == [("X",), ("X",), ("Y",)]


TRIANGLE = {frozenset("12"): 20, frozenset("23"): 30, frozenset("13"): 40}
EDGES = "1 2 20\n2 3 30\n1 3 40\n"
SHAPES = {
    "two counts": "3 3\n" + EDGES,
    "comments": "% a ring; of three\n// more\n" + EDGES.replace("30", "30 # dear") + "EOF\n",
    "header in a comment": "# source target weight\n" + EDGES,
    "networkx edge list": "1 2 {'weight': 20}\n2 3 {'weight': 30}\n1 3 {'weight': 40}\n",
    "Pajek": "*Vertices 3\n1\n2\n3\n*Edges\n" + EDGES,
    "sections": "[nodes]\nname,x,y\n1,0,0\n2,0,9\n3,9,9\n\n[links]\nfrom,to,cost\n" + EDGES.replace(" ", ","),
    "stacked": "name,x,y\n1,0,0\n2,0,9\n3,9,9\n\nfrom,to,cost\n" + EDGES.replace(" ", ","),
    "links by position": "NODES 3\nlabel x y\n1 0 0\n2 0 9\n3 9 9\nEDGES 3\nsrc dest weight\n" + EDGES,
    "matrix": "Costs\nfrom/to;1;2;3\n1;-;20;40\n2;20;-;30\n3;40;30;-\n",
    "half a matrix": ",1,2,3\n1\n2,20\n3,40,30\n",
    "comment with commas": "from,to,cost\n# one, two, three, four\n" + EDGES.replace(" ", ","),
    "matrix below its names": "n1,n2,n3\n0,20,40\n20,0,30\n40,30,0\n",
    "matrix with nines": ",1,2,3,4\n1,0,20,40,9999\n2,20,0,30,9999\n3,40,30,0,9999\n4,9999,9999,9999,0\n",
    "bare matrix": "3\n0 20 40\n20 0 30\n40 30 0\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_other_shapes(shape):
    network = read(SHAPES[shape], "net.txt")
    assert len(network.links) == 3
    assert {frozenset((source[-1], target[-1])): cost for source, target, cost in links(network)} == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "Dear Anna,\nhere is the list, as promised.\nBest wishes, Tom\n",
        "The backbone runs north\nand then it turns\nto the east\n",
        "p edge 3\ne 1 2\ne 2 3\ne 1 3\n",
        "A B C D\nB A\nC A D\n",
        "host = r1\nport = 22\nuser = me\n",
        "apples,3\npears,4\nplums,5\n",
        json.dumps({"nodes": ["A", "B"], "connections": [["A", "B"]]}),
    ],
)
def test_what_is_no_network_is_refused(text):
    assert refusal(text, "net.txt").startswith("net.txt")


@pytest.mark.parametrize("kind", [networkx.MultiGraph, networkx.MultiDiGraph])
def test_networkx_adjacency_json(kind):
    graph = kind(
        networkx.MultiGraph([("A", "B", {"cost": 1}), ("A", "B", {"cost": 2}), ("B", "C", {"cost": 3})])
    )
    assert links(read(networkx.adjacency_data(graph))) == [("A", "B", 1), ("A", "B", 2), ("B", "C", 3)]


def test_sndlib_hop_limits_and_paths():
    found = reading(examples.SNDLIB.replace("158.00 UNLIMITED", "158.00 2"))
    assert [demand.rules for demand in found.demands["Demands"]] == [{}, {"max_hops": 2}]
    assert noted(found.network, "Warning: The admissible paths")


def test_unused_fields_are_named_in_any_format_and_can_be_given_a_meaning():
    document = {
        "nodes": [{"id": "A", "room": "1"}, "B"],
        "edges": [{"source": "A", "target": "B", "way": "W"}],
    }
    assert noted(read(document), "links' field 'way'") and noted(read(document), "nodes' field 'room'")
    network = read(document, columns={"way": "duct"}, node_columns={"room": "srlg"})
    assert list(network.risk_groups) == ["W", "1"] and not noted(network, "Not used")
    assert "'wey' is no column" in refusal(document, columns={"wey": "srlg"})
    assert "'risky' is no meaning" in refusal(document, columns={"way": "risky"})


def test_the_mapping_overrules_every_guess():
    mapping = {"here": "source", "there": "target", "cost": "ignore", "fee": "cost", "duct": "id"}
    (link,) = read("here,there,cost,fee,duct\nA,B,1,2,D\n", columns=mapping).links
    assert (link.id, link.source, link.cost, link.risk_groups) == ("D", "A", 2, ())


def test_all_faults_come_at_once_and_can_be_corrected():
    text = "from,to,cost,duct,capacity\nA,B,x,,1G\nB,,1\nC,D,2,#N/A,-1\n"
    assert [line[9:14] for line in refusal(text).splitlines()] == ["row 2", "row 3", "row 4", "row 4"]
    fixes = {"row 2: cost": "3", "row 3: to": "C", "row 4": ""}
    assert links(read(text, corrections=fixes)) == [("A", "B", 3), ("B", "C", 1)]
    assert "nothing to correct at 'row 9'" in refusal(text, corrections=fixes | {"row 9": ""})


def test_near_equal_names_are_pointed_out_and_can_be_merged():
    text = "from,to\nHamburg,Köln\nKoeln,Bremen\nBremen,Hamburg\nHambrug,Kiel\nRouter 11,Router 12\n"
    assert sum("kept as different nodes" in note for note in read(text).notes) == 2
    assert names(read(text, rename={"Koeln": "Köln", "Hambrug": "Hamburg"}))[:4] == [
        "Hamburg",
        "Köln",
        "Bremen",
        "Kiel",
    ]


def test_fields_one_level_down():
    edge = {"source": "A", "target": "B", "attributes": {"cost": 4, "srlg": ["d"], "status": "planned"}}
    (link,) = read({"edges": [edge]}).links
    assert (link.cost, link.risk_groups, link.in_service) == (4, ("d",), False)


def test_the_nodes_of_the_open_fibre_data_standard_can_be_read_alone():
    point = {"type": "Point", "coordinates": [36, -1]}
    node = {"type": "Feature", "geometry": point, "properties": {"name": "A", "network": {"id": "n"}}}
    network = read({"type": "FeatureCollection", "features": [node]})
    assert names(network) == ["A"] and noted(network, "but no lines")


def test_a_column_without_a_heading_is_a_warning_unless_it_is_empty():
    assert noted(read("from,to,,cost\nA,B,,1\nB,C,d,1\n"), "Warning: The links' column 'column 3'")
    assert not noted(read("from,to,,cost\nA,B,,1\nB,C,,1\n"), "Warning")
