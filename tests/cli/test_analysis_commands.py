import csv
import json

import pytest

from mcdpp.paths import app_root

SAMPLES = app_root() / "sample_networks"
RIVER = (SAMPLES / "river.json", SAMPLES / "river-vpn.csv")
IRELAND = (SAMPLES / "ireland.json", SAMPLES / "ireland-vpn.csv")
BOTH_OVER_THE_BRIDGE = "links\nL1; L3; L5; L7; L9\nL2; L4; L6; L8; L10\n"


@pytest.fixture
def ask(run):
    def ask(*arguments):
        code, out, _ = run(*arguments, "--json")
        return code, json.loads(out)

    return ask


def test_risk_groups_and_outages_change_the_cost(ask):
    assert ask("solve", *RIVER)[1]["cost"] == 1830
    assert ask("solve", *RIVER, "--srlg")[1]["cost"] == 2040
    assert ask("solve", *RIVER, "--srlg", "--without-node", "Lighthouse")[1]["cost"] == 2190
    assert ask("solve", *RIVER, "--without-link", "L5", "--without-link", "L6")[1]["cost"] == 2400
    assert ask("bounds", *RIVER, "--srlg")[1]["lp"]["value"] > ask("bounds", *RIVER)[1]["lp"]["value"]


def test_a_pinned_route_stays(ask, write):
    today = write("today.csv", "Bank,Old Town,Weir,Lock,Campus,Data Centre\n")
    _, result = ask("solve", *RIVER, "--pin", today)
    assert (result["routes"][0]["nodes"][2], result["cost"]) == ("Weir", 2190)


@pytest.mark.parametrize("command", ["solve", "failures", "what-if"])
def test_without_a_routing_a_command_says_why(ask, command):
    code, result = ask(command, *IRELAND)
    assert (code, sorted(result["explanation"]["links"])) == (3, ["L8", "L9"])


def test_least_shared_lists_what_is_shared(run, ask, tmp_path):
    code, out, _ = run("least-shared", *IRELAND, "--output", tmp_path / "routes.xlsx")
    assert code == 0 and "link L9 (Dublin - Manchester)" in out and "Not disjoint" in out
    assert ask("audit", IRELAND[0], tmp_path / "routes.xlsx")[1]["cost"] == 1691
    assert run("least-shared", *IRELAND, "--without-node", "Dublin")[0] == 3


def test_failures_of_a_solved_or_given_routing(run, ask, write):
    assert ask("failures", *RIVER, "--fail-group", "Bridge duct")[1]["down"] == [1, 2]
    assert "Down: 1 of 2 demands" in run("failures", *RIVER, "--srlg", "--fail-group", "Bridge duct")[1]
    _, table = ask("failures", *RIVER, "--srlg", "--routes", write("today.csv", BOTH_OVER_THE_BRIDGE))
    assert (table["failures"][0]["name"], table["failures"][0]["down"]) == ("Bridge duct", [1, 2])
    assert len(ask("failures", *IRELAND, "--least-shared")[1]["routes"]) == 3


def test_an_audit_fails_with_its_own_exit_code(run, write):
    today = write("today.csv", BOTH_OVER_THE_BRIDGE)
    assert run("audit", RIVER[0], today, "--vpn", RIVER[1])[0] == 0
    code, out, _ = run("audit", RIVER[0], today, "--srlg")
    assert code == 5 and "risk group Bridge duct" in out and "210 more" in out


def test_what_if_writes_its_ranking(run, tmp_path):
    code, out, _ = run("what-if", *RIVER, "--output", tmp_path / "ranking.csv")
    rows = list(csv.DictReader((tmp_path / "ranking.csv").read_text().splitlines()))
    assert code == 0 and out.count("no routing") == 4
    assert [row["extra_cost"] for row in rows] == [""] * 4 + ["360"] * 3 + ["210"] * 3


def test_a_batch_prints_its_whole_table_despite_a_bad_file(run, write, tmp_path):
    code, out, _ = run("batch", RIVER[0], write("bad.csv", ""), RIVER[1], "--output", tmp_path / "prices.csv")
    rows = list(csv.DictReader((tmp_path / "prices.csv").read_text().splitlines()))
    assert code == 2 and "the file is empty" in out
    assert [(row["status"], row["cost"]) for row in rows] == [("error", ""), ("optimal", "1830")]


def test_a_report_of_shared_routes_must_be_asked_for(run, tmp_path):
    page, workbook = tmp_path / "report.html", tmp_path / "report.xlsx"
    assert run("report", *IRELAND, page)[0] == 3 and not page.exists()
    assert run("report", *IRELAND, page, workbook, "--least-shared", "--title", "Köln & Co")[0] == 0
    assert "<h1>Köln &amp; Co</h1>" in page.read_text(encoding="utf-8") and workbook.read_bytes()[:2] == b"PK"
    assert run("report", *RIVER, tmp_path / "report.pdf")[0] == 2


@pytest.fixture
def branches(write):
    network = write("ring.csv", "source,target,cost\nA,B,1\nB,C,1\nC,D,1\nD,E,1\nE,A,1\n")
    return network, write("vpn.csv", "name,source,target\nB1,B,A\nB2,B,C\nD1,D,A\nD2,D,C\nE1,E,A\nE2,E,C\n")


def test_a_solve_without_a_routing_offers_groups_and_the_least_cap(run, ask, branches):
    code, out, _ = run("solve", *branches)
    assert code == 3 and "one diversity group for each branch" in out and "--at-most 2" in out
    assert ask("solve", *branches)[1]["remedies"]["cap"]["at_most"] == 2
    code, out, _ = run("solve", *branches, "--at-most", 2)
    assert code == 0 and "E2" in out and "Optimal (at most 2 lines to a link)" in out


def test_the_cost_of_each_cap(run, ask, branches, tmp_path):
    code, found = ask("cost-by-cap", *branches, "--output", tmp_path / "caps.csv")
    assert (code, found["least"], found["proved"]) == (0, 2, True)
    assert (tmp_path / "caps.csv").read_text().splitlines()[1].startswith("2,optimal,8")
    assert run("cost-by-cap", *branches, "--without-node", "B")[0] == 3
    assert run("cost-by-cap", *branches, "--at-most", 2)[0] == 2


@pytest.mark.parametrize("command", ["solve", "failures", "least-shared", "what-if", "cost-by-cap", "batch"])
def test_no_command_promises_ducts_that_nobody_listed(run, branches, write, command):
    _, out, _ = run(command, branches[0], write("pair.csv", "source,target\nA,C\nA,C\n"), "--srlg")
    assert "no risk groups" in out and "with risk groups" not in out


def test_availability_shows_its_assumptions(run, ask):
    code, out, _ = run("availability", *RIVER, "--repair-hours", 4)
    assert code == 0 and "risk group Bridge duct" in out and "a repair takes 4 hours" in out
    shared, apart = (ask("availability", *RIVER, *flags)[1]["worst_site"] for flags in ([], ["--srlg"]))
    assert apart < shared and run("availability", *RIVER, "--node-availability", 101)[0] == 2
    assert "lose contact" in run("failures", *RIVER, "--fail-group", "Bridge duct")[1]


def test_an_offer_is_written_whole_or_not_at_all(run, ask, tmp_path, branches):
    page, workbook, globe = (tmp_path / f"offer.{kind}" for kind in ("html", "xlsx", "kmz"))
    code, _, err = run("offer", *IRELAND, page)
    assert code == 3 and "--tier: shortest" in err
    assert (
        run("offer", *branches, page, globe, "--at-most", 2, "--logo", branches[0])[0] == 2
        and not page.exists()
    )
    flags = "--markup", 10, "--customer", "Köln & Co", "--currency", "€"
    code, found = ask("offer", *RIVER, page, workbook, "--srlg", *flags)
    assert (code, found["chosen"], found["price"]) == (0, "duct", 2244) and workbook.exists()
    assert "Offer for Köln &amp; Co" in (text := page.read_text(encoding="utf-8")) and "2,244 €" in text
