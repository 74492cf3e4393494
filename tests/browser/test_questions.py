"""The planner's questions after a solve: why not, what fails, what if, and what about today's routes."""

import re

from playwright.sync_api import expect

from tests.browser.driving import Canvas, answer, downloaded, go_to, metric, open_sample, open_tab, press

_SURVIVOR_IS_UNFADED = """(({ colour, lanes }) => {
    const context = picture.vis.canvas.getContext(), ratio = picture.vis.canvas.pixelRatio;
    return lanes.some(({ course: [a, b] }) => {
        const [x, y] = [0.6 * a.x + 0.4 * b.x, 0.6 * a.y + 0.4 * b.y];
        const pixel = context.getImageData(x * ratio, y * ratio, 1, 1).data.slice(0, 3);
        return `#${[...pixel].map(c => c.toString(16).padStart(2, '0')).join('')}` === colour.toLowerCase();
    });
})((picture.vis.redraw(), picture.routes.find(route => !route.isDown)))"""


def test_an_infeasible_sample_is_explained_and_then_shares_least(page):
    open_sample(page, "ireland")
    status = page.locator(".st-key-status")
    expect(status).to_contain_text("Proved impossible")
    expect(status).to_contain_text("Dublin – Manchester")
    canvas = Canvas(page, "solve")
    canvas.wait_until("picture.scene.alertLinks.toSorted().join() === 'L8,L9' && !picture.routes.length")

    press(page, "Find the least-shared routing")
    expect(metric(page, "Extra uses")).to_have_text("1")
    canvas.wait_until("picture.scene.alertLinks.join() === 'L9' && picture.routes.length === 3")
    page.get_by_role("link", name="See the routes").click()
    expect(page.locator(".st-key-totals").get_by_text("Not disjoint: they share 1 link")).to_be_visible()
    expect(page.get_by_text("Proved optimal")).to_have_count(0)
    press(page, "Planner's report")
    assert "not disjoint" in downloaded(page, "Report as HTML").read_text(encoding="utf-8").lower()


def test_a_link_and_its_duct_are_failed_and_the_duct_is_cured(page, tmp_path):
    open_sample(page, "river")
    expect(metric(page, "Cost")).to_have_text("1,830")
    go_to(page, "Routes")
    expect(answer(page)).to_contain_text("Lines 1 and 2 share risk group 'Bridge duct'")
    press(page, "Export")
    today = downloaded(page, "Routes as CSV").rename(tmp_path / "today.csv")
    page.keyboard.press("Escape")

    go_to(page, "Resilience")
    canvas = Canvas(page, "resilience")
    canvas.click(canvas.link("L5"))
    expect(metric(page, "These routes")).to_have_text("1 of 2 lines down")
    expect(metric(page, "Shortest paths")).to_have_text("2 of 2 lines down")
    canvas.wait_until("picture.routes.filter(route => route.isDown).length === 1")
    # The line that survives is the point: it has its full colour.
    assert canvas.read(_SURVIVOR_IS_UNFADED)
    press(page, "Fail all of Bridge duct")
    expect(metric(page, "These routes")).to_have_text("2 of 2 lines down")

    go_to(page, "Solve")
    press(page, "Keep them apart")
    expect(metric(page, "Cost")).to_have_text("2,040")
    expect(page.locator(".st-key-promise")).to_contain_text("Risk groups")
    expect(answer(page)).to_contain_text("a duct that is not listed may still be shared")

    go_to(page, "Resilience")
    expect(metric(page, "These routes")).to_have_text("1 of 2 lines down")
    open_tab(page, "What-if")
    press(page, "Run the what-if")
    # Each site has just two links.
    expect(metric(page, "Leave no routing")).to_have_text(re.compile(r"^4 of 10 links"))
    press(page, "Export")
    assert downloaded(page, "Table as CSV").read_text().count("infeasible") == 4
    page.keyboard.press("Escape")
    canvas.click(canvas.link("L5"))
    expect(page.get_by_text("The picture shows the detour")).to_be_visible()
    canvas.wait_until("picture.traces.length && picture.routes.every(route => !route.links.includes('L5'))")

    open_tab(page, "Audit")
    press(page, "Upload routes")
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(today)
    expect(page.get_by_text("Read 2 routes")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="Audit").click()
    expect(metric(page, "Price of the cure")).to_have_text("210")
    press(page, "Export")
    assert "shared,risk group Bridge duct,1; 2" in downloaded(page, "Table as CSV").read_text()


def test_groups_rules_and_service_are_set_on_the_canvas(page, store):
    project_id = open_sample(page, "river")
    go_to(page, "Network")
    canvas = Canvas(page, "network")
    canvas.click(canvas.link("L5"))
    page.locator(".inspector").get_by_label("In service").click()
    open_tab(page, "Risk groups")
    canvas.wait_until("picture.scene.tool === 'groups'")
    links = ["L3", "L7", "L9", "L11", "L12", "L13"]
    canvas.click(*map(canvas.link, links))
    canvas.settle()
    assert store.load(project_id)[0].network.risk_groups["Duct"] == links

    go_to(page, "VPN")
    open_tab(page, "Rules")
    canvas = Canvas(page, "vpn")
    canvas.wait_until("picture.scene.tool === 'rules'")
    canvas.click(canvas.node("West Depot"), canvas.node("Weir"))
    canvas.settle()
    expect(answer(page)).to_contain_text("Proved optimal")
    first, second = store.run(project_id, "1/solve").routes
    assert "Ferry Pier" in first.nodes and "Weir" in second.nodes


def test_the_mode_is_kept_from_one_page_to_the_next(page, store):
    project_id = open_sample(page, "river")
    go_to(page, "Compare")
    open_tab(page, "All VPNs")
    press(page, "Price all")
    expect(page.locator(".st-key-table_quotes")).to_contain_text("Proved optimal1830")
    assert store.load(project_id)[0].settings.promise.disjoint == "node"
    # Streamlit's own download would write a name as a formula.
    expect(page.get_by_label("Search: Quotes")).to_have_count(1)
    expect(page.get_by_label("Download as CSV")).to_have_count(0)
