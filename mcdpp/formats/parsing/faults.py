"""Errors that name the file, the place in it and the value, and what would mend them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from mcdpp.model import InputError


@dataclass(frozen=True)
class Mend:
    """One change of the reading options, which the import screen offers as a button."""

    label: str
    option: str
    value: str | None
    """None if the user has to type it."""
    key: str = ""
    """For an option that is a mapping, the entry to set."""


def cell_key(place: str, field: str) -> str:
    """How the option `corrections` names a cell. The place alone names its whole row."""
    return f"{place}: {field}"


class FileError(InputError):
    """A fault in a file. `problem` starts in lower case, since the file's name and the place precede it."""

    def __init__(
        self, problem: str, place: str = "", remedy: str = "", mends: Sequence[Mend] = (), field: str = ""
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.place = place
        self.remedy = remedy
        """The flag that helps, kept apart because the dashboard offers a control instead."""
        self.mends = tuple(mends)
        self.field = field
        self.file = ""
        self.others: list[FileError] = []
        """The further faults that were found in the same reading."""

    @property
    def faults(self) -> list["FileError"]:
        return [self, *self.others]

    @property
    def finding(self) -> str:
        where = ", ".join(filter(None, (self.file, self.place)))
        return f"{where}: {self.problem}" if where else self.problem

    @property
    def message(self) -> str:
        return f"{self.finding} {self.remedy}".rstrip()

    def __str__(self) -> str:
        return "\n".join(fault.message for fault in self.faults)


def cell_fault(
    problem: str, place: str, field: str, remedy: str = "", mends: Sequence[Mend] = ()
) -> FileError:
    """A fault that another value in the cell mends."""
    typed = Mend("Correct value", "corrections", None, cell_key(place, field))
    return FileError(problem, place, remedy, (typed, *mends), field)


def leaving_out(place: str) -> Mend:
    return Mend("Leave it out", "corrections", "", place)


def together(faults: Iterable[FileError]) -> FileError:
    """One error with all `faults`, in the order of the file. Of two about one cell, the later tells more."""
    distinct = {(f.file, f.place, f.field or f.problem): f for fault in faults for f in fault.faults}

    def position(fault: FileError) -> tuple[str, list[int]]:
        return re.sub(r"\d+", "", fault.place), [int(n) for n in re.findall(r"\d{1,9}", fault.place)]

    first, *rest = sorted(distinct.values(), key=lambda fault: (not fault.place, position(fault)))
    for fault in rest:
        fault.others = []
    first.others = rest
    return first


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Put the name of `file` in front of every input error that names no file yet."""
    try:
        yield
    except FileError as error:
        for fault in error.faults:
            fault.file = fault.file or file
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
