"""Files that a command writes; their extension picks the format."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated

import typer

from mcdpp.formats.writers.files import Rows, to_csv, to_xlsx
from mcdpp.model import InputError

RoutesOutput = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also write the routes: .csv, .json, .xlsx, .geojson, .kml or .kmz."),
]
TableOutput = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also write the table: .csv or .xlsx.")
]
TABLE_KINDS = ("csv", "xlsx")


def kind_of(path: Path, kinds: Collection[str]) -> str:
    """Called before the work, so that a slip in the name does not waste it."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in kinds:
        raise InputError(f"{path}: the name must end in one of {', '.join(f'.{k}' for k in kinds)}.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no such folder.")
    return kind


def write_table(path: Path, title: str, rows: Rows) -> None:
    write_file(path, to_csv(rows) if kind_of(path, TABLE_KINDS) == "csv" else to_xlsx({title: rows}))


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: the file cannot be written: {error.strerror}.") from None
