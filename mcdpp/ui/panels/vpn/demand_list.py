"""A VPN's demands: as a table or from a file; and the project's list of VPNs."""

from functools import partial

import streamlit as st
from streamlit.column_config import TextColumn

from mcdpp.formats import VPN_EXPORTS
from mcdpp.formats.parsing.values.cells import join_list, split_names
from mcdpp.model import Vpn
from mcdpp.ui.importing import review_vpn_upload
from mcdpp.ui.panels.vpn.lead_in_menu import lead_in_menu
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.binding import bound
from mcdpp.ui.widgets.captions import rules_text, shortened
from mcdpp.ui.widgets.downloads import download_each
from mcdpp.ui.widgets.editable_table import Readers, editable_table
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.prompts import dialog
from mcdpp.wording import bandwidth_text, counted
from mcdpp.workspace.edits import vpn_edits
from mcdpp.workspace.edits.diversity_edits import unpaired
from mcdpp.workspace.edits.row_edits import set_demand_rows
from mcdpp.workspace.overloads import Overload, overloads

_COLUMNS = {
    "source": TextColumn("From"),
    "target": TextColumn("To"),
    "diversity_group": TextColumn(
        "Diversity group", help="The lines of one group are kept apart. Part several with semicolons."
    ),
    "bandwidth": TextColumn("Bandwidth", alignment="right", help="Such as 10G or 100 Mbit/s."),
    "name": TextColumn("Name"),
}
_READERS: Readers = {
    "diversity_group": lambda demand: join_list(demand.diversity_group, split_names) or None,
    "bandwidth": lambda demand: None if demand.bandwidth is None else bandwidth_text(demand.bandwidth),
    "name": lambda demand: demand.name or None,
    "rules": rules_text,
}
_RULES_COLUMN = {"rules": TextColumn("Rules", disabled=True, help="Change them under Rules.")}
_OVERLOADS_NAMED = 2


def actions(session: Session) -> None:
    vpn = session.project.vpn
    lead_in_menu(session)
    with st.popover("VPNs", icon=":material/list:"):
        st.text_input("VPN name", **bound(session, "vpn_name", vpn.name, vpn_edits.rename_vpn))
        for label, icon, edit in (
            ("New VPN", "add", partial(vpn_edits.add_vpn, vpn=Vpn())),
            ("Duplicate this VPN", "content_copy", partial(vpn_edits.add_vpn, vpn=vpn)),
            ("Delete this VPN", "delete", vpn_edits.delete_vpn),
        ):
            if st.button(label, icon=f":material/{icon}:", type="tertiary"):
                if session.edit(edit) and edit is vpn_edits.delete_vpn:
                    session.tell(f"Deleted {shortened(vpn.name)}. Undo, on the canvas, brings it back.")
                st.rerun()
        if vpn.demands:
            download_each("VPN", VPN_EXPORTS, f"{session.project.name} {vpn.name}", vpn)
    if st.button("Upload", icon=":material/upload:", help="Add a VPN from a file."):
        _upload(session)


def overload_warning(session: Session) -> None:
    project = session.project
    found = overloads(project.network, project.vpn, project.settings.promise)
    if not found:
        return
    named = list(map(_overload_text, found[:_OVERLOADS_NAMED]))
    if others := len(found) - len(named):
        named.append(f"Likewise {counted(others, 'more site')}.")
    st.warning(f"{' '.join(named)} So no routing exists.", icon=":material/warning:")


def _overload_text(overload: Overload) -> str:
    whose = f" of diversity group {plain(shortened(overload.diversity_group))}" * bool(
        overload.diversity_group
    )
    room = (
        f", for {counted(overload.at_most, 'line')} each" if overload.at_most > 1 and overload.links else ""
    )
    return (
        f"**{plain(shortened(overload.site))}** has {counted(overload.demands, 'line')}{whose}"
        f" but {'only ' if overload.links else ''}{counted(overload.links, 'link')}{room}."
    )


def demand_table(session: Session) -> None:
    vpn = session.project.vpn
    has_rules = any(demand.has_rules or demand.diverse_from for demand in vpn.demands)
    columns = _COLUMNS | (_RULES_COLUMN if has_rules else {})
    editable_table(session, "demands", vpn.demands, set_demand_rows, columns, _READERS, numbered=True)
    size = f"{plain(shortened(vpn.name))}: {counted(len(vpn.demands), 'line')}"
    size += f" between {counted(len(vpn.sites), 'site')}"
    if vpn.diversity_groups:
        size += f", in {counted(len(vpn.diversity_groups), 'diversity group')}"
        if alone := len(unpaired(vpn)):
            size += f". :orange[{counted(alone, 'line')} in no group may share with any other]"
    st.caption(f"{size}.")


@dialog("Upload a VPN", width="medium")
def _upload(session: Session) -> None:
    imported = review_vpn_upload(session.project.network, "another_vpn", session.project.lead_in_cost)
    if st.button("Add this VPN", type="primary", disabled=imported.vpn is None):
        session.edit(imported.added_to)
        st.rerun()
