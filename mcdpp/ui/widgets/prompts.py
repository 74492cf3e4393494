"""Messages and questions that appear over a page, and so move nothing on it."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Literal, ParamSpec

import pandas as pd
import streamlit as st

from mcdpp.ui.shell.session import Question, Session, current
from mcdpp.ui.widgets.captions import ends_text, shortened
from mcdpp.ui.widgets.escaping import plain
from mcdpp.wording import counted
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.store import ConflictError, StoreError

P = ParamSpec("P")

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


def dialog(
    title: str, width: Literal["small", "medium", "large"] = "small"
) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Like `st.dialog`, for one that stays open while a solve goes on behind it."""

    def decorate(draw: Callable[P, None]) -> Callable[P, None]:
        @st.dialog(title, width=width, on_dismiss="rerun")
        @wraps(draw)
        def show(*arguments: P.args, **keywords: P.kwargs) -> None:
            if session := current():
                session.has_dialog = True
            with store_errors_shown():
                draw(*arguments, **keywords)

        return show

    return decorate


def ask_about_losses(session: Session) -> None:
    if session.question:
        title = f"This also removes {_lost(session.question, lambda _, noun: f'{noun}s')}"
        st.dialog(title, dismissible=False, icon=":material/warning:")(_ask)(session, session.question)


def _lost(question: Question, phrase: Callable[[int, str], str]) -> str:
    nouns = Counter("rule" if loss.rule else "line" for loss in question.loss.lost)
    return " and ".join(phrase(number, noun) for noun, number in sorted(nouns.items()))


def _ask(session: Session, question: Question) -> None:
    def outcome(_: Project) -> Project:
        if session.editor.revision != question.revision:
            raise ConflictError
        return question.loss.outcome

    lost = [
        (shortened(loss.vpn), shortened(loss.demand.name) or ends_text(loss.demand), loss.rule or "a site")
        for loss in question.loss.lost
    ]
    if len(lost) <= _LISTED_IN_TEXT:
        lines = (f"- **{plain(ends)}** in {plain(vpn)} would lose {plain(what)}." for vpn, ends, what in lost)
        st.markdown("\n".join(lines))
    else:
        st.dataframe(pd.DataFrame(lost, columns=["VPN", "Line", "Would lose"]), hide_index=True, height=280)
    with st.container(horizontal=True, horizontal_alignment="right"):
        keeps = st.button("Keep everything")
        removes = st.button(f"Remove {_lost(question, counted)}", type="primary")
    if keeps or removes:
        session.question = None
        if removes:
            session.edit(outcome)
        st.rerun()
