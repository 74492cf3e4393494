"""Messages and questions that appear over a page, and so move nothing on it."""

from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
import streamlit as st

from mcdpp.ui.session import Question, Session
from mcdpp.ui.text import count, plain
from mcdpp.workspace.project import Project
from mcdpp.workspace.store import ConflictError, StoreError

_LISTED_IN_TEXT = 8


def show_notices(session: Session) -> None:
    for notice in list(session.notices):
        icon = ":material/error:" if notice.is_error else ":material/info:"
        st.toast(plain(notice.text), icon=icon, duration="long")
        session.notices.remove(notice)


@contextmanager
def store_errors_shown() -> Iterator[None]:
    """For dialogs and fragments, which rerun outside the shell and its handling of errors."""
    try:
        yield
    except StoreError as error:
        st.error(plain(str(error)), icon=":material/error:")


def ask_about_lost_demands(session: Session) -> None:
    if session.question:
        _ask(session, session.question)


@st.dialog("This also removes demands", dismissible=False, icon=":material/warning:")
def _ask(session: Session, question: Question) -> None:
    def outcome(_: Project) -> Project:
        if session.editor.revision != question.revision:
            raise ConflictError
        return question.loss.outcome

    lost = [(vpn, demand.source, demand.target) for vpn, demand in question.loss.lost]
    st.markdown(f"{count(len(lost), 'demand')} would lose a site:")
    if len(lost) <= _LISTED_IN_TEXT:
        st.markdown("\n".join(f"- **{plain(a)} – {plain(b)}** in {plain(vpn)}" for vpn, a, b in lost))
    else:
        st.dataframe(pd.DataFrame(lost, columns=["VPN", "From", "To"]), hide_index=True, height=280)
    with st.container(horizontal=True, horizontal_alignment="right"):
        keeps = st.button("Keep everything")
        removes = st.button(f"Remove {count(len(lost), 'demand')}", type="primary")
    if keeps or removes:
        session.question = None
        if removes:
            session.edit(outcome)
        st.rerun()
