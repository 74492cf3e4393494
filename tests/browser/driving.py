"""Uses the dashboard as a planner does: with the mouse, on what is on the screen."""

from pathlib import Path

from playwright.sync_api import Locator, Page, expect

import mcdpp
from mcdpp.model import Promise
from mcdpp.samples import list_samples
from mcdpp.workspace.project import Project, Settings, new_project

CASES = Path(__file__).parents[2] / "benchmarks" / "cases"

Point = tuple[float, float]


def case_project(network_name: str, vpn_name: str, settings: Settings | None = None) -> Project:
    network = mcdpp.read_network(CASES / "networks" / f"{network_name}.json")
    vpn = mcdpp.read_vpn(CASES / "vpns" / f"{vpn_name}.csv", network)
    return new_project(network_name, network, [vpn], settings=settings or Settings())


def go_to(page: Page, title: str) -> None:
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click()


def press(page: Page, label: str) -> None:
    """Click the button with this text, whatever its icon."""
    page.get_by_role("button").filter(has=page.get_by_text(label, exact=True), visible=True).click()


def open_tab(page: Page, title: str) -> None:
    page.get_by_role("tab", name=title, exact=True).click()


def open_sample(page: Page, key: str) -> str:
    """Opens and solves a sample, and returns the id of its project."""
    page.goto("/")
    page.locator(f".st-key-open_{key} button").click()
    expect(page.locator(".st-key-status")).to_contain_text("Proved")
    return page.url.partition("project=")[2]


def downloaded(page: Page, label: str) -> Path:
    with page.expect_download() as download:
        press(page, label)
    return download.value.path()


def answer(page: Page) -> Locator:
    """The strip's words on the status, the cost and the change."""
    return page.locator(".st-key-answer")


def fill(page: Page, label: str, text: str) -> None:
    """Type into the box of what is selected on the canvas."""
    page.locator(".inspector").get_by_label(label).fill(text)
    page.keyboard.press("Enter")


def sample_project(key: str) -> Project:
    sample = next(sample for sample in list_samples() if sample.key == key)
    network, vpn = sample.load()
    return new_project(sample.title, network, [vpn], settings=Settings(Promise(sample.disjoint)))


def metric(page: Page, label: str) -> Locator:
    box = page.get_by_test_id("stMetric").filter(has=page.get_by_text(label, exact=True))
    return box.get_by_test_id("stMetricValue")


class Canvas:
    """Points are pixels from the canvas's top left corner."""

    def __init__(self, page: Page, key: str) -> None:
        self.page = page
        self.root = page.locator(f".st-key-canvas_{key} .mcdpp-canvas")
        self.settle()

    def settle(self) -> None:
        """Wait until the server has answered every action, and the answer is painted."""
        expect(self.root).to_have_attribute("aria-busy", "false")
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def read(self, expression: str, argument: object = None) -> object:
        return self.root.evaluate(f"({{ picture }}, argument) => {expression}", argument)

    def wait_until(self, condition: str) -> None:
        self.page.wait_for_function(f"({{ picture }}) => {condition}", arg=self.root.element_handle())

    def node(self, name: str) -> Point:
        return self._point("picture.nodes.get(argument).screen", name)

    def link(self, link_id: str) -> Point:
        middle = "({x: (c[c.length - 1 >> 1].x + c[c.length >> 1].x) / 2,"
        middle += " y: (c[c.length - 1 >> 1].y + c[c.length >> 1].y) / 2})"
        return self._point(f"(c => {middle})(picture.links.get(argument).course)", link_id)

    def number(self, line: int) -> Point:
        box = "picture.numbers.find(box => box.text === argument)"
        self.settle()
        return self._point(
            f"(box => ({{x: box.x + box.width / 2, y: box.y + box.height / 2}}))({box})", str(line)
        )

    def click(self, *points: Point) -> None:
        for point in self._on_page(*points):
            self.page.mouse.click(*point)

    def drag(self, start: Point, end: Point) -> None:
        start, end = self._on_page(start, end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()

    def _point(self, expression: str, argument: str) -> Point:
        point = self.root.evaluate(f"({{ picture }}, argument) => {expression}", argument)
        return point["x"], point["y"]

    def _on_page(self, *points: Point) -> list[Point]:
        box = self.root.locator(".stage").bounding_box()
        assert box is not None
        return [(box["x"] + x, box["y"] + y) for x, y in points]
