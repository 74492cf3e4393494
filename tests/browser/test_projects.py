import re
from dataclasses import replace

from playwright.sync_api import expect

from mcdpp import Demand, Link, Network, Node, Vpn
from mcdpp.ui.shell.navigation import PAGES
from mcdpp.workspace.project import Project, Settings, new_project
from tests.browser.driving import Canvas, answer, case_project, go_to, metric, press


def test_a_killed_server_comes_back_whole_on_every_deep_link(page, context, server, store):
    solved = store.create(case_project("dfn", "dfn-12"))
    page.goto(f"/solve?project={solved}")
    expect(metric(page, "Cost")).to_have_text("2,700")

    cut_off = store.create(case_project("mesh434", "mesh434-far28", Settings(method="branch-and-bound")))
    page.goto(f"/solve?project={cut_off}")
    expect(metric(page, "Cost")).to_have_text(re.compile(r"\d"))
    while not store.run(cut_off, "1/solve").routes:
        page.wait_for_timeout(200)
    page.close()
    server.kill()
    server.start()

    page = context.new_page()
    page.goto(f"/routes?project={solved}")
    expect(metric(page, "Cost")).to_have_text("2,700")
    for name in PAGES:
        page.goto(f"/{'' if name == 'start' else name}?project={solved}")
        expect(page.get_by_test_id("stTopNavLink")).to_have_count(len(PAGES))
        expect(page.locator(".st-key-start" if name == "start" else ".mcdpp-canvas").first).to_be_visible()
        expect(page.get_by_test_id("stException")).to_have_count(0)
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)

    page.goto(f"/solve?project={cut_off}")
    expect(answer(page).get_by_text("Interrupted")).to_be_visible()
    assert Canvas(page, "solve").read("picture.routes.length") == 28


def test_a_second_tab_is_told_and_overwrites_nothing(page, context, store):
    project_id = store.create(Project("Shared"))
    other = context.new_page()
    for tab in (page, other):
        tab.goto(f"/network?project={project_id}")
    first, second = Canvas(page, "network"), Canvas(other, "network")
    first.click((200, 200), (300, 300))
    first.settle()
    before = store.load(project_id)[0]
    second.click((500, 400))
    expect(other.get_by_text("changed in another tab")).to_be_visible()
    second.settle()
    expect(other.get_by_text("was not applied")).to_be_visible()
    assert store.load(project_id)[0] == before
    second.click((20, 300))
    second.settle()
    assert len(store.load(project_id)[0].network.nodes) == second.read("picture.nodes.size") == 3


def test_a_project_is_renamed_downloaded_deleted_and_uploaded_again(page, store):
    project_id = store.create(case_project("dfn", "dfn-12"))
    page.goto(f"/solve?project={project_id}")
    expect(metric(page, "Cost")).to_have_text("2,700")
    press(page, "Project")
    page.get_by_label("Project name").fill("../Offer")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="../Offer")).to_be_visible()
    with page.expect_download() as download:
        press(page, "Download project file")
    assert download.value.suggested_filename == "Offer.mcdpp.json"
    press(page, "Delete project")
    press(page, "Delete for good")
    press(page, "Open a project file")
    assert project_id not in [summary.id for summary in store.summaries()]
    page.locator("input[type=file]").set_input_files(download.value.path())
    Canvas(page, "network")
    go_to(page, "Routes")
    expect(metric(page, "Cost")).to_have_text("2,700")


NAMES = [
    "</script><b>x</b>",
    "**x** :red[x] :smile: $a$",
    "www.a.org -> a@b.org :material/home:",
    "constructor",
]


def test_names_stay_plain_text(page, store):
    name = " ".join(NAMES)
    nodes = [Node(node, x=i, y=i * i) for i, node in enumerate(NAMES)]
    network = Network(nodes, [Link("href", NAMES[0], NAMES[3], 1)])
    project = new_project(name, network, [Vpn([Demand(NAMES[0], NAMES[3])], name)])
    page.goto(f"/solve?project={store.create(replace(project, solves_at_once=False))}")
    canvas = Canvas(page, "solve")
    shown = page.get_by_test_id("stMarkdown").filter(has_text="asks for").locator("strong").first
    assert shown.inner_text().replace("\u2060", "") == name
    assert shown.locator("*").count() == 0
    canvas.root.hover(position=dict(zip("xy", canvas.node(NAMES[0]), strict=True)))
    expect(page.locator(".tooltip")).to_contain_text(NAMES[0])
