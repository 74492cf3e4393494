import unicodedata

import pytest

from mcdpp.formats.writers.files import to_xlsx
from tests.formats.support import links, names, noted, read, reading, refusal

CLEAN = "source,target,cost\nKöln,Bonn,1200.5\nBonn,Mainz,7\nMainz,Köln,13000\n"
LINKS = [("Köln", "Bonn", 1200.5), ("Bonn", "Mainz", 7), ("Mainz", "Köln", 13000)]
BODY = CLEAN.partition("\n")[2]
GERMAN = "von;nach;Kosten\nKöln;Bonn;1.200,50 €\nBonn;Mainz;7 €\nMainz;Köln;13.000 €\n"

SAVED = {
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")},
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "German": GERMAN.encode("cp1252"),
    "French thousands": GERMAN.replace(".", "\u202f"),
    "English thousands": CLEAN.replace("1200.5", '"1,200.5"').replace("13000", '"13,000"'),
    "title and empty rows": "Backbone, as of May,\n\n" + CLEAN.replace("7\n", "7\n,,\n\n"),
    "units and totals": "source,target,cost\n,,EUR\n" + BODY + "Total,,14207.5\n",
    "comment and repeated header": CLEAN.replace("7\n", "7\n# page 2, cont.\nsource,target,cost\n"),
    "unnamed remarks": CLEAN.replace("7\n", "7,to be renewed\n"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "no header": BODY,
    "no header, semicolons": GERMAN.partition("\n")[2],
    "no header, ids": "".join(f"K{at},{row}\n" for at, row in enumerate(BODY.splitlines())),
    **{
        header: f"{header}\n{BODY}"
        for header in (
            "FROM,TO,Price",
            "A-end,Z-end,weight",
            "Node A,Node Z,Distance (km)",
            "Site 1,Site 2,Monthly cost",
        )
    },
}


@pytest.mark.parametrize("kind", SAVED)
def test_a_table_as_people_save_it_reads_like_a_clean_one(kind):
    assert links(read(SAVED[kind])) == LINKS


def test_an_edge_list_with_spaces():
    assert links(read(BODY.replace(",", " "), "net.edgelist")) == LINKS


@pytest.mark.parametrize(
    ("encoding", "cities"),
    [
        ("cp1250", ["Łódź", "Gdańsk"]),
        ("cp1251", ["Москва", "Новосибирск"]),
        ("cp1252", ["São Paulo", "Nîmes"]),
    ],
)
def test_a_guessed_code_page_is_noted(encoding, cities):
    network = read(f"source,target\n{','.join(cities)}\n".encode(encoding))
    assert names(network) == cities
    assert noted(network, encoding)


def test_the_code_page_can_be_chosen():
    assert names(read("source,target\nPlzeň,Brno\n".encode("cp1250"), encoding="cp1250"))[0] == "Plzeň"


def test_names_are_never_numbers_or_missing_values():
    assert names(read("source,target\n007,7\nNA,None\n7,NA\n")) == ["007", "7", "NA", "None"]


@pytest.mark.parametrize("text", ["A,B\nB,C\n", "C,D\nD,E\nA,B\n", "Node 1,Node 2,5\nNode 3,Node 4,6\n"])
def test_nodes_named_like_headings_are_data(text):
    assert len(read(text).links) == text.count("\n")


def test_headings_named_like_nodes_are_a_header():
    assert links(read("A,B,cost\nA,C,1\nB,C,2\n")) == [("A", "C", 1), ("B", "C", 2)]


@pytest.mark.parametrize(
    ("separator", "cells", "costs"),
    [
        (";", ["1.200", "950"], [1200, 950]),
        (";", ["1.200", "2.450"], [1200, 2450]),
        (";", ["1.234", "2.456"], [1.234, 2.456]),
        (";", ["1,234", "2"], [1.234, 2]),
        (",", ['"1,234"', "2"], [1234, 2]),
        ("\t", ["1.200", "950"], [1200, 950]),
    ],
)
def test_an_unclear_decimal_mark_is_noted_and_can_be_chosen(separator, cells, costs):
    text = "".join(
        separator.join(row) + "\n"
        for row in (("from", "to", "cost"), ("A", "B", cells[0]), ("B", "C", cells[1]))
    )
    network = read(text)
    assert [link.cost for link in network.links] == costs
    assert noted(network, "was read as")
    point, comma = (read(text, decimal=mark).links[0].cost for mark in ("point", "comma"))
    assert max(point, comma) == pytest.approx(1000 * min(point, comma))


def test_unknown_columns_are_listed_with_the_flags_that_choose():
    text = "here,there,tariff\n" + BODY
    message = refusal(text)
    assert "'here', 'there', 'tariff'" in message and "--source and --target" in message
    assert links(read(text, source="here", target="THERE", cost="tariff")) == LINKS
    assert links(read(BODY, source="2", target="1"))[0] == ("Bonn", "Köln", 1200.5)


def test_a_node_table_in_a_second_file_gives_positions_and_distances():
    network = read("from,to\nA,B\n", nodes="Ort;Breite;Länge\nA;50,0;7\nB;51,0;7\nC;0;0\n")
    assert names(network) == ["A", "B", "C"]
    assert network.total_cost == pytest.approx(111.195)


def test_links_may_refer_to_the_ids_or_the_names_of_a_node_table():
    nodes = "id,name,x,y\n1,Köln,0,0\n2,Bonn,500,500\n"
    assert names(read("from,to\nKöln,Bonn\n", nodes=nodes)) == ["Köln", "Bonn"]
    assert names(read("from,to\n1,2\n", nodes=nodes)) == ["1", "2"]
    assert names(read("from,to\n1,2\n", nodes=nodes, names="label")) == ["Köln", "Bonn"]


def test_coordinates_may_stand_beside_each_end():
    network = read("A-end,A lat,A lon,Z-end,Z lat,Z lon\nP,50,7,Q,51,7\n")
    assert [(node.name, node.lon, node.lat) for node in network.nodes] == [("P", 7, 50), ("Q", 7, 51)]


def test_a_workbook_in_the_manner_of_gnpy():
    found = reading(
        to_xlsx(
            {
                "Read me": [["Backbone"]],
                "Nodes": [["Title"], [], ["City", "Latitude", "Longitude"], ["007", 1, 2], [7, 3, 4]],
                "Eqpt": [["Node A", "Node Z", "amp type"], ["007", 7, "std"]],
                "Links": [
                    [None, None, "east", "west"],
                    ["Node A", "Node Z", *["Distance (km)"] * 2],
                    ["007", 7, 20],
                ],
                "Service": [["route id", "Source", "Destination"], [0, 7, "007"]],
            }
        )
    )
    assert links(found.network) == [("007", "7", 20)]
    assert found.network.nodes[1].lon == 4
    assert {title: (d.source, d.target) for title, (d,) in found.demands.items()} == {"Service": ("7", "007")}


@pytest.mark.parametrize("text", ["1,200", "1.200"])
def test_thousands_typed_as_text_in_a_workbook(text):
    network = read(to_xlsx({"Sheet": [["from", "to", "cost"], ["A", "B", text], ["B", "C", 700]]}))
    assert network.total_cost == 1900


@pytest.mark.parametrize("cell", ["G1;G2", "G1, G2", "G1 G2", "G1|G2", "G1\nG2", "['G1', 'G2']"])
def test_risk_groups_in_one_cell(cell):
    assert read(f'source,target,SRLG\nA,B,"{cell}"\n').links[0].risk_groups == ("G1", "G2")


def test_repeats_and_remarks_in_a_node_table_are_no_nodes():
    network = read("from,to\nA,B\n", nodes="name,x,y,remark\nA,0,0\nB,1,1\nA,0,0\n,,,to be checked\n")
    assert names(network) == ["A", "B"]
    assert noted(network, "1 exact repeat")
