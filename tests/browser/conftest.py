"""Fixtures for tests in Chromium: `server`, and `page` with the server as its base URL."""

import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import mcdpp
from mcdpp.workspace.storage.store import Store
from tests.browser.harness import Server, find_chromium

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def chromium():
    executable = find_chromium()
    if executable is None:
        advice = "Browser tests need Chromium on PATH (on Debian and Ubuntu: apt-get install chromium)."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    return executable


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    # One solve here compiles the kernels, so that the server finds them in the cache.
    network = mcdpp.Network([mcdpp.Node("a"), mcdpp.Node("b")], [mcdpp.Link("1", "a", "b", 1)])
    mcdpp.solve(network, mcdpp.Vpn([mcdpp.Demand("a", "b")]))
    server = Server(tmp_path_factory.mktemp("dashboard"))
    server.start()
    yield server
    server.kill()


@pytest.fixture
def store(server):
    """The server's own projects, to set a test up and to see what was saved."""
    return Store(server.folder)


@pytest.fixture(scope="session")
def shared_context(chromium, server, tmp_path_factory):
    """One profile for all tests, which keeps compiled scripts. Each tab is still a session of its own."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=chromium,
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            base_url=server.url,
            viewport={"width": 1280, "height": 720},
        )


@pytest.fixture
def context(shared_context, server):
    """Fails the test on a request beyond localhost, a script error, or a traceback in the server's log."""
    faults, logged_before = [], len(server.log.read_text())

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            faults.append(f"A request tried to leave localhost: {request.url}")

    def on_error(error):
        faults.append(f"A script failed: {error.error.stack or error.error}")

    shared_context.on("request", on_request)
    shared_context.on("weberror", on_error)
    yield shared_context
    # Chromium ends with its last tab, so the blank one that it started with stays.
    for page in shared_context.pages[1:]:
        page.close()
    shared_context.remove_listener("request", on_request)
    shared_context.remove_listener("weberror", on_error)
    assert faults == []
    assert "Traceback" not in server.log.read_text()[logged_before:]


@pytest.fixture
def page(context):
    return context.new_page()
