"""Open a sample, upload files, draw a network, or reopen a project."""

import streamlit as st

from mcdpp.ui.panels import start

with st.container(key="start"):
    words, action = st.columns([10, 3], gap="medium", vertical_alignment="center")
    with words, st.container(gap=None):
        st.header("Diverse routes at the lowest cost", anchor=False)
        st.markdown(
            "Route a VPN so that its diverse lines never fail together, with proof that nothing is cheaper."
        )
    with action:
        start.demonstration_button()
    samples, own = st.columns([10, 3], gap="medium")
    with samples:
        start.sample_cards()
    with own, st.container(gap="xsmall"):
        start.own_network_buttons()
        st.markdown("##### Your projects", anchors=False)
        start.saved_projects()
