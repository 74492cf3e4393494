import pytest

from mcdpp import InputError
from mcdpp.formats import TEMPLATES
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.formats.vpns import read_vpn_file, vpn_assumptions
from mcdpp.formats.writers.files import to_xlsx
from tests.formats import examples
from tests.formats.support import read, read_pairs

NETWORK = read("from,to\nA,B\nB,Köln\nKöln,007\n007,A\n")
PAIRS = [("A", "B"), ("Köln", "007")]


@pytest.mark.parametrize(
    "content",
    [
        "source,target\nA,B\nKöln,007\n",
        "A,B\nKöln,007\n",
        "Customer X\n\nNr;Von;Nach;Mbit\n1;A;B;10\n2;Köln;007;10\n".encode("cp1252"),
        "Id,Head office,Branch\nnew,A,B\n,Köln,007\n",
        "1,A,B\n2,Köln,007\n",
        to_xlsx({"Notes": [["Hello"]], "Sheet2": [["A-end", "Z-end"], *PAIRS]}),
        [{"source": source, "target": target} for source, target in PAIRS],
    ],
)
def test_vpns_as_people_save_them(content):
    assert read_pairs(content, NETWORK) == PAIRS


@pytest.mark.parametrize("options", [{"header": "yes"}, {"source": "office", "target": "Branch"}])
def test_unknown_headings_are_a_header_once_the_user_says_so(options):
    assert read_pairs("Office,Branch\nA,B\nKöln,007\n", NETWORK, **options) == PAIRS


def test_repeats_and_counts_are_lines_of_their_own():
    assert read_pairs("from,to,count\nA,B,2\nA,B,\n", NETWORK) == [("A", "B")] * 3


def test_the_vpn_sheet_of_the_workbook_that_holds_the_network():
    workbook = TEMPLATES["network-and-vpn"].write()
    assert read_pairs(workbook, read(workbook)) == [("Hamburg", "München"), ("Hamburg", "Frankfurt")]


def test_demands_are_picked_from_a_network_file():
    assert read_pairs(examples.SNDLIB, read(examples.SNDLIB), numbers=[2]) == [("A", "C")]
    assert read_pairs(examples.NET2PLAN, read(examples.NET2PLAN)) == [("Madrid", "Barcelona")]
    with pytest.raises(InputError, match="no demand 3; they are numbered from 1 to 2"):
        read_pairs(examples.SNDLIB, read(examples.SNDLIB), numbers=[3])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "from,to\nA,B\nKoln,A\n",
            "vpn.csv, row 3: 'Koln' is not a node of the network. Did you mean 'Köln'?",
        ),
        ("Koln,a\nA,B\n", "row 1: 'Koln'"),
        ("from,to\nA,7\n", "'7' is not a node"),
        ("from,to\nA,A\n", "row 2: A demand joins 'A' to itself"),
        ("from,to\nA,\n", "row 2: the demand lacks one"),
        ("from,to,count\nA,B,1e9\n", "more than 5,000 demands"),
        ("from,to\n" + "A,B\n" * 5001, "the limit for a VPN is 5,000"),
        ("id,yy,zz\nA,B,007\n", "--vpn-source and --vpn-target"),
        ("Paris,Rome\nA,B\n", "row 1: 'Paris', 'Rome' are neither nodes of the network nor known headings"),
        ("Köln\nA,B\n", "row 1: the demand lacks one"),
        (examples.GML, "a network without demands"),
    ],
    ids=range(11),
)
def test_bad_vpns(content, words):
    with pytest.raises(InputError) as raised:
        read_pairs(content, NETWORK)
    assert words in str(raised.value)


def test_an_ambiguous_name_gets_the_candidates():
    with pytest.raises(InputError, match=r"'None' is ambiguous.*'None \(1\)', 'None \(3\)'"):
        read_pairs("from,to\nOslo,None\n", read(examples.GML))


def test_a_row_from_a_site_to_itself_is_left_out_with_a_note():
    assumptions = vpn_assumptions({})
    vpn = read_vpn_file(SourceFile("vpn.csv", b"from,to\nA,B\nB,B\n"), NETWORK, assumptions)
    assert [(demand.source, demand.target) for demand in vpn.demands] == [("A", "B")]
    assert "joining a site to itself: 'B' (row 3)" in assumptions.notes[-1]
