"""From a carrier's drawing to separated lines and their KMZ."""

import json

import pytest
from playwright.sync_api import expect

import mcdpp
from mcdpp.paths import app_root
from tests.browser.driving import Canvas, answer, downloaded, fill, go_to, open_tab, press, sample_project
from tests.browser.test_import import choose, create, upload

STREET = (app_root() / "sample_networks" / "street.kml").read_text()
ISLAND = """<Folder><name>Poles</name>
<Placemark><name>Pole 1</name><Point><coordinates>8.631712,49.406293</coordinates></Point></Placemark>
</Folder>
<Folder><name>Hamlet</name>
<Placemark><name>Mill</name><Point><coordinates>8.66,49.42</coordinates></Point></Placemark>
<Placemark><name>Mill Lane</name><LineString><coordinates>8.66,49.42 8.6407,49.4135</coordinates></LineString>
</Placemark></Folder></Document>"""


def on_map(canvas, lon, lat):
    return tuple(
        canvas.read("picture.view.toScreen(picture.projection.toWorld(...argument))", [lon, lat]).values()
    )


def set_term(page, label, text):
    page.locator(".st-key-promise_menu button").first.click()
    page.get_by_role("textbox", name=label).fill(text)
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")


def test_a_drawing_is_mended_on_the_map_and_a_site_off_it_is_joined(page, store, tmp_path):
    page.goto("/")
    page.get_by_role("button", name="Upload network and VPN").click()
    dialog = page.get_by_role("dialog")
    line = {"type": "LineString", "coordinates": [[475000, 5472000], [476000, 5472000]]}
    upload(dialog, {"grid.geojson": json.dumps(line)})
    expect(dialog).to_contain_text("In which coordinate system")
    dialog.get_by_role("combobox", name="Coordinate system").fill("25832")
    page.keyboard.press("Enter")
    expect(dialog).to_contain_text("Read 2 nodes and 1 link")
    dialog.get_by_role("button", name="grid.geojson").click()

    upload(dialog, {"town.kml": STREET.replace("</Document>", ISLAND)})
    expect(dialog).to_contain_text("in 2 separate parts")
    choose(dialog, "Leave out folders", "Poles (1 point)")
    expect(dialog).to_contain_text("Left out 'Poles'")
    page.keyboard.press("Tab")
    canvas = Canvas(page, "import")
    canvas.wait_until("!picture.nodes.has('Pole 1') && picture.parts.length === 1")
    canvas.root.scroll_into_view_if_needed()
    canvas.click(tuple(canvas.read("picture.spots[0].screen").values()))
    expect(dialog).to_contain_text("all in one part")

    order = "source,target,source_lon,source_lat\n" + "School,Data Centre,8.63,49.385\n" * 2
    upload(dialog, {"order.csv": order}, uploader=1)
    dialog.get_by_label("Cost of a km of lead-in").fill("40")
    page.keyboard.press("Enter")
    project = create(dialog, store)
    lead_ins = [link for link in project.network.links if link.to_be_built]
    assert [link.cost / link.length for link in lead_ins] == pytest.approx([40, 40], rel=0.001)
    assert any(link.id.startswith("Gap at") for link in project.network.links)
    expect(answer(page)).to_contain_text("still to be built")

    go_to(page, "Routes")
    expect(Canvas(page, "routes").root.locator(".legend")).to_contain_text("Still to be built")
    press(page, "Export")
    (path := tmp_path / "routes.kmz").write_bytes(downloaded(page, "Routes as KMZ").read_bytes())
    routes = mcdpp.read_routes(path, project.network)
    assert sorted(route.links[0] for route in routes) == sorted(link.id for link in lead_ins)
    assert mcdpp.check_routing(project.network, project.vpn, routes) == []


def test_two_lines_in_one_street_are_cut_together_and_then_kept_apart(page, store):
    project_id = store.create(sample_project("street"))
    page.goto(f"/resilience?project={project_id}")
    expect(answer(page)).to_contain_text("Lines 1 and 2 run within 30 m of each other for 1.6")
    canvas = Canvas(page, "resilience")
    canvas.root.get_by_role("button", name="Cut", exact=True).click()
    canvas.click(on_map(canvas, 8.6627, 49.4027))
    card = page.locator(".st-key-failure_card")
    expect(card).to_contain_text("Clinic and Data Centre lose contact")
    page.get_by_label("Radius in metres").fill("1,5 km")
    page.keyboard.press("Enter")
    canvas.wait_until("picture.spots[0].radius === 1500")
    press(page, "Repair")

    canvas.root.get_by_role("button", name="Too near").click()
    canvas.settle()
    bar, (a, b) = canvas.read("picture.scaleBar"), canvas.read("picture.spots[0].course")
    pixels = ((a["x"] - b["x"]) ** 2 + (a["y"] - b["y"]) ** 2) ** 0.5
    assert pixels > 10 and pixels * bar["metres"] / bar["pixels"] == pytest.approx(12, abs=0.5)

    open_tab(page, "Audit")
    press(page, "Upload routes")
    upload(
        page.get_by_role("dialog"), {"r.csv": (app_root() / "sample_networks/street-routes.csv").read_text()}
    )
    page.get_by_role("dialog").get_by_role("button", name="Audit").click()
    audit = page.locator(".st-key-audit_card")
    audit.get_by_role("button", name="Keep them apart").click()
    expect(audit).to_contain_text("do not stay 30 m apart")
    expect(answer(page)).to_contain_text("Closest approach")

    set_term(page, "Separation (m)", "2 km")
    expect(answer(page)).to_contain_text("cannot stay 2 km apart")
    open_tab(page, "Failures")
    expect(canvas.root.get_by_role("button", name="Pinch point")).to_be_visible()
    page.locator(".st-key-widest_strip button").first.click()
    expect(answer(page)).to_contain_text("Proved optimal")
    assert 30 < store.load(project_id)[0].settings.promise.separation < 2000

    set_term(page, "Separation (m)", "")
    expect(answer(page)).to_contain_text("run within 30 m")
    go_to(page, "VPN")
    canvas = Canvas(page, "vpn")
    canvas.root.get_by_label("Show the whole network").click()
    canvas.root.get_by_role("button", name="New site").click()
    canvas.click(on_map(canvas, 8.63, 49.385))
    page.keyboard.type("School")
    fill(page, "Cost of a km", "40")
    canvas.settle()
    canvas.click(canvas.node("Farm"))
    canvas.wait_until("picture.routes.length === 3")
    project = store.load(project_id)[0]
    school = project.network.node_by_name["School"]
    assert (school.lon, school.lat, project.lead_in_cost) == pytest.approx((8.63, 49.385, 40), abs=3e-4)
    expect(answer(page)).to_contain_text("still to be built")
    assert canvas.read("picture.scene.moved") == [2]
