"""The network's tables, notes, import and export."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.column_config import CheckboxColumn, TextColumn

from mcdpp.formats import NETWORK_EXPORTS
from mcdpp.ui.canvas.component import drawing_of
from mcdpp.ui.importing import network_upload, template_downloads
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.captions import groups_text
from mcdpp.ui.widgets.downloads import download_each
from mcdpp.ui.widgets.editable_table import Readers, editable_table
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import amount, editable
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.wording import bandwidth_text, counted
from mcdpp.workspace.edits.network_edits import replace_network
from mcdpp.workspace.edits.row_edits import set_link_rows, set_map_node_rows, set_node_rows

_FIGURES = partial(TextColumn, alignment="right")
_IN_SERVICE = CheckboxColumn("In service", default=True)
_RISK_GROUPS = TextColumn("Risk groups", help="Part several with semicolons.")
_LINK_COLUMNS = {
    "source": TextColumn("From"),
    "target": TextColumn("To"),
    "cost": _FIGURES("Cost", help="Left empty, it is the link's length."),
    "length": _FIGURES("Length"),
    "id": TextColumn("Id", help="Left empty, it is chosen for you."),
    "risk_groups": _RISK_GROUPS,
    "in_service": _IN_SERVICE,
    "capacity": _FIGURES("Capacity", help="Such as 10G or 100 Mbit/s, for both directions together."),
    "latency": _FIGURES("Latency", help="In ms. Left empty, it is estimated from the length."),
}
_TO_BE_BUILT = {
    "to_be_built": CheckboxColumn("To be built", default=False, help="Clear it once it is built.")
}


def _figure(name: str, item: object) -> str | None:
    return editable(getattr(item, name))


_READERS: Readers = {
    **{name: partial(_figure, name) for name in ("cost", "length", "latency", "lon", "lat", "x", "y")},
    "risk_groups": lambda part: groups_text(part) or None,
    "capacity": lambda link: None if link.capacity is None else bandwidth_text(link.capacity),
}


def link_table(session: Session) -> None:
    links = session.project.network.links
    columns = _LINK_COLUMNS | (_TO_BE_BUILT if any(link.to_be_built for link in links) else {})
    editable_table(session, "links", links, set_link_rows, columns, _READERS)
    st.caption("Paste from a spreadsheet: new names become nodes.")


def node_table(session: Session) -> None:
    nodes, on_map = session.project.network.nodes, drawing_of(session).layout.on_map
    on_earth = on_map or any(node.lon is not None for node in nodes)
    axes = {"lon": "Longitude", "lat": "Latitude"} if on_earth else {"x": "x", "y": "y"}
    columns = {"name": TextColumn("Name")} | {axis: _FIGURES(label) for axis, label in axes.items()}
    columns |= {"in_service": _IN_SERVICE, "risk_groups": _RISK_GROUPS}
    editable_table(session, "nodes", nodes, set_map_node_rows if on_map else set_node_rows, columns, _READERS)
    st.caption("A renamed node keeps its links, its lines and their routes.")


def notes(session: Session) -> None:
    project = session.project
    network = project.network
    size = f"{counted(len(network.nodes), 'node')} and {counted(len(network.links), 'link')}"
    st.markdown(f"{size}, with a total cost of {amount(network.total_cost)}.")
    if network.notes:
        st.markdown("**What the import assumed**\n" + "".join(f"\n- {plain(note)}" for note in network.notes))
    if project.credit:
        st.caption(plain(project.credit))


def actions(session: Session) -> None:
    project = session.project
    if not project.network.nodes:
        st.toggle(
            "Draw on a map", **bound(session, "on_map", project.on_map, lambda p, on: replace(p, on_map=on))
        )
    if st.button("Upload", icon=":material/upload:", help="Replace the network with one from a file."):
        _upload(session)
    menu = st.popover("Export", icon=":material/download:", disabled=not project.network.nodes)
    with menu, st.container(gap="xxsmall"):
        download_each("Network", NETWORK_EXPORTS, project.name, project.network)


@dialog("Upload a network", width="large")
def _upload(session: Session) -> None:
    imported = network_upload("replacement")
    if imported is None:
        template_downloads()
    label = "Replace the network" if session.project.network.nodes else "Use this network"
    if st.button(label, type="primary", disabled=imported is None) and imported:
        session.edit(lambda project: replace_network(project, imported.network, imported.vpns))
        st.rerun()
