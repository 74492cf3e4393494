"""No name becomes a formula or markup, in any file that a command writes."""

import csv
import io
import re
import zipfile
from xml.etree import ElementTree

import pytest

import mcdpp
from mcdpp.analysis.in_use.audit_rows import audit_table
from mcdpp.formats import NETWORK_EXPORTS, ROUTE_EXPORTS, VPN_EXPORTS, export_network, export_vpn
from mcdpp.formats.writers.files import to_csv
from tests.hostile import MARK, hostile, hostile_order

WORDS = [f"--{flag}={hostile(flag)}" for flag in ("customer", "carrier")] + ["--currency==<mark>"]
CALLS = [
    *(["solve", "vpn.csv", "--srlg", "--output", f"out.{kind}"] for kind in ROUTE_EXPORTS),
    *(["least-shared", "vpn.csv", "--at-most=1", "--output", f"out.{kind}"] for kind in ROUTE_EXPORTS),
    *(
        [name, "=vpn.csv", "--output", f"out.{kind}"]
        for name in ("what-if", "batch")
        for kind in ("csv", "xlsx")
    ),
    *(["convert", f"out.{kind}"] for kind in NETWORK_EXPORTS),
    ["report", "vpn.csv", "out.html", "out.xlsx", "--srlg", f"--title={hostile('title')}"],
    ["offer", "vpn.csv", "out.html", "out.xlsx", "out.kmz", "--srlg", "--markup=5", *WORDS],
]


def assert_all_is_text(name, content):
    kind = name.rpartition(".")[2]
    if kind in ("xlsx", "kmz"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.namelist():
                assert_all_is_text(member, archive.read(member))
    elif kind == "csv":
        cells = [cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row]
        assert [cell for cell in cells if re.match(r"\s*[=+@-]", cell)] == []
    elif kind == "html":
        assert MARK not in content.decode() and "&lt;mark" in content.decode()
    elif kind in ("xml", "kml", "graphml"):
        for element in ElementTree.fromstring(content).iter():
            tag = element.tag.rpartition("}")[2]
            assert tag not in ("f", "mark", "hyperlink")
            # A viewer reads a description as HTML once more, and expands $[...] in it.
            assert tag != "description" or not re.search(r"<mark|\$\[", element.text)


@pytest.mark.parametrize("call", CALLS, ids=lambda call: f"{call[0]} {call[-1][-4:]}")
def test_in_the_files_of_every_command(call, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    network, vpn = hostile_order()
    (tmp_path / "net.json").write_bytes(export_network(network, "json"))
    for name in ("vpn.csv", "=vpn.csv"):
        (tmp_path / name).write_bytes(export_vpn(vpn, "csv"))
    code, _, err = run(call[0], "net.json", *call[1:])
    assert code == 0, err
    for name in (word for word in call if word.startswith("out.")):
        assert_all_is_text(name, (tmp_path / name).read_bytes())


def test_in_the_tables_that_only_the_dashboard_saves():
    network, vpn = hostile_order()
    first = mcdpp.solve(network, vpn).routes[0]
    assert_all_is_text("audit.csv", to_csv(audit_table(mcdpp.audit(network, [first, first], srlg=True))))
    for kind in VPN_EXPORTS:
        assert_all_is_text(f"vpn.{kind}", export_vpn(vpn, kind))
