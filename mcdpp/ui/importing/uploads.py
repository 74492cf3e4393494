"""The uploaders for a network, a VPN and routes, and the templates to download."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from mcdpp.formats import TEMPLATES
from mcdpp.formats.networks import NetworkReading, read_network_files
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.limits import MAX_BYTES
from mcdpp.formats.parsing.source import SourceFile
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.formats.routes import read_routes_file
from mcdpp.formats.vpns import find_demands
from mcdpp.model import Network, Route, Vpn
from mcdpp.ui.importing.demands import pick_vpn
from mcdpp.ui.importing.review import read_and_review
from mcdpp.ui.widgets.downloads import download
from mcdpp.wording import counted

_MAX_MEGABYTES = MAX_BYTES // 2**20


@dataclass(frozen=True)
class ImportedNetwork:
    network: Network
    vpns: tuple[Vpn, ...]
    """What the user picked from the demands in the file."""


def network_upload(key: str) -> ImportedNetwork | None:
    """None while there is no file, or none that can be read. A new `key` clears the uploader."""
    uploads = st.file_uploader(
        "Network file",
        accept_multiple_files=True,
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="CSV, Excel, GML, GraphML, node-link JSON, GeoJSON, OFDS, SNDlib, GNPy or Net2Plan. "
        "A list of links may come with a second file that lists the nodes.",
    )
    reading = read_and_review(key, uploads, read_network_files, _announce)
    if reading is None:
        return None
    picks = (
        pick_vpn(demands, reading.network, title, f"{key}:{uploads[0].file_id}:{title}", optional=True)
        for title, demands in reading.demands.items()
    )
    return ImportedNetwork(reading.network, tuple(vpn for vpn in picks if vpn is not None))


def _announce(reading: NetworkReading) -> NetworkReading:
    nodes, links = counted(len(reading.network.nodes), "node"), counted(len(reading.network.links), "link")
    st.success(f"Read {nodes} and {links}.", icon=":material/check:")
    return reading


def vpn_upload(network: Network, key: str) -> Vpn | None:
    """None while there is no file, or none that fits `network`. A new `key` clears the uploader."""
    upload = st.file_uploader(
        "VPN file",
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="CSV or Excel with the two sites of one demand in each row, or a network file with demands.",
    )

    def read(files: list[SourceFile], assumptions: Assumptions) -> tuple[SourceFile, Sequence[DraftDemand]]:
        return files[0], find_demands(files[0], network, assumptions)

    def present(found: tuple[SourceFile, Sequence[DraftDemand]]) -> Vpn | None:
        file, demands = found
        return pick_vpn(demands, network, file.stem, f"{key}:{hash(file)}", file_name=file.name)

    return read_and_review(
        key, [upload] if upload else [], read, present, depends_on=tuple(network.node_by_name)
    )


def routes_upload(network: Network, key: str) -> tuple[Route, ...] | None:
    """None while there is no file, or none whose routes are paths of `network`."""
    upload = st.file_uploader(
        "Routes file",
        max_upload_size=_MAX_MEGABYTES,
        key=key,
        help="CSV, Excel or JSON as Routes exports it, or one route a row as the names of its nodes.",
    )

    def read(files: list[SourceFile], assumptions: Assumptions) -> tuple[Route, ...]:
        return read_routes_file(files[0], network, assumptions)

    def present(routes: tuple[Route, ...]) -> tuple[Route, ...]:
        st.success(f"Read {counted(len(routes), 'route')}.", icon=":material/check:")
        return routes

    return read_and_review(key, [upload] if upload else [], read, present, depends_on=network)


def template_downloads() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Templates to fill in:", width="content")
        for stem, template in TEMPLATES.items():
            download(template.label, template.write, stem, template.extension, template.mime)
