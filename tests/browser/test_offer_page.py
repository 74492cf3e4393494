"""The Offer page, presenting it, and availability on Resilience."""

import struct
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mcdpp import Demand, Vpn, analysis
from mcdpp.model import Promise
from mcdpp.workspace.project import new_project
from tests.browser.driving import Canvas, downloaded, go_to, open_tab, press
from tests.report.test_offer import secret_network, text_of

SCRIPTED_LOGO = (
    b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30" onload="top.hacked = 1">'
    b'<script>top.hacked = 1</script><rect width="90" height="30" fill="navy"/></svg>'
)

# As tiers come in, the map gets more nodes, and at times another size at the same moment.
GROWING_WHILE_RESIZED = """({ viewer, picture, style }) => {
    const { network, scene } = picture;
    const sites = network.nodes.filter(({ id }) => scene.sites.includes(id));
    viewer.show({ ...network, nodes: sites, edges: [] }, { ...scene, routes: [] });
    style.width = "90%";
    viewer.show(network, scene);
    style.width = "";
    picture.vis.redraw();
    picture.fit();
    return picture.routes.length;
}"""


@pytest.fixture
def page(page):
    yield page
    page.context.clear_cookies()


def tier(page, title):
    return page.locator(".tier").filter(has=page.get_by_role("radio", name=title))


def cut_card(page):
    return page.locator(".st-key-cut")


def link_between(canvas, source, target):
    ends = "[link.from.id, link.to.id].sort().join()"
    found = f"[...picture.links.values()].find(link => {ends} === argument).id"
    return canvas.link(canvas.read(found, ",".join(sorted((source, target)))))


def test_one_click_leads_to_an_offer_to_pick_cut_and_download(page, store):
    page.goto("/")
    press(page, "Show a sample offer")
    expect(page.get_by_text("Proved most economical")).to_have_count(3)
    expect(tier(page, "Node-diverse")).to_contain_text("Price (EUR)8,595.60+748.80")
    expect(page.get_by_role("radio", name="Node-diverse")).to_be_checked()
    canvas = Canvas(page, "offer")
    assert canvas.root.evaluate(GROWING_WHILE_RESIZED) == 16
    canvas.click(link_between(canvas, "BRE", "HAN"))
    expect(cut_card(page)).to_contain_text("All 10 sites stay connected, though 1 line is down.")
    expect(cut_card(page)).to_contain_text("On shortest paths this failure would cut off BRE.")
    canvas.wait_until("picture.routes.filter(route => route.isDown).length === 1")

    tier(page, "Shortest paths").click()
    expect(cut_card(page)).to_contain_text("BRE is cut off, the other 9 sites stay connected")
    canvas.wait_until("picture.routes[2].isDown && picture.routes[3].isDown && picture.scene.cutOff == 'BRE'")
    expect(page.get_by_role("table", name="Lines").get_by_text("down")).to_have_count(2)
    press(page, "Repair")
    expect(cut_card(page)).to_contain_text("What happens")
    tier(page, "Link-diverse").click()
    canvas.wait_until("picture.routes[3].hasMoved && !picture.routes[0].hasMoved")

    page.get_by_role("row").filter(has_text="1: Kiel A").get_by_text("≈ 2.40").click()
    canvas.wait_until("picture.scene.chosenRoute === 0")

    press(page, "Download")
    for kind in ("HTML", "KMZ", "Excel"):
        text = text_of(downloaded(page, f"Offer as {kind}").read_bytes())
        assert "Example Bank" in text and ("8,118.50 EUR" in text or "8118.5" in text)
    page.keyboard.press("Escape")

    go_to(page, "Resilience")
    open_tab(page, "Availability")
    card = page.locator(".st-key-availability_card")
    expect(card).to_contain_text(
        "no single failure cuts a site off. A site is cut off for an estimated 5.4 min"
    )
    press(page, "Change")
    page.get_by_label("Availability of a node (%)").fill("101")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("must be a number from 0 to 100")
    page.get_by_label("Availability of a node (%)").fill("99,99")
    press(page, "Save")
    expect(card).to_contain_text("an estimated 53 min")
    canvas = Canvas(page, "resilience")
    canvas.click(canvas.node("FRA"))
    expect(card).to_contain_text("FRA is cut off, the other 9 sites stay connected")
    canvas.wait_until("picture.scene.cutOff == 'FRA' && picture.labels.some(({ text }) => text === 'FRA')")
    go_to(page, "Offer")
    expect(tier(page, "Node-diverse")).to_contain_text("53 min a year")
    assert store.load(page.url.partition("project=")[2])[0].offering.terms.rates.node_availability == 99.99


class Wiretap:
    """All that the server sends to a page, but for the program's own fixed files."""

    def __init__(self, page):
        self.frames, self.responses = [], []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda f: self.frames.append(f)))
        page.on("requestfinished", self._keep)

    def _keep(self, request):
        if "/static/" not in request.url and "/mcdpp-assets/" not in request.url:
            self.responses.append(request.response())

    def found(self, secrets):
        """Since the last call. A page forgets its responses when it is left."""
        sent = b"".join([*self.frames, *(response.body() for response in self.responses if response.ok)])
        self.frames, self.responses = [], []
        return {secret for secret in secrets if secret in sent}


def secrets_of(project):
    network = project.network
    results = [each.result for each in analysis.solve_tiers(network, project.vpn, Promise()).tiers]
    costs = {part.cost for part in (*network.links, *results, *(r for t in results for r in t.routes))}
    words = {f"{cost:{form}}" for cost in costs for form in (".0f", ",.0f")}
    words |= {"37.25", "Faraway", "span-", "987.651", "Margin", "Rival", "Elsewhere"}
    # Markdown has its punctuation escaped, and a table holds its numbers in binary.
    texts = {text.encode() for word in words for text in (word, word.replace(",", "\\,"))}
    return texts | {
        struct.pack(form, cost) for cost in costs for form, cost in (("<d", cost), ("<q", int(cost)))
    }


def test_while_presenting_the_browser_is_sent_no_cost_and_nothing_of_anyone_else(page, store):
    vpns = [Vpn([Demand("West", "East")] * 2, "Bank"), Vpn([Demand("West", "Faraway")], "Rival")]
    project = new_project("Margin study", secret_network(), vpns)
    project_id, other_id = store.create(project), store.create(replace(project, name="Elsewhere"))
    secrets, wiretap = secrets_of(project), Wiretap(page)

    page.goto(f"/network?project={project_id}")
    Canvas(page, "network").wait_until("picture.routes.length")
    assert {b"731117", b"Faraway", b"Rival", b"Margin"} <= wiretap.found(secrets)
    go_to(page, "Offer")
    press(page, "Terms and prices")
    page.get_by_label("Customer").fill("<b>Acme</b> *Ltd*")
    page.get_by_label("Markup (%)").fill("37,25")
    logo = {"name": "logo.svg", "mimeType": "image/svg+xml", "buffer": SCRIPTED_LOGO}
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(logo)
    expect(page.get_by_role("dialog")).to_contain_text("logo.svg")
    press(page, "Save")
    expect(tier(page, "Link-diverse")).to_contain_text("4,876,275.65")
    expect(page.get_by_text("Proved most economical")).to_have_count(4)
    Canvas(page, "offer")
    wiretap.found(())

    def check_presented():
        expect(page.get_by_role("heading", name="Offer for <b>Acme</b> *Ltd*")).to_be_visible()
        expect(page.get_by_text("Proved most economical")).to_have_count(4)
        Canvas(page, "offer")
        expect(page.get_by_test_id("stTopNavLink")).to_have_count(0)
        expect(page.get_by_test_id("stHeader")).to_be_hidden()
        expect(page.get_by_test_id("stMainMenu")).to_be_visible()
        expect(page.get_by_text("Terms")).to_have_count(0)
        assert wiretap.found(secrets | {b"Node-diverse"}) == {b"Node-diverse"}

    press(page, "Present")
    page.wait_for_function("document.cookie.includes('presenting')")
    tier(page, "Node-diverse").click()
    canvas = Canvas(page, "offer")
    canvas.wait_until("picture.scene.moved.length")
    canvas.click(canvas.node("Middle"))
    expect(cut_card(page)).to_contain_text("Both sites stay connected")
    check_presented()
    assert page.get_by_alt_text("Logo").evaluate("logo => [logo.naturalWidth, window.hacked]") == [90, None]

    # Meanwhile, a colleague turns to the other customer.
    saved, revision = store.load(project_id)
    store.save(project_id, replace(saved, vpn_id="2"), revision)
    for address in (page.url, "/", f"/routes?project={other_id}"):
        page.goto(address)
        check_presented()
        assert page.url.endswith(f"/offer?project={project_id}")

    press(page, "Stop presenting")
    page.wait_for_function("!document.cookie.includes('presenting')")
    expect(page.get_by_test_id("stHeader")).to_be_visible()
    page.goto("/")
    expect(page.get_by_text("Elsewhere")).to_be_visible()
