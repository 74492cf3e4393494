"""Times the dashboard in Chromium: `python -m benchmarks.dashboard`.

An edit counts once the server has saved it and its answer is painted; the canvas previews it earlier.
New routes count from the Enter that makes a link in use dear, until the routes without it are painted.
A network counts as open once it is painted, from a deep link in a new browser context on a running server.
The sample offer counts from the click on Start until every tier is proved and the map is painted.
The first sample counts likewise, on a server that has just started with an empty cache.
"""

import re
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, expect, sync_playwright

import mcdpp
from benchmarks.latency import wait_for_compiler
from mcdpp.solver import warm_up
from mcdpp.workspace.edits.network_edits import set_cost
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.store import Store
from tests.browser.driving import Canvas, answer, case_project
from tests.browser.harness import Server, find_chromium

EDIT_TARGET, ROUTES_TARGET, OPEN_TARGET, OFFER_TARGET, FIRST_TARGET = 0.5, 1.0, 5.0, 3.0, 5.0
_PAINTED = "picture.container.parentElement.ariaBusy === 'false' && !picture.frame"
_QUICK_EDITS = 20


@contextmanager
def network_page(browser: Browser, server: Server, project_id: str) -> Iterator[Canvas]:
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.goto(f"{server.url}/network?project={project_id}")
        canvas = Canvas(page, "network")
        canvas.wait_until("picture.routes.length > 0")
        page.wait_for_load_state("networkidle")
        yield canvas


def edit_seconds(browser: Browser, server: Server, project_id: str) -> list[float]:
    """Each edit adds a node, and is solved like any other."""
    with network_page(browser, server, project_id) as canvas:
        canvas.page.get_by_role("button", name="Add nodes").click()
        seconds = []
        for number in range(15):
            start = time.perf_counter()
            canvas.click((20, 70 + 28 * number))
            canvas.wait_until(_PAINTED)
            seconds.append(time.perf_counter() - start)
        assert canvas.read("picture.nodes.size") == 676 + len(seconds)
        return seconds


def links_to_click(canvas: Canvas, project: Project, count: int) -> list[str]:
    """Links in use that the routing can do without, and that nothing else covers on the screen."""
    canvas.page.get_by_label("Zoom in").click()
    canvas.settle()
    clickable = canvas.read(
        """picture.routes.flatMap(route => route.lanes).filter(({ link, course: [a, b] }) => {
            const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
            const isInSight = middle.x > 20 && middle.x < 700 && middle.y > 260 && middle.y < 630;
            return isInSight && !link.parallels && picture.thingAt(middle)?.link === link;
        }).map(lane => lane.link.id)"""
    )
    assert isinstance(clickable, list)
    chosen: list[str] = []
    for link in clickable:
        if (
            len(chosen) < count
            and mcdpp.solve(project.network.out_of_service([*chosen, link]), project.vpn).routes
        ):
            chosen.append(link)
    assert len(chosen) == count
    return chosen


def routes_seconds(browser: Browser, server: Server, project_id: str, project: Project) -> list[float]:
    with network_page(browser, server, project_id) as canvas:
        seconds = []
        for link in links_to_click(canvas, project, 15):
            is_used = f"picture.links.get('{link}').lanes.length"
            if not canvas.read(is_used):
                continue
            canvas.click(canvas.link(link))
            canvas.page.keyboard.type("1000000")
            start = time.perf_counter()
            canvas.page.keyboard.press("Enter")
            canvas.wait_until(f"{_PAINTED} && picture.routes.length && !{is_used}")
            seconds.append(time.perf_counter() - start)
        return seconds


def quick_edits(browser: Browser, server: Server, store: Store, project: Project) -> float:
    """Edits as fast as mouse and keyboard go. Returns the seconds from the last one to its answer."""
    project_id = store.create(project)
    with network_page(browser, server, project_id) as canvas:
        links = links_to_click(canvas, project, _QUICK_EDITS)
        for link in links:
            project = set_cost(project, link, 5000)
        cost = mcdpp.solve(project.network, project.vpn).cost
        for point in list(map(canvas.link, links)):
            canvas.click(point)
            canvas.page.keyboard.type("5000\n")
        start = time.perf_counter()
        expect(answer(canvas.page)).to_contain_text(re.compile(rf"Proved optimal\s*{cost:,.0f}"))
        assert store.load(project_id)[0] == project
        return time.perf_counter() - start


def open_seconds(browser: Browser, server: Server, project_id: str) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        start = time.perf_counter()
        page.goto(f"{server.url}/network?project={project_id}")
        painted = "document.querySelector('.st-key-canvas_network')?.querySelectorAll('*').values().some("
        painted += "host => host.shadowRoot?.querySelector('.mcdpp-canvas')?.picture.labels)"
        page.wait_for_function(painted)
        return time.perf_counter() - start


def offer_seconds(browser: Browser, server: Server) -> float:
    with browser.new_context(viewport={"width": 1920, "height": 1080}) as context:
        page = context.new_page()
        page.goto(server.url)
        page.get_by_text("Your projects").wait_for()
        page.wait_for_load_state("networkidle")
        page.get_by_text("Show a sample offer").filter(visible=True).hover()
        start = time.perf_counter()
        page.mouse.down()
        page.mouse.up()
        page.get_by_text("Proved most economical").nth(2).wait_for()
        Canvas(page, "offer").wait_until(f"{_PAINTED} && picture.routes.length")
        return time.perf_counter() - start


def first_sample_seconds(browser: Browser) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, browser.new_context() as context:
        server, page = Server(Path(folder)), context.new_page()
        server.start(NUMBA_CACHE_DIR=folder)
        try:
            page.goto(server.url)
            page.locator(".st-key-open_branches button").hover()
            start = time.perf_counter()
            page.mouse.down()
            page.mouse.up()
            expect(answer(page)).to_contain_text("Proved optimal")
            Canvas(page, "solve").wait_until(f"{_PAINTED} && picture.routes.length")
            return time.perf_counter() - start
        finally:
            server.kill()
            wait_for_compiler(folder)


def report(what: str, seconds: list[float], target: float) -> bool:
    median = statistics.median(seconds)
    print(
        f"{what}: median {median:.2f} s, slowest {max(seconds):.2f} s of {len(seconds)} (target {target} s)"
    )
    return median <= target


def main() -> int:
    expect.set_options(timeout=60_000)
    small, large = case_project("mesh676", "mesh676-117"), case_project("mesh6760", "mesh6760-370")
    warm_up.wait(None)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
        server, store = Server(Path(folder)), Store(Path(folder))
        server.start()
        try:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            edits = edit_seconds(browser, server, store.create(small))
            reroutings = routes_seconds(browser, server, store.create(small), small)
            quick = quick_edits(browser, server, store, small)
            opens = [open_seconds(browser, server, store.create(large)) for _ in range(5)]
            offers = [offer_seconds(browser, server) for _ in range(5)]
        finally:
            server.kill()
        first = first_sample_seconds(browser)
    print(
        f"{_QUICK_EDITS} quick edits on mesh676: none lost, and the last one's answer {quick:.2f} s after it"
    )
    met = [
        report("Edit on mesh676", edits, EDIT_TARGET),
        report("New routes after an edit on mesh676", reroutings, ROUTES_TARGET),
        report("Open mesh6760", opens, OPEN_TARGET),
        report("From Start to the sample offer", offers, OFFER_TARGET),
        report("The first sample, with an empty cache", [first], FIRST_TARGET),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
