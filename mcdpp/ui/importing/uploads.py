"""The uploaders for a network, a VPN and routes, and the templates to download."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import streamlit as st
from streamlit.typing import UploadedFile

from mcdpp.formats import TEMPLATES
from mcdpp.formats.networks import NetworkReading, read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.limits import MAX_BYTES
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import demands_of_table, find_demands, mended_demands
from mcdpp.model import Network, Route, Vpn
from mcdpp.ui.importing.demand_import import (
    Demands,
    ImportedVpn,
    ask_for_lead_in_cost,
    is_traffic_matrix,
    review_vpn,
)
from mcdpp.ui.importing.network_preview import show_network
from mcdpp.ui.importing.review import attempt_at, read_and_review, source_files
from mcdpp.ui.widgets.downloads import download
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import counted

_MAX_MEGABYTES = MAX_BYTES // 2**20


@dataclass(frozen=True)
class ImportedNetwork:
    network: Network
    vpns: tuple[Vpn, ...]
    """What the user picked from the demands in the file."""
    has_faulty_vpn: bool = False


def network_upload(key: str) -> ImportedNetwork | None:
    """None while there is no file, or a fault in it or in a VPN that it holds. A new `key` clears it."""
    imported = review_network_upload(key)
    return None if imported is None or imported.has_faulty_vpn else imported


def review_network_upload(key: str) -> ImportedNetwork | None:
    """Like `network_upload`, but a faulty VPN does not hold back the network."""
    uploads = st.file_uploader(
        "Network file",
        accept_multiple_files=True,
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="A table (CSV, Excel), a map (KML, KMZ, shapefile, GeoPackage, GeoJSON, OFDS) or a graph file "
        "(GML, GraphML, JSON, SNDlib, GNPy, Net2Plan). A second file may list the nodes.",
    )
    if not (attempt := attempt_at(key, uploads)):
        return None
    reading = read_and_review(
        attempt,
        lambda assumptions: read_network_files(source_files(uploads), assumptions),
        partial(show_network, attempt=attempt),
    )
    if reading is None:
        return None
    titles = dict.fromkeys([*reading.demands, *reading.demand_tables])
    found = [_enclosed_vpn(reading, title, key, uploads) for title in titles]
    vpns = tuple(imported.vpn for imported in found if imported.vpn is not None)
    return ImportedNetwork(reading.network, vpns, any(imported.is_faulty for imported in found))


def _enclosed_vpn(
    reading: NetworkReading, title: str, key: str, uploads: Sequence[UploadedFile]
) -> ImportedVpn:
    def find(assumptions: Assumptions) -> Demands:
        assumptions.sites = reading.network.node_by_name
        if title in reading.demand_tables:
            return demands_of_table(reading.demand_tables[title], reading.network, assumptions)
        return mended_demands(reading.demands[title], assumptions)

    attempt = attempt_at(key, uploads, f"VPN {title}")
    if attempt is None or not (
        is_traffic_matrix(reading.demands.get(title, ()))
        or st.checkbox(
            f"Take the VPN “{plain(title)}”", value=True, key=f"{attempt.key}:{uploads[0].file_id}"
        )
    ):
        return ImportedVpn()
    return review_vpn(attempt, find, reading.network, title)


def review_vpn_upload(network: Network | None, key: str, lead_in_cost: float | None = None) -> ImportedVpn:
    """Without a network the uploader only keeps its file. A new `key` clears it."""
    upload = st.file_uploader(
        "VPN file",
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="CSV or Excel with the two sites of one demand in each row, or a network file with demands. "
        "A site that is no node may come with its longitude and latitude.",
    )
    attempt = attempt_at(key, [upload] if upload else [])
    if not upload or not attempt or network is None:
        return ImportedVpn()

    def find(assumptions: Assumptions) -> Demands:
        return find_demands(source_files([upload])[0], network, assumptions)

    imported = review_vpn(attempt, find, network, as_text(PurePath(upload.name).stem), upload.name)
    return ask_for_lead_in_cost(imported, network, attempt.key, lead_in_cost)


def routes_upload(network: Network, key: str) -> tuple[Route, ...] | None:
    """None while there is no file, or none whose routes are paths of `network`."""
    upload = st.file_uploader(
        "Routes file",
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="CSV, Excel or JSON as Routes exports it, or one route a row as the names of its nodes.",
    )
    attempt = attempt_at(key, [upload] if upload else [])
    if not upload or not attempt:
        return None

    def read(assumptions: Assumptions) -> tuple[Route, ...]:
        return read_routes_file(source_files([upload])[0], network, assumptions)

    def present(routes: tuple[Route, ...]) -> tuple[Route, ...]:
        st.success(f"Read {counted(len(routes), 'route')}.", icon=":material/check:")
        return routes

    return read_and_review(attempt, read, present, depends_on=network)


def template_downloads() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Templates to fill in:", width="content")
        for stem, template in TEMPLATES.items():
            download(template.label, template.write, stem, template.extension, template.mime)
