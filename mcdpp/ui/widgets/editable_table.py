"""Editable tables that stay in step with the project.

Streamlit reports a table's edits against the data that it was first given, and forgets them when that data
changes. So a table keeps its first rows until something else changes what it shows.

Numbers stand in text columns, and the edits read them: a number column would save 12,5 as 125.
"""

import csv
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

import pandas as pd
import streamlit as st

from mcdpp.formats.parsing.values.cells import is_yes
from mcdpp.model import InputError
from mcdpp.ui.shell.session import Question, Session
from mcdpp.ui.widgets.escaping import plain
from mcdpp.ui.widgets.listing import fitted_width
from mcdpp.workspace.edits.losses import LossError
from mcdpp.workspace.edits.row_edits import Row
from mcdpp.workspace.project import Project
from mcdpp.workspace.storage.store import ConflictError, StoreError

Cells = dict[str, Any]
RowEdit = Callable[[Project, Sequence[Row]], Project]
Readers = Mapping[str, Callable[[Any], object]]
"""For the columns that do not show a field as it is, how to get the cell from the item."""

_DTYPES = {"text": "string", "checkbox": "boolean"}
_NUMBER = "No."
_WIDEST = 130


class Table:
    """One mounted `st.data_editor`. All its edits so far are applied to the project that it began with."""

    def __init__(
        self,
        project: Project,
        items: Sequence[Any],
        edit: RowEdit,
        columns: Mapping[str, Any],
        readers: Readers | None = None,
        *,
        numbered: bool = False,
    ) -> None:
        self.key = f"editor_{secrets.token_hex(4)}"
        self.columns, self.error = columns, ""
        self._start, self._originals, self._edit = project, items, edit
        self._last: Project | None = project
        read = {name: (readers or {}).get(name, attrgetter(name)) for name in columns}
        self._first = [{name: read[name](item) for name in columns} for item in items]
        self._seen = dict(enumerate(self._first))
        types = {name: _DTYPES[column["type_config"]["type"]] for name, column in columns.items()}
        self.frame = pd.DataFrame(self._first, columns=list(columns)).astype(types)
        self._numbered = numbered
        if numbered:
            self.frame.insert(0, _NUMBER, pd.array(range(1, len(items) + 1), dtype="Int64"))

    def fitted(self, name: str) -> Any:
        column = self.columns[name]
        width = column.get("width") or fitted_width(row[name] for row in self._first)
        return column | {"width": width and min(width, _WIDEST)}

    def is_in_step(self, project: Project) -> bool:
        """Whether this table has made the last change to the network and the VPNs."""
        return self._last is not None and self._last.looks_like(project)

    def follow(self, project: Project, items: Sequence[Any]) -> None:
        """An untouched table whose own rows are as they were stays mounted through any other edit."""
        is_untouched = self._last is not None and self._seen == dict(enumerate(self._first))
        if is_untouched and items == self._originals and project.vpn_id == self._start.vpn_id:
            self._start = self._last = project

    def receive(self, session: Session, state: Mapping[str, Any]) -> None:
        cells = self._cells(state)
        if cells == self._seen:
            return
        self._seen, self.error = cells, ""
        originals = dict(enumerate(self._originals))
        has_block = any(map(_pasted_block, cells.values()))

        def edit(project: Project) -> Project:
            if not self.is_in_step(project):
                raise ConflictError
            rows = [
                row
                for number, shown in cells.items()
                for row in self._rows(self._values(number, shown), originals.get(number))
            ]
            return self._edit(replace(project, network=self._start.network, vpns=self._start.vpns), rows)

        try:
            session.editor.apply(edit)
        except InputError as error:
            self.error = f"Not saved yet. {error}"
        except LossError as loss:
            session.question, self._last = Question(loss, session.editor.revision), None
        except StoreError as error:
            session.tell(str(error), is_error=True)
            self._last = None
        else:
            is_misnumbered = self._numbered and bool(state["deleted_rows"])
            self._last = None if has_block or is_misnumbered else session.project

    def _rows(self, cells: Cells, original: Any) -> Iterator[Row]:
        """A new row opens its first cell for typing, so a paste lands in that one cell and is split here."""
        block = _pasted_block(cells)
        if block is None:
            yield Row(cells, original)
            return
        first_column, text = block
        names = list(self.columns)[first_column:]
        for line in csv.reader(text.splitlines(), delimiter="\t"):
            typed = self._cleaned(dict(zip(names, line, strict=False)))
            yield Row(cells | {name: self._parsed(name, value) for name, value in typed.items()}, original)
            cells, original = dict.fromkeys(self.columns), None

    def _parsed(self, name: str, text: str | None) -> str | bool | None:
        return is_yes(text) if text and self.frame.dtypes[name].kind == "b" else text

    def _values(self, number: int, cells: Cells) -> Cells:
        """A cell that was not touched gives the item's own value, which is not read back from its text."""
        if number >= len(self._first):
            return cells
        first, item = self._first[number], self._originals[number]
        return {
            name: getattr(item, name, cell) if cell == first[name] else cell for name, cell in cells.items()
        }

    def _cells(self, state: Mapping[str, Any]) -> dict[int, Cells]:
        """The rows as the user sees them, by a number that stays with each row."""
        rows = dict(enumerate(self._first))
        for number, changes in state["edited_rows"].items():
            rows[int(number)] = rows[int(number)] | self._cleaned(changes)
        for number, cells in enumerate(state["added_rows"], start=len(self._first)):
            rows[number] = dict.fromkeys(self.columns) | self._cleaned(cells)
        for number in state["deleted_rows"]:
            del rows[number]
        return rows

    def _cleaned(self, cells: Cells) -> Cells:
        known = {name: value for name, value in cells.items() if name in self.columns}
        return {
            name: (value.strip() or None) if isinstance(value, str) else value
            for name, value in known.items()
        }


def _pasted_block(cells: Cells) -> tuple[int, str] | None:
    """The position and text of a cell that holds several cells of a spreadsheet."""
    texts = ((index, value) for index, value in enumerate(cells.values()) if isinstance(value, str))
    return next(((index, text) for index, text in texts if "\t" in text or "\n" in text), None)


def editable_table(
    session: Session,
    name: str,
    items: Sequence[Any],
    edit: RowEdit,
    columns: Mapping[str, Any],
    readers: Readers | None = None,
    *,
    numbered: bool = False,
) -> None:
    """`columns` maps the items' field names to Streamlit's column configurations."""
    # An overtaken run may still be here while the next one is halfway through applying an edit.
    with session.lock:
        table: Table | None = session.memory.get(name)
        is_mounted = table is not None and table.key in st.session_state
        if table:
            table.follow(session.project, items)
        if not (table and is_mounted and table.is_in_step(session.project) and table.columns == columns):
            if table:
                session.inputs.pop(table.key, None)
            table = session.memory[name] = Table(
                session.project, items, edit, columns, readers, numbered=numbered
            )
            # Tables come before canvases: a click on the canvas also ends the typing in a cell.
            session.inputs = {table.key: partial(table.receive, session)} | session.inputs
    with st.container(key=f"table_{name}"):
        st.data_editor(
            table.frame,
            key=table.key,
            column_config={
                _NUMBER: st.column_config.NumberColumn(disabled=True, width=44, pinned=True),
                **{name: table.fitted(name) for name in columns},
            },
            num_rows="dynamic",
            hide_index=True,
            height="stretch",
            placeholder="",
            alt=name.capitalize(),
        )
    if table.error:
        st.error(plain(table.error), icon=":material/error:")
