import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from mcdpp import Demand, Link, Network, Node, Vpn
from mcdpp.workspace.project import Project, new_project
from tests.browser.driving import Canvas, answer, case_project, fill, go_to, press


def triangle():
    nodes = [Node("A", x=0, y=0), Node("B", x=400, y=0), Node("C", x=200, y=300)]
    links = [Link("ab", "A", "B", 1), Link("bc", "B", "C", 2), Link("ca", "C", "A", 3)]
    return new_project("Triangle", Network(nodes, links), [Vpn([Demand("A", "B")], "Bank")])


def test_a_network_and_a_vpn_are_drawn_from_nothing_and_solved(page, store):
    page.goto("/")
    press(page, "Draw a network")
    canvas = Canvas(page, "network")
    left, right, top = (150, 400), (600, 400), (380, 180)
    canvas.click(left, right, top)
    for start, end in ((left, right), (left, right), (left, top), (top, right)):
        canvas.drag(start, end)
    canvas.settle()
    assert abs(canvas.link("L1")[1] - canvas.link("L2")[1]) > 10

    project_id = page.url.partition("project=")[2]
    network = store.load(project_id)[0].network
    assert network.links[0].cost == pytest.approx(network.nodes[1].x - network.nodes[0].x, abs=0.5)
    for link, cost in (("L1", "10"), ("L2", "70"), ("L3", "20"), ("L4", "30,5")):
        canvas.click(canvas.link(link))
        fill(page, "Cost", cost)
    canvas.click(left)
    fill(page, "Name", "Köln")

    go_to(page, "VPN")
    canvas = Canvas(page, "vpn")
    canvas.click(*[canvas.node("Köln"), canvas.node("N2")] * 4)
    expect(page.get_by_text("has 4 lines but only 3 links").first).to_be_visible()
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    expect(answer(page)).to_contain_text(re.compile(r"Proved optimal\s*60\.5"))

    go_to(page, "Network")
    canvas = Canvas(page, "network")
    canvas.click(canvas.link("L3"))
    page.keyboard.press("Delete")
    expect(answer(page)).to_contain_text(re.compile(r"80\s*\+19.5; line . moved"))


def test_no_quick_click_is_lost_and_the_view_survives(page, store):
    project_id = store.create(Project("Quick"))
    page.goto(f"/network?project={project_id}")
    canvas = Canvas(page, "network")
    page.get_by_label("Zoom in").click()
    canvas.drag((300, 300), (340, 330))
    camera = canvas.read("picture.view.camera")
    canvas.click(*[(60 + 29 * i, 200 + 40 * (i % 3)) for i in range(20)])
    canvas.drag((60, 200), (80, 450))
    canvas.settle()
    assert len(store.load(project_id)[0].network.nodes) == 20
    assert canvas.read("picture.view.camera") == camera
    assert canvas.node("N1") == pytest.approx((80, 450), abs=2)


def test_deleting_a_site_asks_first_and_can_be_undone(page, store):
    project_id = store.create(triangle())
    page.goto(f"/network?project={project_id}")
    canvas = Canvas(page, "network")
    canvas.click(canvas.node("A"))
    page.keyboard.press("Delete")
    expect(page.get_by_role("dialog")).to_contain_text("A – B in Bank")
    assert store.load(project_id)[0] == triangle()
    press(page, "Remove 1 line")
    canvas.wait_until("picture.nodes.size === 2")

    page.get_by_label("Undo").click()
    canvas.wait_until("picture.nodes.size === 3")
    assert store.load(project_id)[0] == triangle()
    page.get_by_label("Redo").click()
    canvas.wait_until("picture.nodes.size === 2")
    assert store.load(project_id)[0].vpn.demands == ()


def test_table_edits_and_a_paste_all_stick(page, context, store):
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    project_id = store.create(triangle())
    page.goto(f"/network?project={project_id}")
    canvas = Canvas(page, "network")
    grid = page.locator(".st-key-table_links canvas").first
    expect(grid).to_be_visible()
    box = grid.bounding_box()

    def click_cell(row, share):
        grid.hover(position={"x": share * box["width"], "y": 33 * row + 50}, force=True)
        expect(page.locator(".st-key-table_links").get_by_label("Add row")).to_be_visible()
        page.mouse.click(box["x"] + share * box["width"], box["y"] + 33 * row + 50, delay=100)
        expect(grid.locator("td[aria-selected=true]")).to_have_attribute("id", re.compile(f"-{row}$"))

    click_cell(0, 0.34)
    for row, cost in enumerate(["7", "12,5", "9"]):
        expect(grid.locator("td[aria-selected=true]")).to_have_attribute("id", f"glide-cell-3-{row}")
        expect(grid.locator("td[aria-selected=true]")).to_be_focused()
        page.keyboard.press("Enter")
        page.locator("textarea.gdg-input").fill(cost)
        page.keyboard.press("Enter")
    canvas.wait_until("[...picture.links.values()].map(link => link.cost).join() === '7,12.5,9'")

    page.evaluate("navigator.clipboard.writeText('C\\t007\\t4,50\\n007\\tB\\t5')")
    click_cell(3, 0.12)
    expect(page.locator("textarea.gdg-input")).to_be_focused()
    page.keyboard.press("Control+v")
    expect(page.locator("textarea.gdg-input")).to_have_value(re.compile("007"))
    # Streamlit's grid can drop a cell that is entered within milliseconds of its row being added.
    page.wait_for_timeout(500)
    page.keyboard.press("Enter")
    canvas.wait_until("picture.links.size === 5")
    links = store.load(project_id)[0].network.links
    assert [link.cost for link in links] == [7, 12.5, 9, 4.5, 5]
    assert links[4].source == "007"

    canvas.click(canvas.link("ab"))
    fill(page, "Cost", "123")
    expect(grid).to_contain_text("123")


def test_a_template_takes_sites_picked_on_the_canvas(page, store):
    project_id = store.create(triangle())
    page.goto(f"/vpn?project={project_id}")
    canvas = Canvas(page, "vpn")
    page.get_by_role("tab", name="Template").click()
    page.get_by_text("Hub and spoke").click()
    canvas.wait_until("picture.scene.tool === 'sites'")
    canvas.click(*map(canvas.node, "CAB"))
    expect(page.get_by_text("Add 2 lines")).to_be_visible()
    press(page, "Replace the present 1")
    canvas.wait_until("picture.routes.length === 2")
    assert store.load(project_id)[0].vpn.demands == (Demand("C", "A"), Demand("C", "B"))


def test_labels_do_not_overlap_and_a_node_is_found_by_name(page, store):
    project = case_project("mesh676", "mesh676-117")
    page.goto(f"/network?project={store.create(project)}")
    canvas = Canvas(page, "network")
    canvas.wait_until("picture.numbers?.length > 10 && picture.routes.length === 117")
    labels = canvas.read("picture.labels")
    assert labels and {label["text"] for label in labels} <= set(project.vpn.sites)
    for a, b in combinations(labels + canvas.read("picture.numbers.map(({ line, ...box }) => box)"), 2):
        apart_x = a["x"] + a["width"] <= b["x"] or b["x"] + b["width"] <= a["x"]
        assert apart_x or a["y"] + a["height"] <= b["y"] or b["y"] + b["height"] <= a["y"]

    name = next(node.name for node in project.network.nodes[300:] if node.name not in project.vpn.sites)
    page.get_by_label("Find a node").fill(name.lower())
    page.keyboard.press("Enter")
    canvas.wait_until(f"picture.labels.some(label => label.text === '{name}')")
    assert len({label["text"] for label in canvas.read("picture.labels")} - set(project.vpn.sites)) > 5
