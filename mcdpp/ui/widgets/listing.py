"""Tables to read, which fill the window beside the canvas and may share a selection with it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

NUMBER = partial(st.column_config.NumberColumn, format="localized")
SWATCH = st.column_config.ImageColumn("", width=36)


def show_listing(
    name: str,
    rows: Sequence[Sequence[object]],
    columns: Mapping[str, Any],
    chosen: int | None = None,
    choose: Callable[[int | None], None] | None = None,
    size: str = "",
) -> None:
    """`columns` has each heading with its configuration or None. page.css sets the height of table_<size>."""
    key = f"{name}_table"
    selecting: dict[str, Any] = {}
    if choose:

        def select() -> None:
            state = st.session_state[key]["selection"]
            clicked = [row for row, _ in state["cells"]] or state["rows"]
            choose(clicked[0] if clicked else None)

        st.session_state[key] = {"selection": {"rows": [] if chosen is None else [chosen], "cells": []}}
        selecting = {"on_select": select, "selection_mode": ["single-row", "single-cell"]}
    with st.container(key=f"table_{size or name}"):
        st.dataframe(
            pd.DataFrame(rows, columns=list(columns)),
            column_config={heading: column for heading, column in columns.items() if column},
            key=key,
            hide_index=True,
            height="stretch",
            placeholder="–",
            alt=f"{name.replace('_', ' ').capitalize()} table",
            **selecting,
        )
