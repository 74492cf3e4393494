"""How long and how fast each line of the picked tier is."""

from collections.abc import Sequence

import streamlit as st

from mcdpp.analysis import Contact, Offer
from mcdpp.model.lines import lines_of
from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.widgets.captions import line_text
from mcdpp.ui.widgets.listing import SWATCH, show_listing


def show_lines(offer: Offer, viewing: Viewing, styles: Sequence[RouteStyle], contact: Contact | None) -> None:
    tier = offer.tier()
    lines = lines_of(offer.network, offer.vpn, tier.routes)
    rows = [
        (
            style.swatch,
            line_text(line.number, demand),
            contact and ("✕ down" if line.number in contact.down else "up"),
            line.km,
            line.latency_text or None,
            offer.figure(tier.line_prices[line.number - 1]) if tier.line_prices else None,
        )
        for line, demand, style in zip(lines, offer.vpn.demands, styles, strict=True)
    ]
    columns = {
        "swatch": SWATCH,
        "Line": st.column_config.TextColumn(),
        "After the cut": None,
        "Length (km)": st.column_config.NumberColumn(format="%,.1f"),
        "Latency (ms)": st.column_config.TextColumn(alignment="right", help="One way. ~ marks an estimate."),
        offer.price_heading: st.column_config.TextColumn(alignment="right"),
    }
    show_listing("offered_lines", rows, columns, viewing.line, viewing.choose_line)
