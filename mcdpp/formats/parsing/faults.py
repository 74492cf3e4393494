"""Errors that name the file, the place in it and the value."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from mcdpp.model import InputError


class FileError(InputError):
    """A fault in a file. `problem` starts in lower case, since the file's name and the place precede it."""

    def __init__(self, problem: str, place: str = "", remedy: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.place = place
        self.remedy = remedy
        """The flag that helps, kept apart because the dashboard offers a control instead."""
        self.file = ""

    @property
    def finding(self) -> str:
        where = ", ".join(filter(None, (self.file, self.place)))
        return f"{where}: {self.problem}" if where else self.problem

    def __str__(self) -> str:
        return f"{self.finding} {self.remedy}".rstrip()


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Put the name of `file` in front of every input error that names no file yet."""
    try:
        yield
    except FileError as error:
        error.file = error.file or file
        raise
    except InputError as error:
        named = FileError(str(error))
        named.file = file
        raise named from None


def quoted(value: object) -> str:
    text = "".join(char if char.isprintable() else " " for char in str(value)[:61])
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def listed(values: Iterable[object], most: int = 5) -> str:
    items = list(values)
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(quoted, items[:most])) + rest
