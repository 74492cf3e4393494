"""The tiers side by side, and the promise of the one that is picked."""

from typing import Any

import streamlit as st

from mcdpp.analysis import Offer, OfferedTier
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.shell import assets
from mcdpp.ui.widgets.escaping import plain

_STATES = {
    "optimal": ("✓ Proved most economical", "good"),
    "feasible": ("Not proved most economical", "doubtful"),
    "infeasible": ("Not possible", "bad"),
}
_SMALL_PRINT = "The worst failure leaves aside the lines that end at a failed site. Downtime is an estimate."


def show_tiers(offer: Offer, viewing: Viewing, *, is_solving: bool) -> None:
    key = f"tiers_{id(viewing)}"

    def choose() -> None:
        if chosen := st.session_state[key]["chosen"]:
            viewing.choose_tier(chosen, offer.chosen)

    data = {"chosen": offer.chosen, "tiers": [_card(offer, tier, is_solving) for tier in offer.tiers]}
    assets.mount("tiers", isolated=True, key=key, data=data, on_chosen_change=choose)
    if found := next((tier.availability for tier in reversed(offer.tiers) if tier.availability), None):
        st.caption(plain(" ".join((_SMALL_PRINT, *found.assumptions))))


def show_promise(tier: OfferedTier) -> None:
    with st.container(key="offer_promise", gap=None):
        st.markdown(f"**{plain(tier.promise)}**")
        if tier.basis:
            st.caption(plain(" ".join(tier.basis)))


def _card(offer: Offer, tier: OfferedTier, is_solving: bool) -> dict[str, Any]:
    is_awaited = is_solving and tier.status == "unknown"
    text, tone = _STATES.get(tier.status, ("Solving…" if is_awaited else "On request", ""))
    return {
        "key": tier.key,
        "title": tier.title,
        "state": {"text": text, "tone": tone},
        "figures": _figures(offer, tier),
        "whyNot": "" if is_awaited else tier.why_not,
    }


def _figures(offer: Offer, tier: OfferedTier) -> list[dict[str, str]]:
    if (found := tier.availability) is None:
        return []
    harm = "bad" if found.singles else "doubtful" if tier.runs_close else "good"
    rows = [
        ("Worst single failure", *tier.worst_failure, harm),
        ("Downtime of a site", *tier.site_downtime, ""),
    ]
    if tier.price is not None:
        more = round(tier.price - (offer.tiers[0].price or tier.price), 2)
        extra = f"+{offer.figure(more)}" * (more > 0)
        rows.insert(0, (offer.price_heading, offer.figure(tier.price), extra, "price"))
    return [dict(zip(("name", "value", "note", "tone"), row, strict=True)) for row in rows]
