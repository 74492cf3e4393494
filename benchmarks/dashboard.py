"""Times the dashboard in Chromium: `python -m benchmarks.dashboard`.

An edit counts once the server has saved it and its answer is painted; the canvas previews it earlier.
A network counts as open once it is painted, from a deep link in a new browser context on a running server.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, expect, sync_playwright

import mcdpp
from mcdpp.workspace.store import Store
from tests.browser.driving import Canvas, case_project
from tests.browser.harness import Server, find_chromium

EDIT_TARGET, OPEN_TARGET = 0.5, 5.0


def edit_seconds(browser: Browser, server: Server, project_id: str) -> list[float]:
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{server.url}/network?project={project_id}")
        canvas = Canvas(page, "network")
        page.wait_for_load_state("networkidle")
        seconds = []
        for number in range(15):
            start = time.perf_counter()
            canvas.click((20, 70 + 28 * number))
            canvas.wait_until("picture.container.parentElement.ariaBusy === 'false' && !picture.frame")
            seconds.append(time.perf_counter() - start)
        assert canvas.read("picture.nodes.size") == 676 + len(seconds)
        return seconds


def open_seconds(browser: Browser, server: Server, project_id: str) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        start = time.perf_counter()
        page.goto(f"{server.url}/network?project={project_id}")
        painted = "document.querySelector('.st-key-canvas_network')?.querySelectorAll('*').values().some("
        painted += "host => host.shadowRoot?.querySelector('.mcdpp-canvas')?.picture.labels)"
        page.wait_for_function(painted)
        return time.perf_counter() - start


def report(what: str, seconds: list[float], target: float) -> bool:
    median = statistics.median(seconds)
    print(
        f"{what}: median {median:.2f} s, slowest {max(seconds):.2f} s of {len(seconds)} (target {target} s)"
    )
    return median <= target


def main() -> int:
    expect.set_options(timeout=60_000)
    small, large = case_project("mesh676", "mesh676-117"), case_project("mesh6760", "mesh6760-370")
    # Compiles the kernels now, so that the server does not while it is being timed.
    mcdpp.solve(small.network, small.vpn)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
        server, store = Server(Path(folder)), Store(Path(folder))
        server.start()
        try:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            edits = edit_seconds(browser, server, store.create(small))
            opens = [open_seconds(browser, server, store.create(large)) for _ in range(5)]
        finally:
            server.kill()
    met = [report("Edit on mesh676", edits, EDIT_TARGET), report("Open mesh6760", opens, OPEN_TARGET)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
