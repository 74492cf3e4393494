"""Every command under Ctrl-C, and with a reader that leaves early."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest
from typer.main import get_command

from mcdpp import solver
from mcdpp.cli import commands
from mcdpp.paths import app_root

NETWORK, VPN, ROUTES = (
    app_root() / "sample_networks" / f"river{end}" for end in (".json", "-vpn.csv", "-routes.csv")
)
CALLS = {
    "solve": [VPN, "--output", "out.csv"],
    "least-shared": [VPN, "--output", "out.kmz"],
    "cost-by-cap": [VPN, "--output", "out.csv"],
    "what-if": [VPN, "--output", "out.xlsx"],
    "batch": [VPN, VPN, "--output", "out.csv"],
    "report": [VPN, "out.html", "out.xlsx"],
    "offer": [VPN, "out.html", "out.xlsx"],
    "convert": ["out.json"],
    "bounds": [VPN],
    "failures": [VPN],
    "availability": [VPN],
    "audit": [ROUTES],
    "inspect": [],
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_no_command_is_left_out():
    assert {*CALLS, "app"} == set(get_command(commands).commands)


@pytest.mark.parametrize("name", CALLS)
def test_a_closed_pipe_costs_neither_the_files_nor_the_exit_code(name, run, monkeypatch, tmp_path):
    with ExitStack() as stack, monkeypatch.context() as patch:
        for stream in ("stdout", "stderr"):
            reading, writing = os.pipe()
            os.close(reading)
            patch.setattr(sys, stream, stack.enter_context(os.fdopen(writing, "w")))
        assert run(name, NETWORK, *CALLS[name])[0] == 0
    written = {file.name for file in tmp_path.iterdir() if file.stat().st_size}
    assert written == {each for each in CALLS[name] if str(each).startswith("out.")}


def test_a_closed_pipe_leaves_no_complaint_as_python_ends(tmp_path):
    command = [sys.executable, "-m", "mcdpp", "solve", NETWORK, *CALLS["solve"]]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"pipe" not in process.stderr.read()
    assert process.returncode == 0 and (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("name", [name for name in CALLS if name not in ("convert", "inspect")])
def test_ctrl_c_in_the_first_solve_stops_all_later_ones(name, run, monkeypatch):
    were_stopped = []

    def interrupted(real):
        def call(*arguments, stop, **settings):
            if were_stopped:
                were_stopped.append(stop.is_set())
                return real(*arguments, stop=stop, **settings)
            # The answer is in, so the command has something to go on with.
            answer = real(*arguments, stop=stop, **settings)
            signal.raise_signal(signal.SIGINT)
            were_stopped.append(stop.wait(30))
            return answer

        return call

    for entry in ("search", "find_bounds", "least_shared_routes"):
        monkeypatch.setattr(solver, entry, interrupted(getattr(solver, entry)))
    code, out, _ = run(name, NETWORK, *CALLS[name])
    assert were_stopped and all(were_stopped)
    assert out and code in ((4,) if name in ("what-if", "batch") else (0, 4))
