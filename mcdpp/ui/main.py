"""The script behind every page: navigation, the project in the address, edits that came in, and messages."""

import logging

import streamlit as st

from mcdpp.model import InputError
from mcdpp.ui.shell import assets, navigation, presenting, session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.prompts import ask_about_losses, show_notices
from mcdpp.workspace.storage.store import MissingProjectError, StoreError


def resume() -> session.Session | None:
    """The tab's session, on the project that the address names and with all input taken."""
    current, wanted = session.current(), st.query_params.get("project")
    if wanted and (current is None or current.editor.id != wanted):
        session.close_project()
        st.query_params["project"] = wanted
        current = session.open_project(wanted)
    if current is None:
        return None
    if not wanted:
        # A page switch clears the address.
        st.query_params["project"] = current.editor.id
    current.refresh()
    for key, receive in list(current.inputs.items()):
        if state := st.session_state.get(key):
            with current.lock:
                receive(state)
    current.has_dialog = False
    return current


def work(page: st.Page) -> None:
    try:
        try:
            opened = resume()
        except MissingProjectError as missing:
            opened = None
            session.close_project()
            st.warning(plain(str(missing)), icon=":material/search_off:")
        if opened:
            opened.keep_solved()
            show_notices(opened)
            ask_about_losses(opened)
        page.run()
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
    except StoreError as error:
        st.error(plain(str(error)), icon=":material/error:")
        is_closed = "project" not in st.query_params
        st.button("Close the project", on_click=session.close_project, disabled=is_closed)


def present(page: st.Page, project_id: str) -> None:
    """One project's Offer page, whatever the address. No message is passed on: it may name anything."""
    if page.url_path != "offer" or st.query_params.get("project") != project_id:
        navigation.go_to("offer", project_id)
    try:
        if opened := resume():
            opened.notices.clear()
        page.run()
    except Exception as error:
        if not isinstance(error, InputError | StoreError):
            logging.getLogger(__name__).exception("An offer could not be presented")
        st.info("This offer cannot be shown at the moment.", icon=":material/info:")
        presenting.stop_button("after_fault")


# Without an item of our own, Streamlit hides the menu that switches between light and dark.
about = "mcdpp finds the cheapest diverse routes for a VPN, with proof. Map outlines by Natural Earth."
st.set_page_config(layout="wide", page_icon=str(assets.STATIC / "logo.svg"), menu_items={"About": about})
st.html(assets.STATIC / "page.css")
presented = presenting.current()
pages = [navigation.page(name) for name in navigation.PAGES]
wanted_page = st.navigation(pages, position="hidden" if presented else "top")
with st.container(key="unseen"):
    presenting.tell_browser()
    assets.preload()
if presented:
    st.html(assets.STATIC / "presenting.css")
    present(wanted_page, presented.project_id)
else:
    st.logo(str(assets.STATIC / "logo.svg"), size="large")
    work(wanted_page)
