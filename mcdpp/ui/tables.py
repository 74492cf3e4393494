"""Editable tables that stay in step with the project.

Streamlit reports a table's edits against the data that it was first given, and forgets them when that data
changes. So a table keeps its first rows until something else changes what it shows.
"""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from mcdpp.model import InputError
from mcdpp.ui.session import Question, Session
from mcdpp.ui.text import plain
from mcdpp.workspace.network_edits import LosesDemandsError
from mcdpp.workspace.project import Project
from mcdpp.workspace.row_edits import Row
from mcdpp.workspace.store import ConflictError, StoreError

Cells = dict[str, Any]


@dataclass
class Table:
    """One mounted `st.data_editor`. `mirrored` is what the project held when the two were last in step."""

    items_of: Callable[[Project], Sequence[Any]]
    edit: Callable[[Project, Sequence[Row]], Project]
    columns: Mapping[str, Any]
    mirrored: Sequence[Any] | None
    key: str = field(default_factory=lambda: f"table_{secrets.token_hex(4)}")
    error: str = ""

    def __post_init__(self) -> None:
        self._originals = self.mirrored or ()
        self._first = [{name: getattr(item, name) for name in self.columns} for item in self._originals]
        self._seen = self._applied = dict(enumerate(self._first))
        types = {
            name: float if c["type_config"]["type"] == "number" else "string"
            for name, c in self.columns.items()
        }
        self.frame = pd.DataFrame(self._first, columns=list(self.columns)).astype(types)

    def receive(self, session: Session, state: Mapping[str, Any]) -> None:
        cells = self._cells(state)
        if cells == self._seen:
            return
        self._seen, self.error = cells, ""
        before = session.project
        try:
            if self.items_of(before) != self.mirrored:
                raise ConflictError
            session.editor.apply(lambda project: self.edit(project, self._rows(cells)))
        except InputError as error:
            self.error = f"Not saved yet. {error}"
        except LosesDemandsError as loss:
            session.question, self.mirrored = Question(loss, session.editor.revision), None
        except StoreError as error:
            session.tell(str(error), is_error=True)
            self.mirrored = None
        else:
            self._applied, self.mirrored = cells, self.items_of(session.project)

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

    def _rows(self, cells: dict[int, Cells]) -> list[Row]:
        first = len(self._first)
        # Deleting an added row renumbers the added rows after it, which must not read as renaming them.
        renumbered = max(cells, default=0) < max(self._applied, default=0)
        return [
            Row(row, self._originals[number], self._applied.get(number))
            if number < first
            else Row(row, None, None if renumbered else self._applied.get(number))
            for number, row in cells.items()
        ]


def editable_table(
    session: Session,
    name: str,
    items_of: Callable[[Project], Sequence[Any]],
    edit: Callable[[Project, Sequence[Row]], Project],
    columns: Mapping[str, Any],
) -> None:
    """`columns` maps the items' field names to Streamlit's column configurations."""
    items = items_of(session.project)
    table: Table | None = session.memory.get(name)
    if (
        table is None
        or table.mirrored != items
        or table.columns != columns
        or table.key not in st.session_state
    ):
        if table:
            session.inputs.pop(table.key, None)
        table = session.memory[name] = Table(items_of, edit, columns, items)
        # Tables come before canvases: a click on the canvas also ends the typing in a cell.
        session.inputs = {table.key: lambda state: table.receive(session, state)} | session.inputs
    with st.container(key=f"table_{name}"):
        st.data_editor(
            table.frame,
            key=table.key,
            column_config=columns,
            num_rows="dynamic",
            hide_index=True,
            height="stretch",
            placeholder="",
            alt=name.capitalize(),
        )
    if table.error:
        st.error(plain(table.error), icon=":material/error:")
