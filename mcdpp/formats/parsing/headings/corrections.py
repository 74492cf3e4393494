"""Applies the values that the user typed for faulty cells, and leaves out the rows that they chose."""

from collections.abc import Iterable, Mapping

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, cell_key, quoted


class Corrections:
    """The option `corrections`: 'row 3: cost' gives a cell a value, and a bare 'row 3' drops the row."""

    def __init__(self, assumptions: Assumptions) -> None:
        self._given = assumptions.entries("corrections")
        self._assumptions = assumptions

    def __bool__(self) -> bool:
        return bool(self._given)

    def drops(self, place: str) -> bool:
        if place in self._given:
            self._applied(place, f"Left out {place}, as asked.")
        return place in self._given

    def of(self, place: str, fields: Iterable[str]) -> Mapping[str, str]:
        found = {name: self._given[key] for name in fields if (key := cell_key(place, name)) in self._given}
        for name, value in found.items():
            self._applied(
                cell_key(place, name), f"In {place}, {quoted(name)} was corrected to {quoted(value)}."
            )
        return found

    def require_all_applied(self) -> None:
        for key in self._given:
            if key not in self._assumptions.corrected:
                problem = f"there is nothing to correct at {quoted(key)}. Name a cell as in 'row 3: cost'."
                self._assumptions.fault(FileError(problem))

    def _applied(self, key: str, note: str) -> None:
        self._assumptions.corrected.add(key)
        self._assumptions.note(note)
