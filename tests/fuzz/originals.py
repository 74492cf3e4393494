"""A sound file of every format, each with the function that reads it."""

import tempfile
from functools import partial
from pathlib import Path

import mcdpp
from mcdpp.formats import ROUTE_EXPORTS, VPN_EXPORTS, export_routes, export_vpn
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import read_vpn_and_sites, vpn_assumptions
from mcdpp.paths import app_root
from tests.formats import examples as graphs
from tests.formats.support import file, reading
from tests.maps import examples as maps
from tests.maps.test_gis_files import write

SMALL_INPUTS = Path(__file__).parents[1] / "formats" / "small_inputs"


def originals():
    """By name: the content, and what reads it."""
    networks = {name: file(content).data for name, content in (graphs.ALL | maps.ALL).items()}
    networks |= {
        f"{path.parent.name}-{path.name}": path.read_bytes() for path in SMALL_INPUTS.glob("*/net.*")
    }
    networks |= {"street.kml": (app_root() / "sample_networks" / "street.kml").read_bytes(), **_gis_files()}
    found = {name: (data, _read_network) for name, data in networks.items()}
    for name, content in graphs.ALL.items():
        found[f"demands-{name}"] = file(content).data, partial(_read_vpn, reading(content, name).network)
    return dict(sorted((found | _orders_and_routes()).items()))


def _read_network(data, name):
    found = reading(data, name)
    return found.network, found.parts, found.gaps


def _read_vpn(network, data, name):
    return read_vpn_and_sites(file(data, name), network, vpn_assumptions({}))


def _read_routes(network, data, name):
    return read_routes_file(file(data, name), network, Assumptions())


def _gis_files():
    found = {}
    for lines, points, options in (
        ("a.shp", "b.shp", {"crs": "EPSG:25832"}),
        ("net.gpkg", "net.gpkg", {}),
        ("net.gdb", "net.gdb", {"driver": "OpenFileGDB"}),
        ("a.tab", "b.tab", {"driver": "MapInfo File", "encoding": "UTF-8"}),
        ("a.mif", "b.mif", {"driver": "MapInfo File", "encoding": "UTF-8"}),
    ):
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder, lines), Path(folder, points), **options)
            files = sorted(path for path in Path(folder).rglob("*.*") if path.is_file())
            found[f"{lines}.zip"] = maps.zipped(
                {p.relative_to(folder).as_posix(): p.read_bytes() for p in files}
            )
    return found


def _orders_and_routes():
    network = reading(maps.KML, "net.kml").network
    rules = {"via": ["Brå"], "avoid_links": ["south"], "bandwidth": 1000, "max_latency": 5, "max_hops": 3}
    line = partial(mcdpp.Demand, "Alba", "Zell", diversity_group="pair")
    vpn = mcdpp.Vpn([line(name="main", **rules), line(name="spare", pinned=["south"])])
    routes = (
        mcdpp.Route("Alba", "Zell", ("Alba", "Brå", "Zell"), ("north", "east"), 7, name="main"),
        mcdpp.Route("Alba", "Zell", ("Alba", "Zell"), ("south",), 5, name="spare"),
    )
    result = mcdpp.Result("optimal", 12, 12, 0, "", routes)
    orders = {f"vpn.{kind}": export_vpn(vpn, kind) for kind in VPN_EXPORTS}
    orders["placed.csv"] = b"source,source_lon,source_lat,target,bandwidth\nShop,10.01,50.02,Zell,10 Gbit/s\n"
    return {name: (data, partial(_read_vpn, network)) for name, data in orders.items()} | {
        f"routes.{kind}": (export_routes(result, network, kind, vpn), partial(_read_routes, network))
        for kind in ROUTE_EXPORTS
    }
