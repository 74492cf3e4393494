import base64
import io
import json
import re
import zipfile
from dataclasses import replace

import msgspec
import pytest
from PIL import Image

import mcdpp
from mcdpp import Demand, InputError, Link, Network, Node, Vpn, analysis
from mcdpp.analysis.offer.prices import prices_of
from mcdpp.model import Promise
from mcdpp.report.offer import read_logo
from tests.analysis.support import DIAMONDS, sample
from tests.geo.support import drawn
from tests.oracle import vpn_of
from tests.order_oracle import best_routing, random_order
from tests.report.test_report import HOSTILE, Page, sheets

KINDS = ["html", "kmz", "xlsx"]
MARKUP = 37.25


def secret_network():
    """Two cheap ways through one node, a dear one around it, and a spur. No figure arises by chance."""
    places = {"West": (0, 0), "East": (4, 0), "Middle": (2, 0), "Detour": (2, 2.1717), "Faraway": (7.7373, 3)}
    ends = [
        "West Middle",
        "West Middle",
        "Middle East",
        "Middle East",
        "West Detour",
        "Detour East",
        "East Faraway",
    ]
    links = [
        Link(
            f"span-{n}-id",
            *pair.split(),
            731_117 + 104_729 * n,
            risk_groups=["Trench to Faraway"] * (n in (0, 1, 6)),
            capacity=987_651,
        )
        for n, pair in enumerate(ends)
    ]
    return Network(
        [Node(name, *at) for name, at in places.items()], links, "Internal backbone", ["A reader's note"]
    )


def text_of(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "".join(name + archive.read(name).decode(errors="ignore") for name in archive.namelist())


def png():
    Image.new("RGB", (300, 100), "navy").save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()


@pytest.mark.parametrize("markup", [MARKUP, 0, None])
@pytest.mark.parametrize("tier", ["shortest", "link", "node"])
def test_no_file_holds_a_cost_the_markup_or_what_no_offered_line_uses(tier, markup):
    network = secret_network()
    vpn = Vpn([Demand("West", "East", avoid_nodes=["Faraway"])] * 2)
    offer = mcdpp.offer(network, vpn, markup=markup, currency="EUR", tier=tier)
    routes, solved = offer.tier().routes, analysis.solve_tiers(network, vpn, Promise()).tiers
    costs = {link.cost for link in network.links} | {each.result.cost for each in solved}
    costs |= {route.cost for each in solved for route in each.result.routes}
    costs |= {abs(one.result.cost - other.result.cost) for one in solved for other in solved} - {0}
    secrets = {f"{cost:{form}}" for cost in costs for form in (".0f", ",.0f")}
    secrets |= {
        "37.25 %",
        "37.25%",
        ">37.25<",
        "1.3725",
        "987651",
        "Trench",
        "Internal backbone",
        "reader's",
        "7.7373",
    }
    secrets |= set(network.link_by_id) - {link for route in routes for link in route.links}
    secrets |= set(network.node_by_name) - {node for route in routes for node in route.nodes}
    secrets |= set() if tier == "node" else {"2.1717"}
    assert "Faraway" in secrets and (tier == "node" or "Detour" in secrets)
    for text in (*(text_of(mcdpp.export_offer(offer, kind)) for kind in KINDS), json.dumps(offer.to_dict())):
        assert [secret for secret in secrets if secret in text] == []
        assert not re.search(r"(?i)cost|mark-?up", text) and "West" in text
        if not text.startswith("{"):
            assert ("EUR" in text) == bool(markup)
    everything = msgspec.json.encode(offer).decode()
    assert "Faraway" not in everything and not any(f"{cost:.0f}" in everything for cost in costs)


def test_each_file_carries_the_names_the_price_the_promise_and_the_logo():
    network, vpn = secret_network(), vpn_of(("West", "East"), ("West", "East"))
    offer = mcdpp.offer(network, vpn, "node", markup=20, customer="Acme", carrier="Fibre Co", currency="EUR")
    assert offer.tier().price == pytest.approx(1.2 * mcdpp.solve(network, vpn, "node").cost)
    files = {kind: mcdpp.export_offer(offer, kind, logo=png()) for kind in KINDS}
    for kind, text in zip(KINDS, map(text_of, files.values()), strict=True):
        said = [
            "Acme",
            "Fibre Co",
            str(offer.day.year),
            "any one link or node",
            "Duct-diverse",
            "1.2 times a year",
        ]
        said += [
            "png",
            "atency",
            f"{offer.tier().price}" if kind == "xlsx" else offer.money(offer.tier().price),
        ]
        assert [words for words in said if words not in text] == [], kind
    prices = [row[-2] for row in sheets(files["xlsx"])["Lines"][1:]]
    assert sum(prices) == pytest.approx(offer.tier().price)


def test_line_prices_add_up_to_the_cent():
    assert prices_of([1 / 3, 1 / 3, 1 / 3], 10) == (1.1, (0.37, 0.37, 0.36))


@pytest.mark.parametrize("markup", [-1, float("nan"), float("inf"), "20", True])
def test_a_wrong_markup_is_refused(markup):
    with pytest.raises(InputError, match="markup is a percentage"):
        mcdpp.offer(DIAMONDS, vpn_of("ST"), markup=markup)


def test_each_tier_agrees_with_brute_force_and_an_impossible_one_names_only_sites():
    impossible = 0
    for seed in range(60):
        network, vpn, promise = random_order(seed)
        tiers = analysis.solve_tiers(network, vpn, Promise(**promise))
        for tier in tiers.tiers[1:]:
            terms = tier.result.promise
            best = best_routing(network, vpn, terms.disjoint, terms.srlg, promise["at_most"])[1]
            assert (float("inf") if tier.result.cost is None else tier.result.cost) == pytest.approx(best)
        asked = next(tier.result.promise for tier in tiers.tiers if tier.key == tiers.asked)
        assert asked == analysis.backed_promise(network, Promise(**promise))
        for tier in analysis.make_offer(network, vpn, tiers, analysis.OfferTerms()).tiers:
            assert bool(tier.why_not) != bool(tier.routes) and not re.search(r"L\d|'[PQRST]'", tier.why_not)
            impossible += bool(tier.why_not)
    assert impossible > 20


def test_an_impossible_tier_says_why_but_not_where():
    offer = mcdpp.offer(DIAMONDS, vpn_of("ST", "ST"))
    reason = "too few separate ways for lines 1 and 2 between S and T: they would have to share a node."
    assert [tier.key for tier in offer.tiers] == ["shortest", "link", "node"]
    assert reason in Page(mcdpp.export_offer(offer, "html").decode()).text
    with pytest.raises(InputError, match="'Node-diverse' cannot be offered"):
        mcdpp.export_offer(replace(offer, chosen="node"), "html")
    with pytest.raises(InputError, match="no tier 'duct'"):
        mcdpp.offer(DIAMONDS, vpn_of("ST"), tier="duct")


def test_drawn_courses_add_a_separated_tier():
    beside = [("A", "B", 1, (900, north), (4100, north)) for north in (0, 10)]
    network = drawn({"A": (0, 0), "B": (5000, 0)}, [*beside, ("A", "B", 5, (2500, 2500))])
    offer = mcdpp.offer(network, vpn_of("AB", "AB"), markup=100)
    assert [(tier.title, tier.price) for tier in offer.tiers[2:]] == [("Node-diverse", 4), ("30 m apart", 12)]
    assert mcdpp.offer(network, vpn_of("AB", "AB"), separation=5).tier().title == "5 m apart"


def test_a_separation_that_cannot_be_kept_names_no_place():
    beside = [("A", "B", 1, (900, north), (4100, north)) for north in (0, 10)]
    *_, node, separated = mcdpp.offer(drawn({"A": (0, 0), "B": (5000, 0)}, beside), vpn_of("AB", "AB")).tiers
    assert "lines 1 and 2 come within 30 m of each other" in node.basis[-1]
    assert "one dig may hit more" in node.worst_failure[1]
    assert sorted(node.close_links) == sorted(route.links[0] for route in node.routes)
    assert separated.why_not == (
        "The network has no ways that keep lines 1 and 2 between A and B 30 m apart from end to end."
    )


def test_a_tier_is_not_ruled_out_for_good_by_the_lead_ins_of_another():
    network = Network([Node("A"), Node("B")], [Link("new", "A", "B", 1, to_be_built=True)])
    assert "Other lead-ins may" in mcdpp.offer(network, vpn_of("AB", "AB")).tier().why_not


def test_a_vpn_that_splits_in_halves_is_not_said_to_lose_every_site():
    links = [Link(ends, *ends, 1) for ends in ("AB", "BC", "CD")] + [Link("spare", "B", "C", 9)]
    offer = mcdpp.offer(Network(list(map(Node, "ABCD")), links), vpn_of("AB", "BC", "BC", "CD"))
    assert offer.tier("shortest").worst_failure[0] == "The VPN splits"
    assert offer.cut([("link", "BC")]).outcome_if_shortest == "would split the VPN into 2 parts"


def test_a_duct_can_be_cut_in_an_offer_without_its_name():
    offer = mcdpp.offer(*sample("river"), "node", srlg=True)
    assert [tier.worst_failure[0] for tier in offer.tiers][2:] == ["2 sites cut off", "No site cut off"]
    (duct,) = offer.tier("node").availability.singles[0].failed
    assert "Bridge" not in duct[1] and offer.cut([duct]).sentence.startswith("Both sites stay connected")


def test_stale_tiers_are_refused():
    network, vpn = sample("river")
    with pytest.raises(InputError, match="Solve again"):
        analysis.make_offer(
            network.out_of_service(["L1"]),
            vpn,
            analysis.solve_tiers(network, vpn, Promise()),
            analysis.OfferTerms(),
        )


def test_many_lines_get_a_map_for_each_diversity_group():
    vpn = Vpn([Demand("S", "T", diversity_group=f"Branch {n // 2}") for n in range(70)])
    page = Page(mcdpp.export_offer(mcdpp.offer(DIAMONDS, vpn), "html").decode())
    assert sum(tag == "svg" for tag, _ in page.tags) == 36 and page.count("badge") == 70


def test_names_stay_text():
    places = [Node(name, at, at % 2) for at, name in enumerate(HOSTILE)]
    links = [Link(a, a, b, 1) for a, b in zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True)]
    vpn = Vpn([Demand(*HOSTILE[:2], name=name, diversity_group=HOSTILE[0]) for name in HOSTILE[1:3]])
    names = dict(zip(("customer", "carrier", "currency"), HOSTILE, strict=False))
    offer = mcdpp.offer(Network(places, links), vpn, markup=5, **names)
    page = Page(mcdpp.export_offer(offer, "html", credit=HOSTILE[0]).decode())
    assert all(name in page.text for name in HOSTILE) and not {"b", "img", "script"} & {
        t for t, _ in page.tags
    }
    assert "<f>" not in text_of(mcdpp.export_offer(offer, "xlsx"))
    assert "&lt;img" not in text_of(mcdpp.export_offer(offer, "kmz")).split("<description>")[1].split("</")[0]


def test_an_svg_logo_keeps_its_drawing_and_nothing_else():
    svg = (
        b'<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" onload="alert(1)">'
        b'<script>alert(2)</script><a x:href="javascript:alert(3)"><rect id="r" fill="url(#g)"/></a>'
        b'<use x:href="#r"/><image href="other.png"/><style>@import "other.css";</style>'
        b'<foreignObject><p>alert(4)</p></foreignObject><set attributeName="onclick" to="alert(5)"/></svg>'
    )
    page = Page(mcdpp.export_offer(mcdpp.offer(DIAMONDS, vpn_of("ST")), "html", logo=svg).decode())
    (address,) = [attributes["src"] for tag, attributes in page.tags if tag == "img"]
    kept = base64.b64decode(address.removeprefix("data:image/svg+xml;base64,")).decode()
    assert 'fill="url(#g)"' in kept and 'href="#r"' in kept and "alert" not in kept and "other" not in kept


@pytest.mark.parametrize(
    "content", [b"", b"text", b"<html/>", b"<svg", png()[:60], b"<svg>" + b" " * 5_000_000], ids=len
)
def test_what_is_no_picture_is_refused_as_a_logo(content):
    with pytest.raises(InputError, match="The logo"):
        read_logo(content)
