"""Installs the project outside the checkout and uses it as a new user would: `make test-install`.

It downloads every dependency and compiles the kernels, which takes minutes, so `make test` leaves it out.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import metric
from tests.browser.harness import find_chromium
from tests.install.declared import CHECKOUT, REQUIREMENTS

PYTHONS = os.environ.get("PYTHONS", sys.executable).split()
CASES = [(PYTHONS[0], "git"), *((python, "wheel") for python in PYTHONS)]
WHERE_LIBRARIES_ARE_USED = [
    *("cli", "formats", "maps", "releases", "report", "ui", "workspace"),
    *("analysis/test_cluster.py", "solver/test_against_highs.py", "solver/test_highs_worker.py"),
]


@pytest.fixture(autouse=True)
def as_a_new_user(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("MCDPP_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, CHECKOUT], check=True
    )
    return {"wheel": next(folder.glob("*.whl")), "git": f"git+{CHECKOUT.as_uri()}"}


def files_in(folder):
    return {path for path in folder.rglob("*") if path.suffix != ".pyc" and path.is_file()}


def install(python, environment, *arguments):
    """Returns the folder with the new environment's programs."""
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([python, "-m", "venv", environment], check=True)
    subprocess.run([scripts / "python", "-m", "pip", "install", "-q", *arguments], check=True)
    return scripts


@pytest.mark.parametrize(("python", "source"), CASES)
def test_the_installed_command_solves_and_serves(python, source, sources, tmp_path):
    solve_and_serve(install(python, tmp_path / "environment", sources[source]), tmp_path)


def test_the_lowest_versions_that_are_allowed_work(tmp_path):
    """With the first of `PYTHONS`, which should be the oldest: newer ones lack wheels of old libraries."""
    lowest = [
        f"{each.name}=={s.version}" for each in REQUIREMENTS for s in each.specifier if s.operator == ">="
    ]
    assert len(lowest) == len(REQUIREMENTS)
    tools = "pytest", "hypothesis", "playwright"
    scripts = install(PYTHONS[0], tmp_path / "environment", "-e", CHECKOUT, *lowest, *tools)
    solve_and_serve(scripts, tmp_path)
    tests = [CHECKOUT / "tests" / name for name in WHERE_LIBRARIES_ARE_USED]
    subprocess.run([scripts / "python", "-m", "pytest", "-q", *tests], cwd=CHECKOUT, check=True)


def solve_and_serve(scripts, tmp_path):
    environment, working_folder = scripts.parent, tmp_path / "work"
    working_folder.mkdir()
    inputs = [
        shutil.copy(CHECKOUT / "sample_networks" / name, tmp_path) for name in ("dfn.json", "dfn-vpn.csv")
    ]
    installed = files_in(environment)

    answer = subprocess.check_output([scripts / "mcdpp", "solve", *inputs, "--json"], cwd=working_folder)
    assert json.loads(answer)["cost"] == 2700

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = ["--server.port", str(port), "--server.headless", "true"]
    with subprocess.Popen([scripts / "mcdpp", "app", *flags], cwd=working_folder) as server:
        try:
            solve_a_sample(port, server)
        finally:
            server.kill()
    # What writes nothing there also works where these folders are read-only.
    assert files_in(environment) == installed
    assert list(working_folder.iterdir()) == []


def solve_a_sample(port, server):
    while server.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                break
        time.sleep(0.2)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        page.goto(f"http://127.0.0.1:{port}")
        page.locator(".st-key-open_dfn button").click()
        expect(metric(page, "Cost")).to_have_text("2,700", timeout=60_000)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(250, 251, 253)")
