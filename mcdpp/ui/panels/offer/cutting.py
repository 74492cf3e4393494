"""What a cut leaves of the customer's VPN, beside what it would leave of shortest paths."""

import streamlit as st

from mcdpp.analysis import Contact, Offer
from mcdpp.model import Network, Thing
from mcdpp.ui.panels.offer.viewing import Viewing
from mcdpp.ui.widgets.captions import ends_text, shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import joined

_CUTS_NAMED = 3


def show_cut(offer: Offer, viewing: Viewing, contact: Contact | None) -> None:
    with st.container(key="cut", border=True, gap="xsmall", vertical_alignment="center"):
        if contact:
            _consequences(offer, viewing, contact)
        else:
            _invitation(offer, viewing)


def _invitation(offer: Offer, viewing: Viewing) -> None:
    st.markdown("#### What happens when something fails?", anchors=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Click a link or a node on the map to cut it.", width="stretch")
        if suggestion := _weak_spot(offer):
            label, things = suggestion
            st.button(label, icon=":material/content_cut:", on_click=viewing.cut, args=things)


def _weak_spot(offer: Offer) -> tuple[str, tuple[Thing, ...]] | None:
    """What to call it, and what fails: in the picked tier if that has one, and else on shortest paths."""
    sites = {("node", site) for site in offer.vpn.sites}
    for tier in (offer.tier(), offer.tiers[0]):
        if tier.availability and tier.availability.singles:
            # That a failed site is lost shows little, so another spot comes first.
            worst = min((split.failed for split in tier.availability.singles), key=sites.issuperset)
            return "Cut a weak spot" + " of shortest paths" * (tier.key != offer.chosen), worst
        if tier.close_links:
            return "Dig where lines run close", tuple(("link", link_id) for link_id in tier.close_links)
    return None


def _consequences(offer: Offer, viewing: Viewing, contact: Contact) -> None:
    names = joined([_name(offer.network, thing) for thing in viewing.cuts], _CUTS_NAMED)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":red-badge[:material/content_cut: Cut] {plain(names)}", width="stretch", wrap=False)
        if ducts := [duct for duct in _ducts(offer.network, viewing.cuts[-1]) if duct not in viewing.cuts]:
            st.button("Its whole duct", type="tertiary", on_click=_widen, args=(viewing, ducts))
        label = "Click the next one" if viewing.adds_cut else "Cut another"
        st.button(label, type="tertiary", disabled=viewing.adds_cut, on_click=viewing.await_another_cut)
        st.button("Repair", icon=":material/undo:", type="tertiary", on_click=viewing.cut)
    colour = "red" if contact.cut_off else "green"
    st.markdown(f"#### :{colour}[{plain(contact.outcome)}.]", anchors=False)
    if offer.chosen != "shortest" and offer.tier("shortest").routes:
        st.markdown(plain(f"On shortest paths this failure {contact.outcome_if_shortest}."))


def _widen(viewing: Viewing, ducts: list[Thing]) -> None:
    viewing.await_another_cut()
    viewing.cut(*ducts)


def _ducts(network: Network, thing: Thing) -> list[Thing]:
    kind, name = thing
    return [("group", group) for group in network.link_by_id[name].risk_groups] if kind == "link" else []


def _name(network: Network, thing: Thing) -> str:
    kind, name = thing
    if kind == "link":
        return f"link {ends_text(network.link_by_id[name])}"
    return f"node {shortened(name)}" if kind == "node" else name.lower()
