"""Tables to read, which fill the window beside the canvas and may share a selection with it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

NUMBER = partial(st.column_config.NumberColumn, format="localized")
SWATCH = st.column_config.ImageColumn("", width=36)

_WIDEST, _FITTING = 165, 30


def fitted_width(cells: Iterable[object]) -> int | None:
    """A column fits its content, unless a long name would push the other columns out of sight."""
    return _WIDEST if any(isinstance(cell, str) and len(cell) > _FITTING for cell in cells) else None


def _fitted(cells: Iterable[object] | None) -> Any:
    width = None if cells is None else fitted_width(cells)
    return width and st.column_config.Column(width=width)


def show_listing(
    name: str,
    rows: Sequence[Sequence[object]],
    columns: Mapping[str, Any],
    chosen: int | None = None,
    choose: Callable[[int | None], None] | None = None,
) -> None:
    """`columns` has each heading with its configuration or None. A column without any value is left out."""
    frame = pd.DataFrame(rows, columns=list(columns))
    frame = frame.dropna(axis="columns", how="all") if len(frame) else frame
    config = {heading: column or _fitted(frame.get(heading)) for heading, column in columns.items()}
    key = f"{name}_table"
    selecting: dict[str, Any] = {}
    if choose:

        def select() -> None:
            state = st.session_state[key]["selection"]
            clicked = [row for row, _ in state["cells"]] or state["rows"]
            choose(clicked[0] if clicked else None)

        st.session_state[key] = {"selection": {"rows": [] if chosen is None else [chosen], "cells": []}}
        selecting = {"on_select": select, "selection_mode": ["single-row", "single-cell"]}
    with st.container(key=f"table_{name}"):
        st.dataframe(
            frame,
            column_config={heading: column for heading, column in config.items() if column},
            key=key,
            hide_index=True,
            height="stretch",
            placeholder="–",
            alt=f"{name.replace('_', ' ').capitalize()} table",
            **selecting,
        )
