import json
import os
import signal
import subprocess
import sys
import threading

import pytest

import mcdpp
from mcdpp.cli.running import run_stoppable
from mcdpp.paths import app_root
from tests.formats import examples

SAMPLES = app_root() / "sample_networks"
DFN = (SAMPLES / "dfn.json", SAMPLES / "dfn-vpn.csv")
IRELAND = (SAMPLES / "ireland.json", SAMPLES / "ireland-vpn.csv")
LONG = (SAMPLES / "europe.json", SAMPLES / "long-vpn.csv")


@pytest.mark.parametrize(("flags", "cost"), [((), 2700), (("--disjoint", "node", "--method", "milp"), 2846)])
def test_solve_prints_json(run, flags, cost):
    code, out, _ = run("solve", *DFN, "--json", *flags)
    result = json.loads(out)
    assert (code, result["status"], result["cost"], result["gap_percent"]) == (0, "optimal", cost, 0)
    assert {"lower_bound", "seconds", "reason"} <= result.keys()
    assert len(result["routes"]) == 12
    assert result["routes"][0].keys() == {"source", "target", "nodes", "links", "cost"}


def test_solve_prints_a_table_and_writes_the_routes(run, write, tmp_path):
    network = write("net.csv", "id,from,to,km\ndear,[red]A[/red],B,10\ncheap,[red]A[/red],B,1\n")
    code, out, err = run("solve", network, write("vpn.csv", "B,[red]A[/red]"), "--output", tmp_path / "r.csv")
    assert code == 0
    assert "B > [red]A[/red]" in out and "cheap" in out and "Optimal" in out
    assert "net.csv: A link costs its length" in err
    assert (tmp_path / "r.csv").read_text().splitlines()[1].endswith(",cheap")


def test_no_routing_exits_with_3(run):
    code, out, _ = run("solve", *IRELAND, "--json")
    assert (code, json.loads(out)["status"], json.loads(out)["cost"]) == (3, "infeasible", None)


def test_no_answer_exits_with_4(run):
    code, out, _ = run("solve", *LONG, "--json", "--time-limit", "0.000001", "--method", "milp")
    assert (code, json.loads(out)["status"]) == (4, "unknown")


def test_demands_are_picked_from_the_network_file(run, write):
    network = write("net.txt", examples.SNDLIB)
    assert json.loads(run("solve", network, network, "--demands", "2", "--json")[1])["cost"] == 436
    assert "158" in run("inspect", network, "--list-demands")[1]


def test_bounds(run):
    code, out, _ = run("bounds", *DFN, "--json")
    found = json.loads(out)
    assert code == 0 and found["lp"].keys() == {"value", "seconds"}
    assert 0 < found["cheapest_paths"]["value"] <= found["lagrangian"]["value"] <= 2700
    assert "Lagrangian" in run("bounds", *DFN)[1]


def test_inspect_shows_assumptions_and_their_flags(run, write):
    network = write("net.csv", "from,to,km\nA,B,5\nB,A,5\n")
    found = json.loads(run("inspect", network, "--json")[1])
    assert (found["nodes"], found["links"], found["total_cost"], len(found["notes"])) == (2, 1, 5, 2)
    assert "--directions" in run("inspect", network)[1]
    assert json.loads(run("inspect", network, "--json", "--directions", "keep")[1])["links"] == 2


def test_convert(run, tmp_path):
    assert run("convert", DFN[0], tmp_path / "dfn.graphml")[0] == 0
    assert mcdpp.read_network(tmp_path / "dfn.graphml").links == mcdpp.read_network(DFN[0]).links


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("inspect", "missing.csv"), "missing.csv: there is no such file"),
        (("solve", DFN[0], IRELAND[1]), "ireland-vpn.csv, row 2: 'London' is not a node"),
        (("solve", *DFN, "--gap", "-1"), "gap"),
        (("solve", *DFN, "--demands", "one"), "--demands takes numbers"),
        (("solve", *DFN, "--output", "routes.pdf"), "must end in one of .csv"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, arguments, words):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "")
    assert words in next(line for line in err.splitlines() if line.startswith("Error"))


def test_ctrl_c_stops_the_work_and_keeps_its_result():
    def work(stop):
        assert threading.current_thread() is not threading.main_thread()
        signal.raise_signal(signal.SIGINT)
        return stop.wait(30)

    before = signal.getsignal(signal.SIGINT)
    assert run_stoppable(work, status=str) is True
    assert signal.getsignal(signal.SIGINT) is before


def test_app_hands_its_flags_to_streamlit(run, monkeypatch):
    calls = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda arguments, prog_name: calls.append(arguments))
    run("app", "--server.port", "8600")
    assert calls == [["run", str(app_root() / "app.py"), "--server.port", "8600"]]


@pytest.mark.parametrize("arguments", [["--help"], ["inspect", str(DFN[0])]])
def test_light_commands_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "mcdpp", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numba", "numpy", "streamlit", "pandas", "networkx"}


def test_a_terminal_without_unicode_still_gets_the_answer(write):
    command = [sys.executable, "-m", "mcdpp", "inspect", str(write("net.csv", "from,to\nКиев,Киев\nA,B\n"))]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and b"3 nodes" in done.stdout
