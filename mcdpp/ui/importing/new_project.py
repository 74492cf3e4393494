"""The dialog that makes a project from uploaded files."""

import streamlit as st

from mcdpp.ui.importing.uploads import network_upload, template_downloads, vpn_upload
from mcdpp.ui.shell import navigation
from mcdpp.ui.shell.session import library
from mcdpp.ui.widgets.prompts import store_errors_shown
from mcdpp.workspace.project import new_project


@st.dialog("Upload a network and a VPN", width="large")
@store_errors_shown()
def upload_dialog() -> None:
    network_side, vpn_side = st.columns(2, gap="medium")
    with network_side:
        imported = network_upload("start_network")
    with vpn_side:
        if imported is None:
            st.caption("The VPN comes next, once the network is read. You can also draw it later.")
            template_downloads()
        vpn = vpn_upload(imported.network, "start_vpn") if imported else None
    with st.container(horizontal_alignment="right"):
        if st.button("Create project", type="primary", disabled=imported is None) and imported:
            network = imported.network
            vpns = [*filter(None, [vpn]), *imported.vpns]
            name = library().unused_name(network.name.strip() or "Untitled project")
            project_id = library().store.create(new_project(name, network, vpns))
            navigation.go_to("solve" if vpns else "network", project_id)
