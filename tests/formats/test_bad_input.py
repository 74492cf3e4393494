import io
import random
import zipfile

import pytest

from mcdpp import InputError, read_network
from mcdpp.formats.parsing import limits
from mcdpp.formats.writers.files import to_xlsx
from tests.formats import examples
from tests.formats.support import file, refusal
from tests.maps.examples import zipped

HEADER = "source,target,cost\nA,B,1\n"


REFUSED = {
    "net.csv: the file is empty": " \n",
    "it is a web page": "<!DOCTYPE html><html><body>Sign in</body></html>",
    "it is a picture": b"\x89PNG\r\n\x1a\n",
    "the map has no lines": '<?xml version="1.0"?><kml xmlns="x"></kml>',
    "the XML ends too early": zipped({"doc.kml": ""}),
    "not an Excel workbook": zipped({"word/document.xml": ""}),
    "binary data": random.Random(0).randbytes(2000),
    "only one column": "404: Not Found",
    "no known format: it has the keys 'message'": {"message": "Not Found"},
    "row 1: there is a header, but no row": "source,target\n",
    "net.csv, row 3: the cost '-2' in 'cost' is negative": HEADER + "B,C,-2\n",
    "row 3: the cost 'tbd' in 'cost' is not a number": HEADER + "B,C,tbd\n",
    "row 3: the cost 'NaN' in 'cost' is not a number": HEADER + "B,C,NaN\n",
    "row 3: the cost '1e99' in 'cost' is above the limit": HEADER + "B,C,1e99\n",
    "row 4: the cost in 'cost' is empty": HEADER + "\nB,C,\n",
    "row 2: the cost in 'cost' is empty": "source,target,cost\nA,B,\n",
    "row 3: 4 cells stand under 3 headings": HEADER + "B,C,12,5\n",
    "row 3: the link has no target": HEADER + "B,,2\n",
    "row 3: a quotation mark is never closed": HEADER + '"B,C,2\nC,D,3\n',
    "mixes the units $ and €": HEADER + "B,C,2 €\nC,D,$3\n",
    "line 3: the byte 0xF6": "source,target\nKöln,Münster\n".encode() + b"K\xf6ln,Bonn\n",
    "sheet 'Links', row 2: the cost 'x'": to_xlsx({"Links": [["from", "to", "cost"], ["A", "B", "x"]]}),
    "link 1: the cost 'True'": [{"source": "A", "target": "B", "cost": True}],
    "link 1: the link ends at 'Bon', which is not among the declared nodes. Did you mean 'Bonn'?": {
        "nodes": ["Köln", "Bonn"],
        "edges": [{"source": "Köln", "target": "Bon"}],
    },
    "node 2: another node 'A' is already declared at node 1": {"nodes": ["A", {"id": "A", "x": 1}]},
    "line 13: the link ends at '9'": examples.GML.replace("source 2 target 2", "source 2 target 9"),
    "not a longitude and a latitude": examples.features((examples.point(500000, 5600000), {})),
    "declares entities": '<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph id="&a;"/></graphml>',
}


@pytest.mark.parametrize("words", REFUSED)
def test_the_message_names_the_cause_and_the_place(words):
    assert words in refusal(REFUSED[words])


@pytest.mark.parametrize("name", [name for name in examples.ALL if name != "net.csv"])
def test_a_file_that_is_cut_off_says_so(name):
    data = file(examples.ALL[name]).data
    for tenths in range(3, 10):
        assert "cut off" in refusal(data[: len(data) * tenths // 10], name)


def test_paths_that_are_no_files(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_network(tmp_path / "missing.csv")
    with pytest.raises(InputError, match="it is a folder"):
        read_network(tmp_path)


def test_a_misspelt_option_is_no_silent_default(tmp_path):
    with pytest.raises(TypeError, match="costs"):
        read_network(tmp_path / "net.csv", costs="price")
    assert "'price' is no choice for cost; there are 'cost', 'hops'" in refusal(HEADER, cost="price")


def far_flung_workbook():
    with zipfile.ZipFile(io.BytesIO(to_xlsx({"S": [[1, 2]]}))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(members | {sheet: members[sheet].replace(b'r="B1"', b'r="XFD1048576"')})


TOO_MUCH = {
    "larger than 50 MB, which": lambda: b"a" * (limits.MAX_BYTES + 1),
    "50 MB once unpacked": lambda: zipped({"xl/workbook.xml": b" " * (limits.MAX_BYTES + 1)}),
    "10,000,000 cells": far_flung_workbook,
    "100,000 nodes": lambda: {"nodes": list(range(limits.MAX_NODES + 1))},
    "200,000 links": lambda: "<graphml>" + "<edge />" * (limits.MAX_LINKS + 1),
    "1,000 columns": lambda: "a," * 1001 + "a",
}


@pytest.mark.parametrize("words", TOO_MUCH)
def test_limits(words):
    assert words in refusal(TOO_MUCH[words]())


@pytest.mark.parametrize("depth", [100, 100_000])
@pytest.mark.parametrize(
    ("start", "opening", "closing"), [("", "[", "]"), ("", "<kids>", "</kids>"), ("graph [", "a [", "]")]
)
def test_deep_nesting(start, opening, closing, depth):
    assert "levels deep" in refusal(start + opening * depth + closing * depth, "deep")
