"""The customer's view: the tiers side by side, a map on which anything can be cut, and the offer to send."""

import streamlit as st

from mcdpp.ui.panels.offer import letterhead, offer_source, stage, terms
from mcdpp.ui.panels.offer.viewing import viewing_of
from mcdpp.ui.shell import presenting
from mcdpp.ui.widgets import page_frame

is_presenting = presenting.current() is not None
session = page_frame.require_project() if is_presenting else page_frame.require_demands()
showing, viewing = offer_source.showing(session), viewing_of(session)
offer = showing.offer and viewing.applied_to(showing.offer)
if is_presenting:
    with letterhead.customer_heading(showing):
        letterhead.download_menu(offer, showing)
        presenting.stop_button("stop_presenting")
else:
    with page_frame.heading(session, has_auto_solve=False):
        offer_source.solve_button(session, showing)
        terms.terms_button(session)
        letterhead.download_menu(offer, showing)
        letterhead.present_button(session)
if offer:
    stage.show_stage(session, offer, viewing, is_solving=showing.is_solving, is_presenting=is_presenting)
else:
    st.info("The tiers are being solved." if showing.is_solving else "The tiers are not solved.")
offer_source.follow(session, showing)
