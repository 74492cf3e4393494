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
        yield playwright.chromium.launch(executable_path=executable)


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


@pytest.fixture
def context(browser, server):
    """Fails the test on a request beyond localhost, a script error, or a traceback in the server's log."""
    context = browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 720})
    faults, logged_before = [], len(server.log.read_text())

    def refuse(route):
        faults.append(f"A request tried to leave localhost: {route.request.url}")
        route.abort()

    def is_remote(url):
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and parts.hostname != "127.0.0.1"

    context.route(is_remote, refuse)
    context.on("weberror", lambda error: faults.append(f"A script failed: {error.error}"))
    yield context
    context.close()
    assert faults == []
    assert "Traceback" not in server.log.read_text()[logged_before:]


@pytest.fixture
def page(context):
    return context.new_page()
