"""The pages, and the ways from one to another."""

import streamlit as st

from mcdpp.paths import app_root

PAGES = {
    "start": ("Start", "home"),
    "network": ("Network", "hub"),
    "vpn": ("VPN", "share"),
    "solve": ("Solve", "play_circle"),
    "routes": ("Routes", "route"),
    "resilience": ("Resilience", "shield"),
    "compare": ("Compare", "compare_arrows"),
    "offer": ("Offer", "handshake"),
}
"""Title and icon by name. A page's script is pages/<name>.py, and its address /<name>."""


def page(name: str) -> st.Page:
    title, icon = PAGES[name]
    script = app_root() / "pages" / f"{name}.py"
    return st.Page(script, title=title, icon=f":material/{icon}:", url_path=name, default=name == "start")


def go_to(name: str, project_id: str | None = None) -> None:
    st.switch_page(page(name), query_params={"project": project_id} if project_id else None)


def next_step(title: str, advice: str, name: str, label: str) -> None:
    """What a page shows while it has nothing to show."""
    st.space("large")
    with st.container(horizontal_alignment="center"), st.container(border=True, width=520):
        st.subheader(title, anchor=False)
        st.markdown(advice)
        if st.button(label, type="primary", icon=f":material/{PAGES[name][1]}:"):
            go_to(name)
