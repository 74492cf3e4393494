"""Edit, and the answer is there: on one picture, against the answer before or a baseline."""

import re
from dataclasses import replace

from playwright.sync_api import expect

import mcdpp
from mcdpp.report import html_report
from mcdpp.ui.shell import assets
from mcdpp.workspace.edits.network_edits import rename_node, set_cost
from tests.browser.driving import Canvas, answer, case_project, fill, go_to, metric, press, sample_project

_OVERFLOWING = """() => [...document.querySelectorAll(
    '.st-key-strip button, .st-key-heading button, .st-key-side :is(p, canvas, button), body > table, h1')]
    .filter(part => part.checkVisibility() && part.getBoundingClientRect().right > innerWidth)
    .map(part => part.textContent)"""


def test_an_edit_is_answered_where_it_is_made_and_summed_up_against_a_baseline(page, store):
    project = sample_project("river")
    project_id = store.create(project)
    page.goto(f"/network?project={project_id}")
    canvas = Canvas(page, "network")
    press(page, "Set baseline")
    canvas.wait_until("picture.numbers.length === 2")

    # A stray click adds nothing, and Backspace after a click on a link edits its cost.
    canvas.click((60, 120), canvas.link("L5"))
    page.keyboard.press("Backspace")
    page.keyboard.type("999,5\n")
    cost = mcdpp.solve(set_cost(project, "L5", 999.5).network, project.vpn, "node").cost
    expect(answer(page)).to_contain_text(f"+{cost - 1830:g}; line 1 moved since the baseline")
    canvas.wait_until("picture.traces.length && picture.routes.some(route => route.hasMoved)")
    network = store.load(project_id)[0].network
    assert (network.nodes, network.link_by_id["L5"].cost) == (project.network.nodes, 999.5)

    started = store.run(project_id, "1/solve").started_at
    canvas.click(canvas.node("Bank"))
    fill(page, "Name", "Head office")
    press(page, "2 edits")
    expect(page.locator(".st-key-baseline")).to_contain_text("Renamed node Bank to Head office")
    assert store.run(project_id, "1/solve").started_at == started
    page.keyboard.press("Escape")

    canvas.click(canvas.link("L1"))
    page.keyboard.press("Delete")
    expect(answer(page)).to_contain_text("Proved impossible")
    canvas.wait_until("picture.scene.alertNodes.join() === 'Head office' && !picture.routes.length")
    page.locator(".st-key-undo_edit button").click()
    expect(answer(page)).to_contain_text(f"{cost:,.0f}")

    page.reload()
    press(page, "Return")
    expect(answer(page)).to_contain_text("1,830")
    assert store.load(project_id)[0] == project


def test_zoom_selection_and_colours_carry_over_and_an_old_answer_never_looks_current(page, store):
    town = sample_project("town")
    page.goto(f"/routes?project={store.create(town)}")
    canvas = Canvas(page, "routes")
    canvas.wait_until("picture.routes.length === 2")
    expect(page.get_by_text("Show the shortest paths")).to_be_visible()
    expect(page.get_by_role("slider")).to_have_count(0)
    canvas.click(canvas.number(2))
    page.get_by_label("Zoom in").click()
    canvas.settle()
    state = "[picture.view.camera, picture.chosenRoute.index, picture.routes.map(route => route.colour)]"
    seen, strip = canvas.read(state), page.locator(".st-key-strip").bounding_box()
    for title in ("Network", "VPN", "Resilience", "Solve"):
        go_to(page, title)
        canvas = Canvas(page, title.lower())
        assert (canvas.read(state), page.locator(".st-key-strip").bounding_box()) == (seen, strip)
    assert page.locator(".mcdpp-chart").bounding_box()["height"] < page.viewport_size["height"] / 5

    page.get_by_text("Auto-solve").click()
    go_to(page, "Routes")
    canvas = Canvas(page, "routes")
    page.locator(".st-key-promise").get_by_text("Node-disjoint").click()
    expect(answer(page)).to_contain_text("Out of date")
    canvas.wait_until("!picture.routes.length && picture.traces.length === 2")
    press(page, "Solve again")
    expect(metric(page, "Cost")).to_have_text(f"{mcdpp.solve(town.network, town.vpn, 'node').cost:g}")
    assert "/routes" in page.url


def test_twenty_quick_edits_end_on_the_answer_to_the_last(page, store):
    project = sample_project("branches")
    project_id = store.create(project)
    page.goto(f"/network?project={project_id}")
    canvas = Canvas(page, "network")
    longest = "[...picture.links.values()].filter(k => k.lanes.length && !k.parallels)"
    canvas.wait_until(f"{longest}.length > 20")
    links = canvas.read(f"{longest}.slice(0, 20).map(link => link.id)")
    # The actions that twenty edits in the box send, with no pause to aim the mouse.
    canvas.root.evaluate(
        """async ({ viewer }, links) => { for (const [n, link_id] of links.entries()) {
            viewer.send({ kind: 'set_cost', link_id, cost: `${500 + n}` });
            await new Promise(done => setTimeout(done, 40));
        } }""",
        links,
    )
    canvas.settle()
    edited = store.load(project_id)[0]
    assert [edited.network.link_by_id[link].cost for link in links] == list(range(500, 520))
    cost = mcdpp.solve(edited.network, edited.vpn, "node").cost
    expect(answer(page)).to_contain_text(re.compile(rf"Proved optimal\s*{cost:,.0f}"))


def test_long_names_fit_at_a_tablets_width(page, store):
    name = "Rechenzentrum_" * 20
    project = replace(rename_node(sample_project("river"), "Bank", name), name=name)
    page.set_viewport_size({"width": 1024, "height": 768})
    page.goto(f"/solve?project={store.create(project)}")
    expect(answer(page)).to_contain_text("Proved optimal")
    for title in ("Network", "VPN", "Routes", "Resilience"):
        go_to(page, title)
        box = Canvas(page, title.lower()).root.bounding_box()
        expect(page.locator(".st-key-side canvas").first).to_be_visible()
        assert page.evaluate(_OVERFLOWING) == [] and box["y"] + box["height"] <= 768
    page.set_content(
        html_report(project.network, project.vpn, mcdpp.solve(project.network, project.vpn), title=name)
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 1024


def test_a_change_of_page_paints_the_picture_once_and_a_new_size_frames_it_anew(page, store):
    page.goto(f"/vpn?project={store.create(sample_project('river'))}")
    expect(answer(page)).to_contain_text("Proved optimal")
    go_to(page, "Routes")
    canvas = Canvas(page, "routes")
    canvas.read("void (picture.paints = 0, picture.vis.on('afterDrawing', () => picture.paints++))")
    go_to(page, "Network")
    canvas = Canvas(page, "network")
    canvas.settle()
    assert canvas.read("picture.paints") == 1
    scale = canvas.read("picture.paintedView.scale")
    page.set_viewport_size({"width": 1600, "height": 1000})
    canvas.wait_until(f"picture.paintedView.scale > {scale}")


def test_no_label_lies_under_the_canvas_controls(page, store):
    page.set_viewport_size({"width": 1024, "height": 768})
    page.goto(f"/network?project={store.create(case_project('dfn', 'dfn-12'))}")
    canvas = Canvas(page, "network")
    canvas.read("picture.zoom(1.6)")
    canvas.settle()
    stage = canvas.root.locator(".stage").bounding_box()
    controls = [part.bounding_box() for part in canvas.root.locator(".bar :is(.group, input):visible").all()]
    labels = canvas.read(
        "[...picture.labels, ...picture.numbers].map(box => ({ ...box, line: 0, group: 0 }))"
    )

    def covers(control, label):
        return all(
            -label[extent] < stage[axis] + label[axis] - control[axis] < control[extent]
            for axis, extent in (("x", "width"), ("y", "height"))
        )

    assert len(controls) > 2 and len(labels) > 20
    assert [label["text"] for label in labels if any(covers(control, label) for control in controls)] == []


def test_no_embedding_page_may_command_the_dashboard(page):
    assert page.request.get("/_stcore/host-config").json()["allowedOrigins"] == []


def test_data_that_is_overtaken_while_a_component_loads_is_not_shown(page):
    probe = "export default ({ data }) => void shown.push(data.serial)"
    page.route("**/probe.js", lambda route: route.fulfill(body=probe, content_type="text/javascript"))
    page.goto("/")
    deliver = """async (loader) => {
        globalThis.shown = [];
        const component = await import(URL.createObjectURL(new Blob([loader], { type: "text/javascript" })));
        const parentElement = document.body;
        for (const serial of [2, 1, 2, 3]) component.default({ parentElement, data: { serial } });
        return shown;
    }"""
    assert page.evaluate(deliver, assets.loader("probe")) == [2, 2, 3]
