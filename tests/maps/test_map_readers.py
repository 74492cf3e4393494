import json
import socket

import pytest
from pyproj import Transformer

from mcdpp import InputError
from mcdpp.formats.networks import read_network_files
from mcdpp.formats.parsing import limits
from mcdpp.formats.parsing.assumptions import Assumptions
from tests.formats.examples import features, line, point
from tests.formats.support import file, names, noted, read, reading, refusal
from tests.maps import examples
from tests.maps.examples import COURSES, SITES, csv, folder, kml, placemark, shape, wkt, zipped

NORTH = COURSES["north"]
TO_UTM = Transformer.from_crs(4326, 25832, always_xy=True).transform


def assert_is_the_example(network):
    assert {node.name: (node.lon, node.lat) for node in network.nodes} == SITES
    assert {link.id: link.cost for link in network.links} == examples.COSTS
    assert {link.id: list(link.geometry) for link in network.links} == COURSES
    assert network.link_by_id["south"].length == pytest.approx(7.487, abs=0.01)


@pytest.mark.parametrize("name", examples.ALL)
def test_every_format_gives_the_same_network(name):
    assert_is_the_example(read(examples.ALL[name], name))


def test_the_tables_of_ofds_may_come_as_loose_files():
    tables = examples.OFDS_SPANS, examples.OFDS_NODES, examples.OFDS_PROVIDERS
    for count in (2, 3):
        files = [file(csv(table), f"{at}.csv") for at, table in enumerate(tables[:count])]
        assert_is_the_example(read_network_files(files, Assumptions()).network)


@pytest.mark.parametrize(
    "more",
    [
        '<ExtendedData><SchemaData><SimpleData name="cost">7</SimpleData>'
        '<SimpleData name="srlg">A&amp;B</SimpleData>'
        "</SchemaData></ExtendedData>",
        "<description><![CDATA[<table><tr><td>Title</td></tr><tr><td><table><tr bgcolor='#eee'><td>cost</td>"
        "<td>7</td></tr><TR><TH>srlg</TH><TD>A&amp;B</TD></TR><tr><td>length</td><td>&lt;Null&gt;</td></tr>"
        "</table></td></tr></table>]]></description>",
        "<description><![CDATA[<table><tr><th>x</th><th>cost</th><th>srlg</th></tr>"
        "<tr><td>1</td><td>7</td><td>A&amp;B</td></tr></table>]]></description>",
        "<description>Laid in spring&lt;br&gt;&lt;b&gt;cost&lt;/b&gt; = 7\nsrlg: A&B</description>",
    ],
)
def test_attributes_in_kml(more):
    (link,) = read(kml(placemark("north", NORTH, more))).links
    assert (link.cost, link.risk_groups) == (7, ("A&B",))


def test_kml_is_read_as_leniently_as_google_earth_reads_it():
    text = """<!-- export --><kml xsi:schemaLocation="x"><Folder><Placemark><name>AT&T</name><MultiGeometry>
        <Point><coordinates>5,5</coordinates></Point>
        <LineString><coordinates> 10, 50 ,0
            10.1, 50, 0 </coordinates></LineString>
        <gx:Track><gx:coord>10.2 50 0</gx:coord><gx:coord>10.1 50 0</gx:coord></gx:Track>
        </MultiGeometry></Placemark><Placemark><Polygon/></Placemark></Folder></kml>"""
    network = read(text)
    assert [(link.id, link.geometry) for link in network.links] == [
        ("AT&T", ((10, 50), (10.1, 50), (10.2, 50)))
    ]
    assert len(network.nodes) == 2 and noted(network, "Skipped 1 feature")


def test_a_network_link_is_reported_and_never_fetched():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        link = f"<NetworkLink><Link><href>http://127.0.0.1:{server.getsockname()[1]}/a.kml</href></Link></NetworkLink>"
        assert noted(read(kml(link, placemark("north", NORTH))), "Did not fetch 1 NetworkLink")
        assert "no lines. Did not fetch 1 NetworkLink" in refusal(kml(link))
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_kmz_may_link_to_its_own_files():
    link = "<NetworkLink><Link><href>files/all.kml</href></Link></NetworkLink>"
    network = read(zipped({"doc.kml": kml(link), "files/all.kml": examples.KML}))
    assert len(network.links) == 3 and not noted(network, "NetworkLink")


def test_folders_can_be_left_out():
    poles = folder("Poles", *(placemark(f"P{n}", [(10 + n / 100, 50 + n * 0.008)]) for n in (1, 2, 3)))
    content = kml(folder("Phase 1", poles, placemark("north", NORTH)))
    assert len(read(content).links) == 4
    for wish in ("poles", "Phase 1/Poles", ["Poles"]):
        found = reading(content, without_layers=wish)
        assert len(found.network.links) == 1
        layers = [(layer.name, layer.points, layer.lines, layer.left_out) for layer in found.layers]
        assert layers == [("Phase 1 / Poles", 3, 0, True), ("Phase 1", 0, 1, False)]
    assert "no folder or layer 'Pole'; there are 'Phase 1 / Poles'" in refusal(content, without_layers="Pole")
    assert "all its lines are in" in refusal(content, without_layers="Phase 1")


def test_projected_coordinates_need_their_system():
    grid = [TO_UTM(*at) for at in NORTH]
    drawn, table = features((line(*grid), {})), csv([["wkt"], [wkt(grid)]])
    stated = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}}
    nodes = csv([["name", "x", "y"], ["Alba", *grid[0]]])
    for network in (
        read(drawn | stated),
        read(drawn, crs=25832),
        read(table, crs="epsg:25832", nodes=nodes),
        read(csv([["wkt"], ["SRID=25832;" + wkt(grid)]])),
        read(csv([["from", "to", "wkt"], ["A", "B", wkt(grid)]]), crs="EPSG:25832"),
        read(features((line(*NORTH), {})) | stated),
    ):
        assert len(network.nodes) == 2 and list(network.links[0].geometry) == NORTH
    assumptions = Assumptions()
    with pytest.raises(InputError, match=r"In which coordinate system.*--crs"):
        read_network_files([file(drawn)], assumptions)
    assert assumptions.choices["crs"].chosen == "" and "EPSG:25832" in assumptions.choices["crs"].answers
    assert "is not known" in refusal(drawn, crs="+proj=utm +zone=32")


@pytest.mark.parametrize(
    ("start", "end"), [(2019, 2024), ("2019/04/01", None), ("Apr 2019", "2020-01-01T10:00Z")]
)
def test_dates_are_not_taken_for_ends(start, end):
    network = read(features(*((line(*course), {"start": start, "end": end}) for course in COURSES.values())))
    assert names(network) == ["Junction 1", "Junction 2", "Junction 3"] and len(network.links) == 3


def test_named_ends_may_mean_any_field_of_the_points():
    points = [(point(*at), {"name": name, "ref": name[0]}) for name, at in SITES.items()]
    (link,) = read(features(*points, (line(*NORTH), {"from": "A", "to": "Z"}))).links
    assert (link.source, link.target) == ("Alba", "Zell")
    network = read(features(*points, (line(*NORTH), {"from": "km 0", "to": "km 6"})))
    assert network.links[0].target == "Brå" and noted(network, "joined as they are drawn")


@pytest.mark.parametrize(("stated", "km"), [(5900, 5.9), (5.9, 5.9), (19357, 5.9), (0.064, 5.706)])
def test_the_drawing_tells_the_unit_of_a_length(stated, km):
    assert read(features((line(*NORTH), {"LENGTH": stated}))).links[0].length == pytest.approx(km, abs=0.002)


REFUSED = {
    "has 1 point, but no lines. Export the routes": kml(placemark("A", NORTH[:1])),
    "placemark 1: '['10', 'x', '0']' is not a longitude": kml(
        f"<Placemark>{shape([(10, 'x')] * 2)}</Placemark>"
    ),
    "declares entities": '<!DOCTYPE kml [<!ENTITY a "aaaa">]><kml>&a;</kml>',
    "the archive is damaged": examples.ALL["net.kmz"][:200],
    "an archive with 'a.txt': no map": zipped({"a.txt": "x"}),
    "row 2: 'LINESTRING (1 2, 3' is no whole": 'wkt\n"LINESTRING (1 2, 3"\n',
    "not numbers": 'wkt\n"LINESTRING (1 2, x 4)"\n',
}


@pytest.mark.parametrize("words", REFUSED)
def test_refusals_say_what_is_wrong(words):
    assert words in refusal(REFUSED[words])


def test_archives_obey_the_size_limit_once_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    half = zipped({"doc.kml": examples.KML + " " * 60_000})
    assert read(half).links
    for archive in (zipped({"doc.kml": " " * 100_001}), zipped({"a.kmz": half, "b.kmz": half})):
        assert "once unpacked" in refusal(archive)


@pytest.mark.parametrize(
    "text",
    [
        "10,50, 10.1,50, 10.2,50,",
        "10,50, 10.1,50, 10.2,50",
        "10, 50, 0 10.1 ,50 10.2,50",
        "10,50,0,10.1,50,0,10.2,50,0",
    ],
)
def test_stray_commas_and_spaces_in_kml_change_no_point(text):
    mark = f"<Placemark><LineString><coordinates>{text}</coordinates></LineString></Placemark>"
    assert read(kml(mark), "map.kml").links[0].geometry == ((10, 50), (10.1, 50), (10.2, 50))


def test_a_length_that_is_no_number_gives_way_to_the_drawing():
    points = [(10 + step / 1000, 50) for step in range(101)]
    network = read(kml(placemark("a", points, "<description>Length: about seven</description>")), "map.kml")
    assert network.total_cost == pytest.approx(7.147, abs=0.001) and noted(network, "about seven")


def test_a_bare_list_of_features_is_a_map():
    feature = {"type": "Feature", "geometry": {"type": "LineString", "coordinates": NORTH}}
    assert list(read(json.dumps([feature]), "map.json").links[0].geometry) == NORTH
