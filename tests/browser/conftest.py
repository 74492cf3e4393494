"""Fixtures for tests in Chromium: `server`, and `page` with the server as its base URL."""

import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import mcdpp
from mcdpp.workspace.store import Store
from tests.browser.harness import Server, find_chromium

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        advice = "Browser tests need Chromium on PATH (on Debian and Ubuntu: apt-get install chromium)."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    with sync_playwright() as playwright:
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=executable, args=[offline])


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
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
def shared_context(browser, server):
    """One for all tests, for the sake of its cache. Each tab is still a session of its own."""
    return browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 720})


@pytest.fixture
def context(shared_context, server):
    """Fails the test on a request beyond localhost, a script error, or a traceback in the server's log."""
    faults, logged_before = [], len(server.log.read_text())

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            faults.append(f"A request tried to leave localhost: {request.url}")

    def on_error(error):
        faults.append(f"A script failed: {error.error}")

    shared_context.on("request", on_request)
    shared_context.on("weberror", on_error)
    yield shared_context
    for page in shared_context.pages:
        page.close()
    shared_context.remove_listener("request", on_request)
    shared_context.remove_listener("weberror", on_error)
    assert faults == []
    assert "Traceback" not in server.log.read_text()[logged_before:]


@pytest.fixture
def page(context):
    return context.new_page()
