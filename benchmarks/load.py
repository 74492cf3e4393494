"""Several planners at once, and the server's memory over many solves: `python -m benchmarks.load`.

Eight browser contexts work on separate projects, and two of them solve a hard case throughout. A page has
answered once its canvas shows the planner's own network. The timing begins when all eight show their plot,
since reading Plotly takes each browser seconds on the cores that all share. Reading the memory needs Linux.
"""

import itertools
import re
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright
from playwright.sync_api import TimeoutError as BrowserTimeout

from mcdpp import Node
from mcdpp.model import Promise
from mcdpp.solver import warm_up
from mcdpp.workspace.project import Project, Settings
from mcdpp.workspace.storage.store import Store
from tests.browser.driving import case_project, go_to, metric, press
from tests.browser.harness import Server, find_chromium
from tests.memory import resident_megabytes

ANSWER_TARGET = 1.0
_PLANNERS, _SWITCHES, _SOLVES = 6, 16, 200
_PATIENCE = 60
_SHOWS_NODE = """([key, name]) => document.querySelector(`.st-key-canvas_${key}`)
    ?.querySelectorAll('*').values()
    .some(host => host.shadowRoot?.querySelector('.mcdpp-canvas')?.picture?.nodes.has(name))"""


def start_solving(browser: Browser, server: Server, project: Project) -> tuple[Page, str]:
    project_id = Store(server.folder).create(project)
    page = browser.new_context().new_page()
    page.set_default_timeout(1000 * _PATIENCE)
    page.goto(f"{server.url}/solve?project={project_id}")
    expect(metric(page, "Cost")).to_have_text(re.compile(r"\d"))
    expect(page.locator(".mcdpp-chart .main-svg").first).to_be_visible()
    return page, project_id


def solve_again(page: Page, store: Store, project_id: str, *, to_its_end: bool = False) -> None:
    """Goes by the store: a solve may end too soon for its button to show 'Stop'."""
    before = store.run(project_id, "1/solve")
    press(page, "Solve")
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        run = store.run(project_id, "1/solve")
        if run and before and run.started_at != before.started_at and not (to_its_end and run.is_active):
            return
        time.sleep(0.02)
    raise TimeoutError("No new solve was stored.")


def keep_solving(page: Page, store: Store, project_id: str) -> None:
    if (run := store.run(project_id, "1/solve")) and run.state == "finished":
        solve_again(page, store, project_id)


def answer_seconds(browser: Browser, server: Server) -> list[float]:
    planners = {}
    for number in range(_PLANNERS):
        project, mark = case_project("dfn", "dfn-12"), f"Planner {number}"
        network = replace(project.network, nodes=(*project.network.nodes, Node(mark, lon=10, lat=50)))
        planners[mark] = start_solving(browser, server, replace(project, network=network))[0]
    endless = case_project("europe", "europe-any10", Settings(Promise("node"), method="branch-and-bound"))
    hard = case_project("europe", "europe-any12", Settings(Promise("node")))
    solvers = [start_solving(browser, server, project) for project in (endless, hard)]
    seconds, store = [], Store(server.folder)
    for title in itertools.islice(itertools.cycle(["Network", "VPN", "Routes", "Solve"]), _SWITCHES):
        for mark, page in planners.items():
            start = time.perf_counter()
            go_to(page, title)
            page.wait_for_function(_SHOWS_NODE, arg=[title.lower(), mark], polling=20)
            seconds.append(time.perf_counter() - start)
            assert not any(
                page.evaluate(_SHOWS_NODE, [title.lower(), other]) for other in planners.keys() - {mark}
            )
            for solver, project_id in solvers:
                keep_solving(solver, store, project_id)
    for page, _ in solvers:
        # Streamlit's own header has a 'Stop' too, and a solve may end before the click.
        with suppress(BrowserTimeout):
            page.locator(".st-key-heading").get_by_text("Stop", exact=True).click(timeout=10_000)
    for context in browser.contexts:
        context.close()
    return seconds


def megabytes_over_solves(browser: Browser, server: Server) -> list[float]:
    page, project_id = start_solving(browser, server, case_project("mesh164", "mesh164-73"))
    store, readings = Store(server.folder), []
    for number in range(1, _SOLVES + 1):
        solve_again(page, store, project_id, to_its_end=True)
        if number % 40 == 0:
            readings.append(resident_megabytes(server.process.pid))
    return readings


def report(what: str, seconds: list[float]) -> float:
    median, slow = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
    print(f"{what}: median {median:.2f} s, 95th percentile {slow:.2f} s of {len(seconds)}", flush=True)
    return slow


def main() -> int:
    expect.set_options(timeout=1000 * _PATIENCE)
    warm_up.wait(None)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        server.start()
        try:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            slow = report("Page switches", answer_seconds(browser, server))
            readings = ", ".join(f"{size:.0f}" for size in megabytes_over_solves(browser, server))
            print(f"Server's memory after every 40 of {_SOLVES} solves: {readings} MB")
        finally:
            server.kill()
    return int(slow > ANSWER_TARGET)


if __name__ == "__main__":
    sys.exit(main())
