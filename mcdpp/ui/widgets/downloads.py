"""Buttons that hand out a file, which is made only once it is asked for."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from mcdpp.formats.writers.files import XLSX_MIME, Export, Rows, to_csv, to_xlsx
from mcdpp.ui.widgets.escaping import file_name


def download(label: str, content: Callable[[], bytes | str], title: str, extension: str, mime: str) -> None:
    st.download_button(
        label,
        content,
        file_name(title, extension),
        mime,
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )


def download_each(what: str, exports: Mapping[str, Export[Any]], title: str, *subject: object) -> None:
    for export in exports.values():
        content = partial(export.write, *subject)
        download(f"{what} as {export.label}", content, title, export.extension, export.mime)


def table_menu(sheet: str, rows: Rows, title: str) -> None:
    with st.popover("Export", icon=":material/download:", type="tertiary"), st.container(gap="xxsmall"):
        download("Table as CSV", partial(to_csv, rows), title, "csv", "text/csv")
        download("Table as Excel", partial(to_xlsx, {sheet: rows}), title, "xlsx", XLSX_MIME)
