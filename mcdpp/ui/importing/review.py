"""The import screen: reads an upload, shows what came of it, and reads it again after every change."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st
from streamlit.typing import UploadedFile

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.raw.source import SourceFile
from mcdpp.model import InputError
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.importing.choices import MAP_OPTIONS, show_choice, show_map_choices
from mcdpp.ui.importing.column_grid import show_columns
from mcdpp.ui.importing.findings import show_faults, show_notes, show_offers
from mcdpp.wording import counted

T = TypeVar("T")
R = TypeVar("R")


def source_files(uploads: Sequence[UploadedFile]) -> list[SourceFile]:
    return [SourceFile(upload.name, upload.getvalue()) for upload in uploads]


def attempt_at(key: str, uploads: Sequence[UploadedFile], part: str = "") -> Attempt | None:
    """The attempt at the files of the uploader `key`, or at one `part` of them. None without files."""
    attempts: dict[tuple[str, str], Attempt] = st.session_state.setdefault("import_attempts", {})
    inputs = [upload.file_id for upload in uploads]
    # A page clears an uploader by changing its key, which would leave the old reading in memory.
    for owner, other in list(attempts):
        if owner not in st.session_state or (owner == key and attempts[owner, other].inputs != inputs):
            del attempts[owner, other]
    return attempts.setdefault((key, part), Attempt(f"{key}:{part}", inputs)) if uploads else None


def read_and_review(
    attempt: Attempt,
    read: Callable[[Assumptions], T],
    present: Callable[[T], R],
    depends_on: object = None,
) -> R | None:
    """`read` runs only when the options or `depends_on` change; `present` draws its value on every run."""
    if attempt.assumptions is None or (attempt.read_for is not depends_on and attempt.read_for != depends_on):
        assumptions = Assumptions(dict(attempt.options))
        try:
            attempt.value, attempt.error = read(assumptions), None
        except InputError as error:
            attempt.value, attempt.error = None, error
        attempt.assumptions = assumptions
    attempt.read_for, assumptions = depends_on, attempt.assumptions

    # Containers of their own keep the controls below in place, however much is said above them.
    with st.container(gap="xsmall"):
        if attempt.error is not None:
            show_faults(attempt.error, attempt)
        outcome = None if attempt.value is None else present(attempt.value)
        if attempt.value is None:
            show_map_choices(attempt)
    with st.container(gap="xsmall"):
        show_offers(assumptions, attempt)
    with st.container():
        if assumptions.columns.is_table and assumptions.columns.samples:
            show_columns(assumptions.columns, attempt)
    with st.container():
        show_notes(assumptions)
    _show_choices(attempt, assumptions)
    if attempt.earlier_options:
        label = f"Undo ({counted(len(attempt.earlier_options), 'change')})"
        st.button(
            label, key=f"{attempt.key}:undo", on_click=attempt.undo, icon=":material/undo:", type="tertiary"
        )
    return outcome


def _show_choices(attempt: Attempt, assumptions: Assumptions) -> None:
    choices = [
        c
        for c in assumptions.choices.values()
        if len(c.answers) > 1 and c.option not in ("source", "target", *MAP_OPTIONS)
    ]
    links, nodes = assumptions.columns, assumptions.node_columns
    grids = [links] * bool(links.samples and not links.is_table) + [nodes] * bool(
        nodes.is_table or nodes.unused or nodes.given
    )
    if not choices and not grids:
        return
    # Once the user has made a choice here, it stays open, so that it does not shut under their hand.
    is_needed = any(not c.chosen or c.option in attempt.options for c in choices) or any(
        g.given for g in grids
    )
    with st.expander("Change how the file is read", expanded=is_needed or attempt.error is not None):
        with st.container(horizontal=True):
            for choice in choices:
                show_choice(choice, attempt)
        for columns in grids:
            st.caption(f"The {columns.noun}s")
            show_columns(columns, attempt)
