"""Files as carriers keep them, through the command line. cases.csv gives each one's right answer, and why."""

import csv
import json
import shlex
import sys
from pathlib import Path

import pytest

from mcdpp.cli import main

FOLDER = Path(__file__).parent / "small_inputs"
CASES = list(csv.DictReader((FOLDER / "cases.csv").read_text().splitlines()))


@pytest.fixture
def run(monkeypatch, capsys):
    def run(case, arguments):
        monkeypatch.chdir(FOLDER / case)
        monkeypatch.setattr(sys, "argv", ["mcdpp", *shlex.split(arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("case", CASES, ids=[case["case"] for case in CASES])
def test_the_answer_is_right(run, case):
    code, out, err = run(case["case"], case["arguments"] + " --json")
    assert str(code) in case["exit"].split(), err
    assert case["says"].lower() in (out + err).lower()
    for key, value in (figure.split("=") for figure in case["figures"].split() if code == 0):
        assert json.loads(out)[key] == pytest.approx(float(value), rel=0.005)


def test_a_flag_gives_a_column_its_meaning(run):
    _, out, _ = run("unused-column-named", "inspect net.csv --json")
    assert json.loads(out)["columns"]["Wayleave"] is None and "Wayleave" in json.loads(out)["warnings"][0]
    _, out, _ = run("unused-column-named", "inspect net.csv --column wayleave=srlg")
    assert "2 risk groups from 'Wayleave'" in out and "Warning" not in out


def test_each_fault_has_a_line_and_flags_mend_them(run):
    _, _, err = run("all-unknown-sites", "solve net.csv vpn.csv")
    *_, first, second, count = err.splitlines()
    assert (first[:21], second[:21]) == ("Error: vpn.csv, row 2", "Error: vpn.csv, row 4")
    assert count.startswith("2 faults. The first: vpn.csv, row 2")
    mends = "--vpn-rename Bremn=Bremen --vpn-correct 'row 4' --correct 'row 2: cost=1.5'"
    code, out, _ = run("all-unknown-sites", f"solve net.csv vpn.csv {mends} --json")
    assert (code, json.loads(out)["cost"]) == (0, 2.5)
