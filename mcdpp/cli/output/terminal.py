"""Output. Results go to stdout and all else to stderr; a user's text is never markup or a control code."""

import errno
import io
import json
import os
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TextIO

from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.model import InputError
from mcdpp.wording import amount

# When piped, a row stays on one line.
_PIPED_WIDTH = 100_000
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)
"""Windows gives the second."""


def say(line: str = "") -> None:
    _write(as_text(line), sys.stdout)


def tell(line: str) -> None:
    _write(as_text(line), sys.stderr)


def print_json(document: Mapping[str, object]) -> None:
    _write(json.dumps(document, indent=2, allow_nan=False), sys.stdout)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Collection[str] = ()) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in header:
        table.add_column(name, justify="right" if name in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(as_text(cell)) for cell in row))
    drawn, is_seen = io.StringIO(), is_terminal(sys.stdout)
    Console(file=drawn, width=None if is_seen else _PIPED_WIDTH, force_terminal=is_seen or None).print(table)
    _write("\n".join(line.rstrip() for line in drawn.getvalue().splitlines()), sys.stdout)


def print_columns(columns: Mapping[str, Sequence[str]], numeric: Collection[str] = ()) -> None:
    """A table without the columns that are empty throughout."""
    used = {name: cells for name, cells in columns.items() if any(cells)}
    print_table(list(used), zip(*used.values(), strict=True), numeric)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _write(text: str, stream: TextIO | None) -> None:
    """A reader that has left, as `head` does, costs the command neither its files nor its exit code."""
    if stream is None:
        return
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno not in _CLOSED_PIPE and stream is sys.stdout:
            raise InputError(f"The output cannot be written: {error.strerror}.") from None


def number(value: float | None) -> str:
    return "-" if value is None else amount(value)


def numbers(demands: Iterable[int]) -> str:
    return ", ".join(map(str, demands)) or "-"
