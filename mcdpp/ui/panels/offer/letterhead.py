"""The row above the offer: whose it is, its files, and the switch to and from presenting."""

import html

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcdpp.analysis import Offer
from mcdpp.report.offer import OFFER_EXPORTS
from mcdpp.ui.panels.offer.offer_source import Showing
from mcdpp.ui.shell import presenting
from mcdpp.ui.shell.session import Session
from mcdpp.ui.widgets.downloads import download_each
from mcdpp.ui.widgets.escaping import plain


def customer_heading(showing: Showing) -> DeltaGenerator:
    """In place of the project's heading. Returns its right end."""
    offer = showing.offer
    with st.container(key="letterhead", horizontal=True, vertical_alignment="center", wrap=False):
        if showing.logo:
            st.html(f'<img alt="Logo" src="{html.escape(showing.logo.address)}">', width="content")
        st.header(plain(offer.heading if offer else "Offer"), anchor=False, width="content", wrap=False)
        st.markdown(
            plain(f"from {offer.carrier}") if offer and offer.carrier else "", width="stretch", wrap=False
        )
        return st.container(horizontal=True, vertical_alignment="center", width="content", wrap=False)


def download_menu(offer: Offer | None, showing: Showing) -> None:
    """Not while tiers are still to come, which the files would call undecided."""
    is_ready = bool(offer and offer.tier().routes) and not showing.is_solving
    with (
        st.popover("Download", icon=":material/download:", disabled=not is_ready),
        st.container(gap="xxsmall"),
    ):
        if offer and is_ready:
            title = f"{offer.heading} {offer.tier().title}"
            download_each("Offer", OFFER_EXPORTS, title, offer, showing.logo, showing.credit)
            st.caption(plain(f"They offer the tier “{offer.tier().title}”. For a PDF, print the HTML file."))


def present_button(session: Session) -> None:
    st.button(
        "Present",
        type="primary",
        icon=":material/present_to_all:",
        help="Until you stop, this browser shows this offer alone: no cost, and nothing to edit.",
        on_click=presenting.switch,
        args=(presenting.Presentation(session.editor.id, session.project.vpn_id),),
    )
