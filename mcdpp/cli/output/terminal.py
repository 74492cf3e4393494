"""Output. Results go to stdout and all else to stderr; a user's text is never markup or a control code."""

import json
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence

from mcdpp.formats.parsing.cells import as_text
from mcdpp.wording import amount

# When piped, a row stays on one line.
_PIPED_WIDTH = 100_000


def say(line: str = "") -> None:
    print(as_text(line))


def tell(line: str) -> None:
    print(as_text(line), file=sys.stderr, flush=True)


def print_json(document: Mapping[str, object]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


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
    console = Console(width=None if sys.stdout.isatty() else _PIPED_WIDTH)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_columns(columns: Mapping[str, Sequence[str]], numeric: Collection[str] = ()) -> None:
    """A table without the columns that are empty throughout."""
    used = {name: cells for name, cells in columns.items() if any(cells)}
    print_table(list(used), zip(*used.values(), strict=True), numeric)


def number(value: float | None) -> str:
    return "-" if value is None else amount(value)


def numbers(demands: Iterable[int]) -> str:
    return ", ".join(map(str, demands)) or "-"
