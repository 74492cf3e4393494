"""How long and how fast each line of the picked tier is."""

from collections.abc import Sequence

import streamlit as st

from mcdpp.analysis import Contact, Offer
from mcdpp.model.lines import Line, lines_of
from mcdpp.ui.canvas.colours import RouteStyle
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.shell import assets
from mcdpp.ui.widgets.captions import line_text


def show_lines(offer: Offer, viewing: Viewing, styles: Sequence[RouteStyle], contact: Contact | None) -> None:
    tier, down = offer.tier(), set(contact.down if contact else ())
    lines = lines_of(offer.network, offer.vpn, tier.routes)
    columns = {
        "Length (km)": ["" if line.km is None else f"{line.km:,.1f}" for line in lines],
        "Latency, one way (ms)": list(map(_latency, lines)),
        offer.price_heading: list(map(offer.figure, tier.line_prices)),
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    rows = [
        {
            "swatch": style.swatch,
            "name": line_text(at + 1, demand),
            "isDown": at + 1 in down,
            "figures": [cells[at] for cells in columns.values()],
        }
        for at, (demand, style) in enumerate(zip(offer.vpn.demands, styles, strict=True))
    ]

    def choose() -> None:
        if click := st.session_state["offered_lines"]["click"]:
            viewing.choose_line(click["line"])

    data = {"headings": ["Line", *columns], "lines": rows, "chosen": viewing.line}
    with st.container(key="table_offered_lines"):
        assets.mount("offered_lines", isolated=True, key="offered_lines", data=data, on_click_change=choose)


def _latency(line: Line) -> str:
    return "" if line.latency is None else "≈ " * line.latency_is_estimate + f"{line.latency:,.2f}"
