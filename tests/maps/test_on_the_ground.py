"""Closeness, pinch points, cuts and map exports, through the public functions."""

import io
import json
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import mcdpp
from mcdpp import Demand, InputError, Link, Network, Node, Vpn
from mcdpp.formats import export_routes
from mcdpp.formats.writers.kml_export import routes_kml
from mcdpp.geo.antimeridian import split_at_antimeridian
from tests.formats.support import read
from tests.geo.support import HOMES, drawn, place, random_map

PAIR = Vpn([Demand("A", "Z", name="Main"), Demand("A", "Z")])
ENDS = {"A": (0, 0), "Z": (6000, 0)}
STRAIGHT, SOUTH = ("A", "Z", 10), ("A", "Z", 30, (3000, -3000))


def beside(metres, cost=11):
    return "A", "Z", cost, (1000, 900), (2000, metres), (4000, metres), (5000, 900)


STREET = drawn(ENDS, [STRAIGHT, beside(11), SOUTH])


def test_every_routing_and_audit_on_drawn_courses_is_measured():
    plain, apart = mcdpp.solve(STREET, PAIR), mcdpp.solve(STREET, PAIR, separation=30)
    assert (plain.cost, plain.closeness.closest.metres, plain.closeness.is_separated) == (21, 11, False)
    assert (apart.cost, apart.closeness.together_km, apart.closeness.is_separated) == (40, 0, True)
    assert json.loads(json.dumps(plain.to_dict()))["closeness"]["together_km"] == pytest.approx(
        2.06, abs=0.01
    )
    lenient, strict = mcdpp.audit(STREET, plain.routes), mcdpp.audit(STREET, plain.routes, separation=30)
    assert lenient.passed and "run within 30 m of each other for 2.07 km" in lenient.summary
    assert not strict.passed and "do not stay 30 m apart" in strict.summary and strict.saving == -19
    assert "run within 30 m of each other for 2.07 km" in mcdpp.html_report(STREET, PAIR, plain)
    with pytest.raises(InputError, match="no longer keep their separation"):
        mcdpp.html_report(STREET, PAIR, replace(plain, promise=apart.promise))


def test_a_separation_without_drawn_courses_is_not_claimed():
    bare = replace(STREET, links=[replace(link, geometry=()) for link in STREET.links])
    assert "could not be checked" in mcdpp.solve(bare, PAIR, separation=30).reason


def test_the_widest_separation_and_its_pinch_point():
    network = drawn(ENDS, [STRAIGHT, beside(11), beside(24.55, cost=50)])
    result = mcdpp.solve(network, PAIR, separation=30)
    pinch = result.explanation.pinch
    assert (result.explanation.kind, pinch.widest, pinch.proved) == ("separation", 24.5, True)
    assert set(pinch.at.links) == {"L1", "L3"} and "can be kept is 24.5 m" in result.reason
    assert mcdpp.solve(network, PAIR, separation=24.5).cost == 60
    compromise = mcdpp.least_shared(network, PAIR, separation=30)
    assert not compromise.is_disjoint and "do not stay 30 m apart" in compromise.reason
    assert compromise.cost == 60 and "They keep 24.5 m" in compromise.reason


def test_the_cost_of_each_cap_keeps_diverse_lines_apart():
    """Two free lines take one link; and where they happen to take two, a cap of 1 still has to part them."""
    for network in (STREET, drawn(ENDS, [STRAIGHT, beside(11, cost=10), SOUTH])):
        caps = mcdpp.cost_by_cap(network, PAIR, separation=30)
        assert [(step.at_most, step.cost) for step in caps.steps] == [(1, 40), (2, 20)] and caps.proved
    narrow = mcdpp.cost_by_cap(drawn(ENDS, [STRAIGHT, beside(11)]), PAIR, separation=30)
    assert narrow.least == 2 and "cannot stay 30 m apart" in narrow.summary


def test_the_pinch_point_is_a_place_that_no_routing_avoids():
    """The cheapest lines also cross in the west, but need not."""
    nodes = ENDS | {"M": (4000, 0)}
    west = [("A", "M", 1), ("A", "M", 1, (1000, 900), (3000, -900)), ("A", "M", 9, (2000, 3000))]
    network = drawn(nodes, [*west, ("M", "Z", 1), ("M", "Z", 1, (5000, 900))])
    result = mcdpp.solve(network, PAIR, separation=30)
    assert result.explanation.pinch.widest == 0 and "The pinch point" in result.reason
    assert result.explanation.pinch.at.points[0] == pytest.approx(place(4000, 0))


def test_a_cause_that_is_not_the_separation_is_named_as_before():
    assert mcdpp.solve(drawn(ENDS, [STRAIGHT]), PAIR, separation=30).explanation.kind == "site"


@pytest.mark.parametrize("seed", range(12))
def test_the_widest_separation_is_kept_and_no_wider_one(seed):
    network, vpn = random_map(seed, nodes=4, links=9, size=3000), Vpn([Demand("N0", "N1")] * 2)
    why = mcdpp.solve(network, vpn, separation=2000).explanation
    if why and why.pinch and why.pinch.proved:
        assert mcdpp.solve(network, vpn, separation=why.pinch.widest).status == "optimal"
        assert mcdpp.solve(network, vpn, separation=why.pinch.widest + 0.1).status == "infeasible"
    else:
        assert why is None or why.pinch or mcdpp.solve(network, vpn).status == "infeasible"


def test_a_cut_takes_down_every_link_within_its_radius():
    routes = mcdpp.solve(STREET, PAIR).routes
    down = [mcdpp.demands_down(STREET, routes, cuts=[(*place(3000, -20), metres)]) for metres in (19, 21, 32)]
    assert list(map(len, down)) == [0, 1, 2]
    for cut in ((10, 500, 30), (10, 50, -1), (10, 50)):
        with pytest.raises(InputError, match="cut"):
            mcdpp.demands_down(STREET, routes, cuts=[cut])


@pytest.mark.parametrize("kind", ["kml", "kmz", "geojson"])
@pytest.mark.parametrize("home", HOMES[:2])
def test_routes_on_a_map_are_read_back(kind, home, tmp_path):
    network = drawn(ENDS, [STRAIGHT, SOUTH], home)
    result = mcdpp.solve(network, PAIR)
    (path := tmp_path / f"routes.{kind}").write_bytes(export_routes(result, network, kind))
    assert mcdpp.read_routes(path, network) == result.routes
    again = mcdpp.read_network(path)
    assert again.total_cost == 40
    assert sorted(k.length for k in again.links) == pytest.approx([6, 8.485], rel=0.005)


def test_kml_has_a_folder_and_a_colour_for_each_line_and_names_stay_text():
    name = "<img src=x> & $[id]"
    vpn = Vpn([replace(PAIR.demands[0], name=name), PAIR.demands[1]])
    with zipfile.ZipFile(io.BytesIO(export_routes(mcdpp.solve(STREET, vpn), STREET, "kmz"))) as archive:
        root = ElementTree.fromstring(archive.read("doc.kml"))
    folders = root.findall("{*}Document/{*}Folder")
    assert [f.findtext("{*}name") for f in folders] == [f"{name}: A – Z", "Line 2: A – Z", "Sites"]
    assert "&lt;img src=x&gt; &amp; &#36;[id]" in folders[0].findtext("{*}description")
    colours = {f"#{style.get('id')}": style.findtext(".//{*}color") for style in root.iterfind(".//{*}Style")}
    assert len({colours[folder.findtext(".//{*}styleUrl")] for folder in folders}) == 3
    assert sorted(len(f.findtext(".//{*}coordinates").split()) for f in folders[:2]) == [2, 6]


def test_a_customers_kml_has_no_cost():
    links = [replace(link, cost=987654, risk_groups=("Secret duct",)) for link in STREET.links]
    network = replace(STREET, links=links)
    routes = mcdpp.solve(network, PAIR).routes
    for costs in (True, False):
        text = routes_kml(routes, network, costs=costs).decode()
        assert [word in text for word in ("987,654", "987654", "ost", "Secret")] == [costs] * 4


def test_geojson_is_split_at_the_antimeridian():
    network = Network([Node("A", 170, 10), Node("Z", 190, 10)], [Link("L", "A", "Z", 1)])
    exported = json.loads(export_routes(mcdpp.solve(network, Vpn(PAIR.demands[:1])), network, "geojson"))
    crossing = pytest.approx(10.15, abs=0.01)
    parts = [[[170, 10], [180, crossing]], [[-180, crossing], [-170, 10]]]
    assert exported["features"][0]["geometry"] == {"type": "MultiLineString", "coordinates": parts}
    assert read(exported).links[0].length == pytest.approx(network.length_of(network.links[0]))
    on_edge = [(179, 0), (-180, 1), (-179, 2)]
    assert split_at_antimeridian(on_edge) == [[(179, 0), (180, 1)], [(-180, 1), (-179, 2)]]
