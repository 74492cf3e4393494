"""Reads uploaded files, shows what was assumed, and lets the user overrule it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from mcdpp.formats.parsing.assumptions import Assumptions, Choice
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.source import SourceFile
from mcdpp.model import InputError
from mcdpp.ui.widgets.escaping import plain

T = TypeVar("T")
R = TypeVar("R")

# Another answer to one of these gives other columns, so the choices among columns start afresh.
_RESHAPING = ("encoding", "sheet", "header", "layer")
_AMONG_COLUMNS = ("source", "target", "cost")
_CHOICE_WIDTH = 165


@dataclass
class _Attempt(Generic[T]):
    """The latest reading of one uploader's files. It is kept, since pages rerun on every click."""

    inputs: object
    options: dict[str, str] = field(default_factory=dict)
    assumptions: Assumptions | None = None
    """None until the files have been read with the current options."""
    value: T | None = None
    error: InputError | None = None


def read_and_review(
    key: str,
    uploads: Sequence[UploadedFile],
    read: Callable[[list[SourceFile], Assumptions], T],
    present: Callable[[T], R],
    depends_on: object = None,
) -> R | None:
    """`read` runs only when files, options or `depends_on` change; `present` draws its value on every run."""
    attempts: dict[str, _Attempt[T]] = st.session_state.setdefault("import_attempts", {})
    # A page clears an uploader by changing its key, which would leave the old reading in memory.
    for stale in [other for other in attempts if other not in st.session_state]:
        del attempts[stale]
    if not uploads:
        attempts.pop(key, None)
        return None
    inputs = ([upload.file_id for upload in uploads], depends_on)
    if key not in attempts or attempts[key].inputs != inputs:
        attempts[key] = _Attempt(inputs)
    attempt = attempts[key]
    if attempt.assumptions is None:
        assumptions = Assumptions(dict(attempt.options))
        try:
            files = [SourceFile(upload.name, upload.getvalue()) for upload in uploads]
            attempt.value, attempt.error = read(files, assumptions), None
        except InputError as error:
            attempt.value, attempt.error = None, error
        attempt.assumptions = assumptions

    # A container of its own keeps the choices below in one place, however much is said above them.
    with st.container():
        if attempt.error is not None:
            show_error(attempt.error)
        outcome = None if attempt.value is None else present(attempt.value)
        if attempt.error is None and attempt.assumptions.notes:
            st.caption("\n".join(f"- {plain(note)}" for note in attempt.assumptions.notes))
    _show_choices(key, attempt, attempt.assumptions)
    return outcome


def show_error(error: InputError) -> None:
    st.error(plain(error.finding if isinstance(error, FileError) else str(error)), icon=":material/error:")


def _show_choices(key: str, attempt: _Attempt[T], assumptions: Assumptions) -> None:
    choices = [choice for choice in assumptions.choices.values() if len(choice.answers) > 1]
    if not choices:
        return
    # Once the user has changed something, it stays open, so that it does not shut under their hand.
    with st.expander("Change how the file is read", expanded=bool(attempt.error or attempt.options)):
        if assumptions.columns.is_table:
            st.dataframe(assumptions.columns.samples, hide_index=True)
        with st.container(horizontal=True):
            for choice in choices:
                _show_choice(f"{key}:choice:{choice.option}", choice, attempt)


def _show_choice(widget_key: str, choice: Choice, attempt: _Attempt[T]) -> None:
    def overrule() -> None:
        if choice.option in _RESHAPING:
            attempt.options = {k: v for k, v in attempt.options.items() if k not in _AMONG_COLUMNS}
        attempt.options[choice.option] = st.session_state[widget_key] or ""
        attempt.assumptions = None

    st.session_state[widget_key] = choice.chosen or None
    st.selectbox(
        choice.question,
        list(choice.answers),
        format_func=choice.answers.__getitem__,
        key=widget_key,
        on_change=overrule,
        placeholder="Choose",
        width=_CHOICE_WIDTH,
    )
