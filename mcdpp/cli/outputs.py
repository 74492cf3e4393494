"""Files that a command writes; their extension picks the format."""

from collections.abc import Collection
from pathlib import Path

from mcdpp.model import InputError


def kind_of(path: Path, kinds: Collection[str]) -> str:
    """Called before the work, so that a slip in the name does not waste it."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in kinds:
        raise InputError(f"{path}: the name must end in one of {', '.join(f'.{k}' for k in kinds)}.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no such folder.")
    return kind


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: the file cannot be written: {error.strerror}.") from None
