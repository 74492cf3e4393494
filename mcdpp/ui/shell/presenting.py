"""Whether this browser is showing an offer to a customer, and may be sent nothing else.

A reload or a typed address starts a new session, so the browser keeps the fact in a cookie. That arrives with
the connection, before anything is drawn. It guards against a slip, and is no log-in.
"""

import hashlib
from dataclasses import dataclass
from urllib.parse import quote, unquote

import streamlit as st

from mcdpp.ui.shell import assets
from mcdpp.workspace.storage.store import data_folder

_STATE, _UNTOLD = "presentation", "presentation_untold"


@dataclass(frozen=True)
class Presentation:
    project_id: str
    vpn_id: str
    """Another tab may turn the project to another VPN, which is another customer's."""


def current() -> Presentation | None:
    if _STATE not in st.session_state:
        cookies = dict(st.context.cookies)
        project_id, _, vpn_id = unquote(cookies.get(_cookie_name(), "")).partition("/")
        st.session_state[_STATE] = Presentation(project_id, vpn_id) if project_id else None
    presentation: Presentation | None = st.session_state[_STATE]
    return presentation


def switch(presentation: Presentation | None) -> None:
    st.session_state[_STATE], st.session_state[_UNTOLD] = presentation, True


def stop_button(key: str) -> None:
    icon = ":material/cancel_presentation:"
    st.button("Stop presenting", key=key, icon=icon, type="tertiary", on_click=switch, args=(None,))


def tell_browser() -> None:
    """Only after a switch, since a tab that still shows the planner's pages must leave the cookie alone."""
    if not st.session_state.get(_UNTOLD):
        return
    shown = current()
    value = quote(f"{shown.project_id}/{shown.vpn_id}", safe="") if shown else ""

    def told() -> None:
        if st.session_state["cookie"]["kept"] == [value]:
            st.session_state[_UNTOLD] = False

    data = {"name": _cookie_name(), "value": value}
    assets.mount("cookie", isolated=False, key="cookie", data=data, on_kept_change=told)


def _cookie_name() -> str:
    """Servers on one host share their cookies, whatever the port."""
    return f"mcdpp-presenting-{hashlib.blake2b(bytes(data_folder()), digest_size=4).hexdigest()}"
