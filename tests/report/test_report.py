import io
import zipfile
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from python_calamine import CalamineWorkbook

import mcdpp
from mcdpp import InputError, Link, Network, Node
from tests.analysis.support import RING, sample
from tests.oracle import vpn_of

HOSTILE = ["</script><b>x</b>", "=1+1", '"><img src=x>', "{{ 7 * 7 }}", "Köln"]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)
        self.text = " ".join(" ".join(self.texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def count(self, css_class):
        return sum(attributes.get("class") == css_class for tag, attributes in self.tags if tag != "th")


def sheets(data):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}


def test_the_page_holds_the_map_and_the_figures_and_loads_nothing():
    network, vpn = sample("dfn")
    html = mcdpp.html_report(network, vpn, mcdpp.solve(network, vpn), title="ACME")
    page = Page(html)
    assert "Total cost 2,700 proved minimal" in page.text and "8 more than shortest paths" in page.text
    assert (page.count("route"), page.count("site")) == (12, 8) and page.count("country") > 3
    assert not any(tag == "script" or {"src", "href"} & attributes.keys() for tag, attributes in page.tags)
    assert "url(" not in html and "@import" not in html


def test_a_duct_that_the_mode_leaves_open_is_not_hidden():
    network, vpn = sample("river")
    before, after = (
        Page(mcdpp.html_report(network, vpn, mcdpp.solve(network, vpn, "node", srlg=srlg)))
        for srlg in (False, True)
    )
    assert "1 risk group in common" in before.text and before.count("breach") == before.count("shared") == 1
    assert (
        "any one link, node or risk group" in after.text
        and after.count("breach") == after.count("shared") == 0
    )


def test_a_compromise_is_never_reported_as_disjoint():
    network, vpn = sample("ireland")
    best = mcdpp.least_shared(network, vpn)
    text = Page(mcdpp.html_report(network, vpn, best)).text
    assert "These lines are not disjoint" in text and "Dublin – Manchester" in text
    assert "at most one line" not in text and "Link-disjoint" not in text
    workbook = sheets(mcdpp.excel_report(network, vpn, best))
    assert dict(workbook["Summary"])["Routing"] == "Not disjoint" and workbook["Shared"][1][1] == "L9"


def test_an_unproved_cost_is_called_so():
    stopped = replace(mcdpp.solve(RING, vpn_of("AC")), status="feasible", lower_bound=1.5)
    text = Page(mcdpp.html_report(RING, vpn_of("AC"), stopped)).text
    assert "not proved minimal, but no such routing costs less than 1.5" in text and "is proved" not in text


@pytest.mark.parametrize("write", [mcdpp.html_report, mcdpp.excel_report])
def test_an_answer_without_routes_or_from_another_network_is_refused(write):
    with pytest.raises(InputError, match="no routing to report"):
        write(*sample("ireland"), mcdpp.solve(*sample("ireland")))
    network, vpn = sample("river")
    result = mcdpp.solve(network, vpn, srlg=True)
    one_duct = replace(network, links=[replace(link, risk_groups=["All"]) for link in network.links])
    for changed in (one_duct, network.out_of_service(["L1"])):
        with pytest.raises(InputError):
            write(changed, vpn, result)


def test_the_workbook_has_every_route_and_failure():
    network, vpn = sample("dfn")
    result = mcdpp.solve(network, vpn)
    workbook = sheets(mcdpp.excel_report(network, vpn, result))
    table = mcdpp.single_failures(network, vpn, result.routes)
    assert [row[5] for row in workbook["Routes"][1:]] == [route.cost for route in result.routes]
    assert [(row[1], row[3]) for row in workbook["Failures"][1:]] == [
        (f.name, len(f.down)) for f in table.failures
    ]
    assert len(workbook["Site failures"]) == 9 and dict(workbook["Summary"])["Price of diversity"] == 8


@pytest.mark.parametrize("position", [{}, {"x": 0, "y": 0}, {"lon": 200, "lat": 89}])
def test_names_stay_text_wherever_the_nodes_lie(position):
    links = [
        Link(a, a, b, 0, risk_groups=[a]) for a, b in zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True)
    ]
    network = Network([Node(name, **position) for name in HOSTILE], links, HOSTILE[0])
    vpn = vpn_of(HOSTILE[:2], HOSTILE[:2])
    result = mcdpp.solve(network, vpn)
    page = Page(mcdpp.html_report(network, vpn, result, title=HOSTILE[2], credit=HOSTILE[0]))
    assert all(name in page.text for name in HOSTILE)
    assert not {"b", "img", "script"} & {tag for tag, _ in page.tags}
    data = mcdpp.excel_report(network, vpn, result, title="=1+1")
    assert dict(sheets(data)["Summary"])["VPN"] == "=1+1"
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_lines_of_different_groups_share_a_link_in_lanes_and_without_a_breach():
    vpn = mcdpp.Vpn([mcdpp.Demand("A", "C", name=f"{g}{n}", diversity_group=g) for g in "xy" for n in "12"])
    result = mcdpp.solve(RING, vpn, srlg=True)
    page = Page(mcdpp.html_report(RING, vpn, result))
    assert "at most one line of each diversity group" in page.text and "y2: A – C" in page.text
    assert "no risk groups" in page.text and "or risk group" not in page.text and "Internal" in page.text
    assert page.count("breach") == 0
    assert (
        len(
            {
                attributes["d"]
                for _, attributes in page.tags
                if attributes.get("class") == "route" and "d" in attributes
            }
        )
        == 4
    )
    workbook = sheets(mcdpp.excel_report(RING, vpn, result))
    assert workbook["Routes"][4][10:12] == ["y2", "y"] and {row[2] for row in workbook["Link loads"][1:]} == {
        2
    }
