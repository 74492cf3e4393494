import sqlite3
import sys
from contextlib import closing

import numpy as np
import pytest
import shapely
from pyproj import Transformer

from mcdpp import read_network
from mcdpp.formats.networks import read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from tests.formats.support import file, read, reading, refusal
from tests.maps.examples import COSTS, COURSES, SITES, zipped
from tests.maps.test_map_readers import assert_is_the_example

raw = pytest.importorskip("pyogrio.raw")


def write(lines, points, crs="EPSG:4326", **options):
    project = Transformer.from_crs(4326, crs, always_xy=True).transform
    for path, layer, shapes, columns in (
        (
            lines,
            "cables",
            list(map(shapely.LineString, COURSES.values())),
            {"name": COURSES, "cost": COSTS.values()},
        ),
        (points, "towns", list(map(shapely.Point, SITES.values())), {"SITE_NM": SITES}),
    ):
        data = [np.array(list(c), float if name == "cost" else object) for name, c in columns.items()]
        wkb = shapely.to_wkb(shapely.transform(shapes, project, interleaved=False))
        kind = shapes[0].geom_type
        raw.write(str(path), wkb, data, list(columns), layer=layer, geometry_type=kind, crs=crs, **options)


@pytest.fixture
def parts(tmp_path):
    write(tmp_path / "cables.shp", tmp_path / "towns.shp", "EPSG:25832")
    return {path.name: path.read_bytes() for path in sorted(tmp_path.iterdir())}


def test_shapefiles_on_disk_zipped_and_uploaded(parts, tmp_path):
    assert_is_the_example(read_network(tmp_path / "cables.shp", nodes=tmp_path / "towns.shp"))
    assert_is_the_example(
        read(zipped({f"export/{n.upper()}": c for n, c in parts.items() if "cpg" not in n}))
    )
    uploads = [file(content, name) for name, content in parts.items()]
    assert_is_the_example(read_network_files(uploads, Assumptions()).network)


@pytest.mark.parametrize("part", ["cables.shp", "cables.shx", "cables.dbf"])
def test_a_missing_part_is_named(parts, part):
    assert f"lacks '{part}'" in refusal(zipped({n: c for n, c in parts.items() if n != part}))


def test_a_lone_shapefile_asks_for_its_parts_and_its_system(parts):
    assert "lacks 'cables.shx' and 'cables.dbf'" in refusal(parts["cables.shp"], "cables.shp")
    bare = zipped({name: content for name, content in parts.items() if "prj" not in name})
    assert "--crs" in refusal(bare)
    assert_is_the_example(read(bare, crs="EPSG:25832"))


def test_a_geopackage_has_layers(tmp_path):
    write(path := tmp_path / "net.gpkg", path, "EPSG:3857")
    assert_is_the_example(read_network(path))
    found = reading(path.read_bytes(), without_layers="towns")
    assert [layer.name for layer in found.layers] == ["cables", "towns"]
    assert "Alba" not in found.network.node_by_name
    with closing(sqlite3.connect(path)) as database:
        database.executescript("ALTER TABLE towns RENAME TO t; CREATE VIEW towns AS SELECT * FROM t")
    assert "'towns' is a view" in refusal(path.read_bytes())


@pytest.mark.parametrize(
    ("lines", "points"), [("net.gdb", "net.gdb"), ("a.tab", "b.tab"), ("a.mif", "b.mif")]
)
def test_geodatabases_and_mapinfo(tmp_path, lines, points):
    write(
        tmp_path / lines,
        tmp_path / points,
        driver="OpenFileGDB" if "gdb" in lines else "MapInfo File",
        encoding="UTF-8",
    )
    network = read_network(tmp_path / lines, nodes=None if lines == points else tmp_path / points)
    assert {link.id: link.cost for link in network.links} == COSTS and len(network.nodes) == 3


@pytest.mark.parametrize("name", ["x.shp", "x.gpkg", "x.tab", "x.mif"])
def test_gdal_is_not_led_to_other_files(parts, tmp_path, name):
    pointer = (
        f"<OGRVRTDataSource><OGRVRTLayer name='cables'><SrcDataSource>{tmp_path}/cables.shp</SrcDataSource>"
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    members = {f"x.{part}": "" for part in ("shx", "dbf", "dat", "map", "id")} | {name: pointer}
    assert "is no plain" in refusal(zipped(members))


def test_without_the_extra_the_message_says_how_to_get_it(parts, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio.raw", None)
    assert "pip install 'mcdpp[gis]'" in refusal(zipped(parts))
