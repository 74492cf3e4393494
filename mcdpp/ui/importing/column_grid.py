"""The first rows of a file, with a choice of meaning above every column."""

import streamlit as st

from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.ui.importing.attempt import Attempt
from mcdpp.ui.widgets.escaping import plain

_WIDTH = 148
_LONGEST_TEXT = 17
_COLUMNS_AT_ONCE = 40
# In other formats than tables, these belong to the file's structure.
_OF_TABLES = ("source", "target", "id", "geometry", "unlinked", "name", "key")


def show_columns(columns: Columns, attempt: Attempt) -> None:
    names, key = list(columns.samples), f"{attempt.key}:{columns.option}"
    if len(names) > _COLUMNS_AT_ONCE:
        first = st.selectbox(
            "Columns",
            range(0, len(names), _COLUMNS_AT_ONCE),
            format_func=lambda at: f"{at + 1} to {min(at + _COLUMNS_AT_ONCE, len(columns.samples))}",
            key=f"{key}:first:{len(names)}",
            width=_WIDTH,
        )
        names = names[first : first + _COLUMNS_AT_ONCE]
    with st.container(horizontal=True, wrap=False, gap="xsmall", border=True):
        for name in names:
            with st.container(width=_WIDTH, gap="xxsmall"):
                _show_meaning(columns, name, f"{key}:{name}", attempt)
                st.markdown(f"**{plain(_cut(name))}**", help=plain(name) if _cut(name) != name else None)
                st.text("\n".join(_cut(cell) or "·" for cell in columns.samples[name]))


def _show_meaning(columns: Columns, name: str, key: str, attempt: Attempt) -> None:
    def overrule() -> None:
        attempt.set_meaning(columns.option, name, st.session_state[key])

    meaning = st.session_state[key] = columns.meanings.get(name) or columns.said(name) or IGNORE
    offered = {
        other: wording
        for other, wording in ({IGNORE: "Not used"} | columns.offered).items()
        if columns.is_table
        or other == meaning
        or other.partition("_")[0] not in _OF_TABLES
        or (other, columns.noun) == ("name", "demand")
    }
    st.selectbox(
        plain(f"Meaning of {name}"),
        list(offered),
        format_func=offered.__getitem__,
        key=key,
        on_change=overrule,
        label_visibility="collapsed",
    )


def _cut(text: str) -> str:
    """A cell keeps to one line, so that the rows stay side by side."""
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"
