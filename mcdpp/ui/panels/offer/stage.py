"""The map beside the tiers, the cut and the lines."""

import streamlit as st

from mcdpp.analysis import Offer
from mcdpp.ui.panels.offer.cutting import show_cut
from mcdpp.ui.panels.offer.line_table import show_lines
from mcdpp.ui.panels.offer.offer_map import OfferMap
from mcdpp.ui.panels.offer.tier_cards import show_promise, show_tiers
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.shell.session import Session

_ABOVE_MAP, _ABOVE_PRESENTED_MAP = 128, 78
"""Pixels of the window that all else takes. page.css has both too."""


def show_stage(
    session: Session, offer: Offer, viewing: Viewing, *, is_solving: bool, is_presenting: bool
) -> None:
    tier, offer_map = offer.tier(), OfferMap.of(session, offer)
    contact = offer.cut(viewing.cuts) if viewing.cuts and tier.routes else None
    picture, side = st.columns([9, 11] if offer.tiers[3:] else 2)
    with side, st.container(key="side_presented" if is_presenting else "side_of_offer", gap="xsmall"):
        show_tiers(offer, viewing, is_solving=is_solving)
        if tier.routes:
            show_cut(offer, viewing, contact)
            show_promise(tier)
            show_lines(offer, viewing, offer_map.styles, contact)
    with picture:
        offer_map.show(
            session, offer, viewing, contact, _ABOVE_PRESENTED_MAP if is_presenting else _ABOVE_MAP
        )
