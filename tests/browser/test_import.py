import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import answer, metric
from tests.formats import examples
from tests.formats.support import file
from tests.formats.test_workbooks import workbook


@pytest.fixture
def dialog(page):
    page.goto("/")
    page.get_by_role("button", name="Upload network and VPN").click()
    return page.get_by_role("dialog")


def upload(dialog, files, uploader=0):
    payloads = [
        {"name": name, "mimeType": "application/octet-stream", "buffer": file(content).data}
        for name, content in files.items()
    ]
    dialog.locator("input[type=file]").nth(uploader).set_input_files(payloads)


def choose(dialog, question, option):
    box = dialog.get_by_role("combobox", name=question)
    box.scroll_into_view_if_needed()  # Scrolling after the click would shut the list again.
    expect(dialog.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    box.click()
    dialog.page.get_by_role("option", name=option).first.click()


def create(dialog, store):
    dialog.get_by_role("button", name="Create project").click()
    dialog.page.wait_for_url(re.compile("project="))
    return store.load(re.search(r"project=([\w-]+)", dialog.page.url)[1])[0]


def test_unknown_columns_are_asked_for_and_assumptions_can_be_changed(dialog, store):
    upload(dialog, {"net.csv": "hier;dort;Tarif\nKöln;Bonn;1,5\nBonn;Ulm;2\n".encode("cp1252")})
    expect(dialog.get_by_role("alert")).to_contain_text("cannot tell which two columns")
    expect(dialog).to_contain_text("Köln")
    expect(dialog.get_by_role("button", name="Create project")).to_be_disabled()
    choose(dialog, "Meaning of hier", "One end")
    choose(dialog, "Meaning of dort", "Other end")
    expect(dialog).to_contain_text("Every link costs 1")
    choose(dialog, "Meaning of Tarif", "Cost")
    expect(dialog).to_contain_text("Costs come from 'Tarif'")
    assert create(dialog, store).network.total_cost == 3.5


def test_links_and_nodes_in_two_files_and_a_misspelt_site(dialog):
    nodes = "name,lon,lat\n**x**,7,50\nKöln,7,51\n"
    upload(dialog, {"nodes.csv": nodes, "links.csv": "from,to\n**x**,Köln\n"})
    expect(dialog).to_contain_text("great-circle")
    expect(dialog.locator("input[type=file]")).to_have_count(2)
    upload(dialog, {"vpn.csv": "from,to\nKöln,**y**\n"}, uploader=1)
    expect(dialog).to_contain_text("row 2: '**y**' is not a node of the network. Did you mean '**x**'?")
    expect(dialog.get_by_role("button", name="Create project")).to_be_disabled()
    dialog.get_by_text("Leave out the VPN with faults").click()
    expect(dialog.get_by_role("button", name="Create project")).to_be_enabled()


def messy_workbook():
    links = [
        ["Backbone, as of May"],
        ["Circuit", "A-end", "Z-end", "Fee", "Duct", "Wayleave", "Status", "Remark"],
        ["c1", "Hamburg", "Hannover", 10, None, None, "Live"],
        ["c2", "Hamburg", "Bremen", 10, None, None, "Live"],
        ["c3", "Hannover", "Berlin", 10, None, "Rail", "Live", "renewed in 2019"],
        ["c4", "Bremen", "Berlin", None, None, None, "Dark"],
        ["c5", "HAMBURG", "Rostock", 30, None, None, "Live"],
        ["c6", "Rostock", "Berlin", 30, None, None, "Live"],
        ["c7", "Hamburg", "Berlin", 1, None, None, "Decommissioned"],
        ["c8", "Berlin", "Depot Nord", 5, None, None, "Live"],
    ]

    def finish(_, sheet):
        sheet.merge_range("E3:E4", "Elbe tunnel")
        sheet.write_formula("D6", "=#REF!*2", None, "#REF!")

    order = [["From", "To"], ["Hamburg", "Berlin"], ["Hamburg", "Berlim"]]
    return workbook({"Circuits": links, "Order": order}, finish)


def click(dialog, label):
    expect(dialog.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    button = dialog.get_by_role("button", name=label, exact=True)
    button.click()
    expect(button).to_have_count(0)


def test_a_messy_workbook_is_mended_on_the_spot_and_solved_on_the_map(dialog, store):
    upload(dialog, {"backbone.xlsx": messy_workbook()})
    expect(dialog).to_contain_text("'Status' is 'Dark'")
    choose(dialog, "Meaning of Fee", "Cost")
    expect(dialog).to_contain_text("row 6: 'Fee' holds the error #REF!")
    click(dialog, "In service")
    correction = dialog.get_by_placeholder("Correct value")
    correction.fill("12")
    correction.press("Enter")
    expect(dialog).to_contain_text("Read 7 nodes and 8 links")
    for label in ("Merge 'HAMBURG' into 'Hamburg'", "Read as risk groups", "Place them on the map"):
        click(dialog, label)
    expect(dialog).to_contain_text("Not found among the towns: 'Depot Nord'")
    expect(dialog.get_by_role("button", name="Create project")).to_be_disabled()
    click(dialog, "Use 'Berlin'")
    expect(dialog).to_contain_text("2 demands between 2 sites")

    network = create(dialog, store).network
    assert network.risk_groups == {"Elbe tunnel": ["c1", "c2"], "Rail": ["c3"]}
    assert [link.id for link in network.links if not link.in_service] == ["c7"]
    assert network.node_by_name["Rostock"].lat == pytest.approx(54.1, abs=0.1)
    expect(answer(dialog.page).get_by_text("Proved optimal")).to_be_visible()
    expect(metric(dialog.page, "Cost")).to_have_text("42")


def test_demands_are_picked_from_a_traffic_matrix(dialog, store):
    upload(dialog, {"net.txt": examples.SNDLIB})
    choose(dialog, "Demands to take", "A – C")
    dialog.get_by_text("Read 3 nodes").click()
    expect(dialog).to_contain_text("1 demand between 2 sites")
    (vpn,) = create(dialog, store).vpns.values()
    assert [(demand.source, demand.target) for demand in vpn.demands] == [("A", "C")]


def test_a_template_uploads_as_a_network_with_its_vpn(dialog):
    with dialog.page.expect_download() as download:
        dialog.get_by_role("button", name="Excel workbook").click()
    upload(dialog, {download.value.suggested_filename: download.value.path().read_bytes()})
    expect(dialog).to_contain_text("5 nodes and 6 links")
    expect(dialog).to_contain_text("2 demands between 3 sites")
