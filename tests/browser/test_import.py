import re

import pytest
from playwright.sync_api import expect

from tests.formats import examples
from tests.formats.support import file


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


def choose(dialog, question, answer):
    box = dialog.get_by_role("combobox", name=question)
    box.scroll_into_view_if_needed()  # Scrolling after the click would shut the list again.
    expect(dialog.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    box.click()
    dialog.page.get_by_role("option", name=answer).click()


def create(dialog, store):
    dialog.get_by_role("button", name="Create project").click()
    dialog.page.wait_for_url(re.compile("project="))
    return store.load(re.search(r"project=([\w-]+)", dialog.page.url)[1])[0]


def test_unknown_columns_are_asked_for_and_assumptions_can_be_changed(dialog, store):
    upload(dialog, {"net.csv": "hier;dort;Tarif\nKöln;Bonn;1,5\nBonn;Ulm;2\n".encode("cp1252")})
    expect(dialog.get_by_role("alert")).to_contain_text("cannot tell which two columns")
    expect(dialog.get_by_test_id("stDataFrame")).to_be_visible()
    expect(dialog.get_by_role("button", name="Create project")).to_be_disabled()
    choose(dialog, "One end", "hier")
    choose(dialog, "Other end", "dort")
    expect(dialog).to_contain_text("Every link costs 1")
    choose(dialog, "Cost", "Tarif")
    expect(dialog).to_contain_text("Costs come from 'Tarif'")
    assert create(dialog, store).network.total_cost == 3.5


def test_links_and_nodes_in_two_files_and_a_misspelt_site(dialog):
    nodes = "name,lon,lat\n**x**,7,50\nKöln,7,51\n"
    upload(dialog, {"nodes.csv": nodes, "links.csv": "from,to\n**x**,Köln\n"})
    expect(dialog).to_contain_text("great-circle")
    expect(dialog.locator("input[type=file]")).to_have_count(2)
    upload(dialog, {"vpn.csv": "from,to\nKöln,**y**\n"}, uploader=1)
    expect(dialog).to_contain_text("row 2: '**y**' is not a node of the network. Did you mean '**x**'?")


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
