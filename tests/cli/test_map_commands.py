import json

from mcdpp.paths import app_root

MAP, VPN, TODAY = (
    app_root() / "sample_networks" / f"street{end}" for end in (".kml", "-vpn.csv", "-routes.csv")
)


def test_a_solve_warns_of_one_street_and_the_cure_passes_an_audit(run, tmp_path):
    _, out, _ = run("solve", MAP, VPN)
    assert "Warning: Lines 1 and 2 run within 30 m" in out and "add --separation 30" in out
    assert run("audit", MAP, TODAY)[0] == 0
    code, out, _ = run("audit", MAP, TODAY, "--separation", 30, "--json")
    assert (code, round(json.loads(out)["closeness"]["closest"]["metres"])) == (5, 12)
    _, out, _ = run("solve", MAP, VPN, "--separation", 30, "--output", tmp_path / "cure.kmz")
    assert "Closest approach" in out and run("audit", MAP, tmp_path / "cure.kmz", "--separation", 30)[0] == 0


def test_a_cut_in_the_street_takes_down_both_lines(run):
    _, out, _ = run("failures", MAP, VPN, "--cut", "8.6627,49.4027", "--json")
    assert json.loads(out)["down"] == [1, 2]
    assert json.loads(out)["cuts"] == [{"links": ["High Street north", "High Street south"], "nodes": []}]
    assert "The cut takes down nothing" in run("failures", MAP, VPN, "--cut", "-8.6,49.4,100")[1]
    code, _, err = run("failures", MAP, VPN, "--cut", "here")
    assert code == 2 and "LON,LAT" in err


def test_inspect_lists_layers_parts_and_gaps(run):
    found = json.loads(run("inspect", MAP, "--snap", 0, "--without-layers", "Sites", "--json")[1])
    assert [(layer["name"], layer["left_out"]) for layer in found["layers"]] == [
        ("Sites", True),
        ("Cables", False),
    ]
    assert len(found["parts"]) == 2 and [gap["kind"] for gap in found["gaps"]] == ["part"]
    assert "Gap at (--close-gaps)" in run("inspect", MAP, "--snap", 0)[1]
    assert len(json.loads(run("inspect", MAP, "--snap", 0, "--close-gaps", 100, "--json")[1])["parts"]) == 1


def test_a_site_off_the_network(run, write, tmp_path):
    vpn = write("vpn.csv", "source,target,source_lon,source_lat,count\nSchool,Data Centre,8.63,49.385,2\n")
    flags = "--lead-in-cost", 40, "--separation", 30
    code, out, err = run("solve", MAP, vpn, *flags, "--output", tmp_path / "routes.csv")
    assert code == 0 and "To be built" in out and "by 2 lead-ins" in err and "40 a km" in err
    assert run("audit", MAP, tmp_path / "routes.csv", "--vpn", vpn, *flags)[0] == 0
    assert json.loads(run("batch", MAP, vpn, *flags, "--json")[1])["quotes"][0]["status"] == "optimal"
