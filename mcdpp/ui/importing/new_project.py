"""The dialog that makes a project from uploaded files."""

import streamlit as st

from mcdpp.model import InputError
from mcdpp.ui.importing.uploads import review_network_upload, review_vpn_upload, template_downloads
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import library
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.prompts import store_errors_shown
from mcdpp.workspace.project import new_project


@st.dialog("Upload a network and a VPN", width="large")
@store_errors_shown()
def upload_dialog() -> None:
    with st.container():
        imported = review_network_upload("start_network")
    uploaded = review_vpn_upload(imported.network if imported else None, "start_vpn")
    if imported is None:
        st.caption("The VPN is read once the network is. You can also draw it later.")
        template_downloads()
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        is_ready = imported is not None
        if imported and (imported.has_faulty_vpn or uploaded.is_faulty):
            is_ready = st.checkbox("Leave out the VPN with faults")
        if st.button("Create project", type="primary", disabled=not is_ready) and imported and is_ready:
            network = imported.network
            name = library().unused_name(network.name.strip() or "Untitled project")
            try:
                project = uploaded.added_to(new_project(name, network, imported.vpns))
            except InputError as error:
                st.error(plain(str(error)), icon=":material/error:")
            else:
                navigation.go_to(
                    "solve" if project.vpn.demands else "network", library().store.create(project)
                )
