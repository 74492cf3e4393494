"""A VPN's demands: as a table, from a template or from a file; and the project's list of VPNs."""

from functools import partial

import streamlit as st
from streamlit.column_config import TextColumn

from mcdpp.formats import VPN_EXPORTS
from mcdpp.model import InputError, Vpn
from mcdpp.ui.importing import vpn_upload
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound, synced
from mcdpp.ui.widgets.captions import rules_text
from mcdpp.ui.widgets.downloads import download_each
from mcdpp.ui.widgets.editable_table import editable_table
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.formatting import natural_order
from mcdpp.wording import counted
from mcdpp.workspace.edits import vpn_edits
from mcdpp.workspace.edits.row_edits import set_demand_rows
from mcdpp.workspace.overloads import Overload

_COLUMNS = {"source": TextColumn("From"), "target": TextColumn("To")}
_RULES_COLUMN = {"rules": TextColumn("Rules", disabled=True, help="Change them under Rules.")}
_OVERLOADS_NAMED = 3


def actions(session: Session) -> None:
    vpn = session.project.vpn
    with st.popover("Manage VPNs", icon=":material/list:"):
        st.text_input("VPN name", **bound(session, "vpn_name", vpn.name, vpn_edits.rename_vpn))
        for label, icon, edit in (
            ("New VPN", "add", partial(vpn_edits.add_vpn, vpn=Vpn())),
            ("Duplicate this VPN", "content_copy", partial(vpn_edits.add_vpn, vpn=vpn)),
            ("Delete this VPN", "delete", vpn_edits.delete_vpn),
        ):
            if st.button(label, icon=f":material/{icon}:", type="tertiary"):
                if session.edit(edit) and edit is vpn_edits.delete_vpn:
                    session.tell(f"Deleted {vpn.name}. Undo, on the canvas, brings it back.")
                st.rerun()
        if vpn.demands:
            download_each("VPN", VPN_EXPORTS, f"{session.project.name} {vpn.name}", vpn)
    if st.button("Upload", icon=":material/upload:", help="Add a VPN from a file."):
        _upload(session)


def overload_warning(overloads: list[Overload]) -> None:
    if not overloads:
        return
    named = [
        f"**{plain(overload.site)}** has {counted(overload.demands, 'demand')}"
        f" but {'only ' if overload.links else ''}{counted(overload.links, 'link')}."
        for overload in overloads[:_OVERLOADS_NAMED]
    ]
    if others := len(overloads) - len(named):
        named.append(f"Likewise {counted(others, 'more site')}, marked in red.")
    st.warning(
        f"{' '.join(named)} Each line needs a link of its own, so no routing exists.",
        icon=":material/warning:",
    )


def demand_table(session: Session) -> None:
    vpn = session.project.vpn
    columns = _COLUMNS | (_RULES_COLUMN if any(demand.has_rules for demand in vpn.demands) else {})
    editable_table(
        session, "demands", vpn.demands, set_demand_rows, columns, {"rules": rules_text}, numbered=True
    )
    st.caption(
        f"{plain(vpn.name)}: {counted(len(vpn.demands), 'demand')} between {counted(len(vpn.sites), 'site')}."
    )


def picked_sites(session: Session) -> tuple[str, ...]:
    return tuple(site for site in session.picked_sites if site in session.project.network.node_by_name)


def template_form(session: Session) -> None:
    def pick(sites: list[str]) -> None:
        session.picked_sites = sites

    name = st.segmented_control("Shape", list(vpn_edits.TEMPLATES), default="Hub and spoke", required=True)
    template = vpn_edits.TEMPLATES[name]
    st.caption(template.description)
    sites = list(picked_sites(session))
    nodes = sorted(session.project.network.node_by_name, key=natural_order)
    st.multiselect(
        "Sites, in order",
        nodes,
        placeholder="Click nodes, or type names",
        **synced(session, "sites", sites, pick),
    )
    try:
        demands = template.demands(sites)
    except InputError as error:
        st.caption(plain(str(error)))
        return

    def apply(replaces: bool) -> None:
        edit = vpn_edits.set_demands if replaces else vpn_edits.add_demands
        if session.edit(lambda project: edit(project, demands)):
            session.picked_sites = []

    with st.container(horizontal=True):
        st.button(f"Add {counted(len(demands), 'demand')}", type="primary", on_click=apply, args=(False,))
        if present := len(session.project.vpn.demands):
            st.button(f"Replace the present {present}", on_click=apply, args=(True,))


@st.dialog("Upload a VPN", width="medium")
def _upload(session: Session) -> None:
    vpn = vpn_upload(session.project.network, "another_vpn")
    if st.button("Add this VPN", type="primary", disabled=vpn is None) and vpn:
        session.edit(lambda project: vpn_edits.add_vpn(project, vpn))
        st.rerun()
