"""A real order, from the upload to the report; and the ways out where it has no routing."""

import re
from itertools import combinations

from playwright.sync_api import expect

from mcdpp import Demand, Vpn
from mcdpp.check import routing_faults
from mcdpp.model import Promise
from tests.browser.driving import CASES, Canvas, answer, downloaded, go_to, open_tab, press, sample_project

BRANCHES = ["KIE", "BRE", "STU", "DRE", "SAA", "ROS"]


def test_from_an_upload_through_the_template_to_proved_routes_a_failure_and_the_report(page, store):
    page.goto("/")
    press(page, "Upload network and VPN")
    page.get_by_role("dialog").locator("input[type=file]").first.set_input_files(
        CASES / "networks" / "dfn.json"
    )
    expect(page.get_by_role("dialog")).to_contain_text("51 nodes")
    press(page, "Create project")
    press(page, "Next: VPN")
    open_tab(page, "Template")
    canvas = Canvas(page, "vpn")
    canvas.wait_until("picture.scene.tool === 'sites'")
    canvas.click(*map(canvas.node, ["FRA", "ERL", *BRANCHES]))
    press(page, "Add 12 lines")
    expect(answer(page)).to_contain_text("Proved optimal")
    expect(answer(page)).to_contain_text("at most one line of each diversity group")

    project_id = page.url.partition("project=")[2]
    project, routes = store.load(project_id)[0], store.run(project_id, "1/solve").routes
    assert list(project.vpn.diversity_groups) == BRANCHES
    assert routing_faults(project.network, project.vpn, routes, Promise()) == []

    go_to(page, "Routes")
    canvas = Canvas(page, "routes")
    assert canvas.read("picture.scene.alertLinks") == []
    bundles = canvas.read(
        "[...picture.links.values()].map(k => k.lanes.map(({ course, width }) => ({ course, width })))"
    )
    assert max(map(len, bundles)) > 1
    for a, b in (pair for lanes in bundles for pair in combinations(lanes, 2)):
        middles = [
            complex(*(sum(p[axis] for p in lane["course"]) / len(lane["course"]) for axis in "xy"))
            for lane in (a, b)
        ]
        assert abs(middles[0] - middles[1]) >= a["width"]
    canvas.click(canvas.number(3))
    expect(page.locator(".st-key-route_details")).to_contain_text("Diverse from line 4 in group BRE")
    assert canvas.read("[...picture.highlighted].sort()") == [2, 3]

    go_to(page, "Resilience")
    card, canvas = page.locator(".st-key-failure_card"), Canvas(page, "resilience")
    busiest = max(project.network.link_by_id, key=lambda link: sum(link in route.links for route in routes))
    canvas.click(canvas.link(busiest))
    expect(card).to_contain_text(f"{sum(busiest in route.links for route in routes)} of 12 lines down")
    expect(card).to_contain_text("No diversity group loses more than one")
    press(page, "Planner's report")
    report = downloaded(page, "Report as HTML").read_text(encoding="utf-8")
    assert "diversity group" in report and "not disjoint" not in report.lower()


def test_without_groups_a_cap_or_groups_are_offered_and_groups_are_edited_by_picking_lines(page, store):
    project = sample_project("branches")
    project = project.with_vpn(Vpn([Demand(d.source, d.target) for d in project.vpn.demands], "Plain"))
    project_id = store.create(project)
    page.goto(f"/solve?project={project_id}")
    expect(answer(page)).to_contain_text("Proved impossible")
    page.get_by_role("button", name=re.compile(r"Set the cap to \d")).click()
    expect(answer(page)).to_contain_text("Proved optimal")
    least = store.load(project_id)[0].settings.promise.at_most

    go_to(page, "Compare")
    open_tab(page, "Cost of each cap")
    press(page, "Price each cap")
    expect(page.get_by_text(f"The least possible cap is {least} lines")).to_be_visible()

    go_to(page, "VPN")
    canvas = Canvas(page, "vpn")
    page.get_by_label("Undo").click()
    press(page, "Ways out")
    press(page, "Make 8 diversity groups")
    expect(answer(page)).to_contain_text("6,612")
    open_tab(page, "Diversity groups")
    canvas.wait_until("picture.scene.tool === 'diversity'")
    canvas.click(canvas.number(1))
    canvas.settle()
    page.locator(".st-key-side").get_by_role("combobox").fill("3: ")
    page.get_by_role("option", name=re.compile("^3: ")).click()
    canvas.wait_until("picture.highlighted.size === 2")
    assert store.load(project_id)[0].vpn.diversity_groups["Group"] == (1, 3)
