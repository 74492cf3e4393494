import csv
import io
import json
import re

from playwright.sync_api import expect

import mcdpp
from mcdpp.model import Promise
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import Settings
from tests.browser.driving import (
    CASES,
    Canvas,
    answer,
    case_project,
    downloaded,
    go_to,
    metric,
    open_sample,
    open_tab,
    press,
)
from tests.workspace.examples import solved_run, triangle


def test_uploaded_files_are_solved_at_the_reference_cost(page):
    page.goto("/")
    press(page, "Upload network and VPN")
    files = page.get_by_role("dialog").locator("input[type=file]")
    files.first.set_input_files(CASES / "networks" / "dfn.json")
    expect(files).to_have_count(2)
    files.last.set_input_files(CASES / "vpns" / "dfn-12.csv")
    expect(page.get_by_role("dialog")).to_contain_text("12 demands")
    press(page, "Create project")
    expect(answer(page).get_by_text("Proved optimal")).to_be_visible()
    expect(metric(page, "Cost")).to_have_text("2,700")

    go_to(page, "Routes")
    assert Canvas(page, "routes").read("new Set(picture.routes.map(route => route.colour)).size") > 5
    press(page, "Export")
    routes = json.loads(downloaded(page, "Routes as JSON").read_text())["routes"]
    assert sum(route["cost"] for route in routes) == 2700
    table = downloaded(page, "Routes as CSV").read_text(encoding="utf-8-sig")
    cells = {cell for row in csv.reader(io.StringIO(table)) for cell in row}
    assert all(any(link in cell for cell in cells) for route in routes for link in route["links"])


def test_a_long_solve_grows_its_plot_survives_a_reload_and_keeps_its_routes(page, store):
    project = case_project("mesh434", "mesh434-far28", Settings(method="branch-and-bound"))
    page.goto(f"/solve?project={store.create(project)}")
    expect(metric(page, "Cost")).to_have_text(re.compile(r"\d"))

    plot = page.locator(".js-plotly-plot")
    expect(plot).to_contain_text("Seconds")
    expect(answer(page)).to_contain_text("Solving")
    expect(answer(page)).not_to_contain_text("gap")
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 150, box["y"] + 80)
    page.mouse.down()
    page.mouse.move(box["x"] + 350, box["y"] + 220, steps=5)
    page.mouse.up()
    expect(page.get_by_role("button", name="End game")).to_have_attribute("aria-pressed", "false")
    zoom = plot.evaluate("plot => plot.layout.yaxis.range")
    seconds = plot.evaluate("plot => plot.data.at(-1).x.at(-1)")
    grown = f"plot => plot.isConnected && plot.data.at(-1).x.at(-1) > {seconds} + 1"
    page.wait_for_function(grown, arg=plot.element_handle())
    assert plot.evaluate("plot => plot.layout.yaxis.range") == zoom

    go_to(page, "Network")
    assert Canvas(page, "network").read("picture.routes.length") == 28
    expect(answer(page)).to_contain_text(re.compile(r"Solving.*gap [\d.]+ %"))
    go_to(page, "Solve")
    Canvas(page, "solve")
    page.reload()
    press(page, "Stop")
    expect(answer(page).get_by_text("Not proved cheapest")).to_be_visible()
    go_to(page, "Routes")
    assert Canvas(page, "routes").read("picture.routes.length") == 28


def test_routes_are_selected_and_exported(page, context, store, tmp_path):
    project = case_project("dfn", "dfn-12", Settings(Promise("node")))
    run = Run(project.problem(), project.settings).finished(mcdpp.solve(project.network, project.vpn, "node"))
    project_id = store.create(project, {"1/solve": run})
    page.goto(f"/solve?project={project_id}")
    page.get_by_role("link", name="See the routes").click()
    canvas = Canvas(page, "routes")

    canvas.click(canvas.link(run.routes[3].links[0]))
    details = page.locator(".st-key-route_details")
    expect(details).to_contain_text(f"Line 4: {run.routes[3].source} – {run.routes[3].target}")
    table = page.locator(".st-key-route_table").bounding_box()
    page.mouse.click(table["x"] + 130, table["y"] + 50)
    expect(details).to_contain_text("Line 1:")
    canvas.wait_until("picture.chosenRoute?.index === 0")

    colours = canvas.read("picture.routes.map(route => route.colour)")
    page.get_by_text("Show the shortest paths").click()
    expect(page.get_by_text("Not disjoint")).to_be_visible()
    canvas.wait_until("picture.scene.alertLinks.length > 0")
    assert canvas.read("picture.routes.map(route => route.colour)") == colours

    assert downloaded(page, "PNG").read_bytes().startswith(b"\x89PNG")
    press(page, "Export")
    exported = downloaded(page, "Interactive picture (HTML)").rename(tmp_path / "routes.html")
    offline = context.new_page()
    requests = []
    offline.on("request", lambda request: requests.append(request.url))
    offline.goto(exported.as_uri())
    offline.get_by_role("button", name="Line 2:").click()
    assert offline.locator(".mcdpp-canvas").evaluate("({ picture }) => picture.chosenRoute.index") == 1
    assert [url for url in requests if url.startswith("http")] == []


def test_the_slider_replays_an_earlier_routing(page, store):
    project = triangle()
    page.goto(f"/routes?project={store.create(project, {'1/solve': solved_run(project)})}")
    canvas = Canvas(page, "routes")
    expect(metric(page, "Price of diversity")).to_have_text("0")
    page.get_by_role("slider").press("ArrowLeft")
    canvas.wait_until("picture.routes[0].links.join() === 'ca,bc'")
    expect(metric(page, "Cost")).to_have_text("5")
    expect(page.get_by_text("An earlier routing, since improved")).to_be_visible()


def test_a_sample_is_solved_in_one_click_and_compared(page):
    open_sample(page, "dfn")
    expect(metric(page, "Cost")).to_have_text("2,700")
    go_to(page, "Compare")
    press(page, "Compare")
    expect(page.locator(".st-key-mode_edge")).to_contain_text("Link-disjoint: 2,700")
    expect(page.locator(".st-key-mode_node")).to_contain_text("Node-disjoint: 2,846")
    open_tab(page, "Methods and bounds")
    expect(page.locator(".st-key-comparison").get_by_text("Proved optimal")).to_have_count(4)
    expect(page.locator(".st-key-comparison")).to_contain_text("Lagrangian")
    expect(page.locator(".js-plotly-plot .legendtext")).to_have_count(4)
