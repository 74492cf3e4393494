"""What each column or field of a file means: by the user's word, else by its heading.

Readers ask here for every column that they use, so those that nobody asked for can be named afterwards.
"""

from collections.abc import Callable, Iterable, Mapping

from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.meanings import IGNORE

PREVIEW_ROWS = 5


class Columns:
    """The columns of the links, of the nodes or of the demands."""

    def __init__(self, noun: str, option: str, offered: Mapping[str, str], given: Mapping[str, str]) -> None:
        self.noun = noun
        self.option = option
        self.offered = dict(offered)
        """The meanings that a column can have, each with its wording."""
        self.given = {name: self._meaning(text) for name, text in given.items()}
        self.samples: dict[str, list[str]] = {}
        """The first cells of every column."""
        self.meanings: dict[str, str] = {}
        self.is_table = False
        self.names: list[str] = []
        """The columns that are still open to a meaning."""
        self.broken: list[tuple[str, str, str]] = []
        """The place, column and text of each cell that holds a spreadsheet's error."""
        self._folded = {name.casefold(): meaning for name, meaning in self.given.items()}

    def said(self, name: str) -> str:
        """The meaning that the user gave to a column; "" if none. '3' stands for 'column 3'."""
        folded = name.casefold()
        return (
            self.given.get(name)
            or self._folded.get(folded)
            or self._folded.get(folded.removeprefix("column "), "")
        )

    def find(self, meaning: str, guess: Callable[[list[str]], str] | None = None) -> str:
        """The column with this meaning; "" if there is none. `guess` replaces the usual headings."""
        if said := [name for name in self.names if self.given and self.said(name) == meaning]:
            return said[0]
        free = self._free(meaning)
        return guess(free) if guess else vocabulary.find(meaning, free)

    def take(self, meaning: str, guess: Callable[[list[str]], str] | None = None) -> str:
        return self.use(self.find(meaning, guess), meaning)

    def take_all(self, meaning: str, fits: Callable[[str], bool]) -> list[str]:
        free = set(self._free(meaning))
        found = [name for name in self.names if self.said(name) == meaning or (name in free and fits(name))]
        return [self.use(name, meaning) for name in found]

    def take_unit(self, amount: str, meaning: str, is_unit: Callable[[str], bool]) -> str:
        """The column with the units of `amount`: by its heading, or a bare 'Unit' by its cells."""

        def guess(free: list[str]) -> str:
            if (named := vocabulary.find_unit(amount, self.names)) in free:
                return named
            bare = (name for name in free if vocabulary.find_unit("", [name]))
            cells = {name: list(filter(None, self.samples[name])) for name in bare}
            return next((name for name, units in cells.items() if units and all(map(is_unit, units))), "")

        return self.take(f"{meaning}_unit", guess)

    def use(self, name: str, meaning: str) -> str:
        if name:
            self.meanings.setdefault(name, meaning)
        return name

    @property
    def unused(self) -> list[str]:
        return [name for name in self.samples if name not in self.meanings]

    def show(self, names: Iterable[str], sample: Callable[[str], list[str]]) -> None:
        """Make `names` the columns to choose among."""
        self.names = list(names)
        self.samples |= {name: sample(name) for name in self.names if name not in self.samples}

    def _free(self, meaning: str) -> list[str]:
        return [n for n in self.names if self.meanings.get(n, meaning) == meaning and not self.said(n)]

    def _meaning(self, text: str) -> str:
        plain = "_".join(vocabulary.words(text))
        if plain in self.offered or plain == IGNORE:
            return plain
        if plain in ("", "none", "unused", "skip"):
            return IGNORE
        for meaning in self.offered:
            if vocabulary.has_role(meaning) and vocabulary.find(meaning, [text]):
                return meaning
        known = listed([IGNORE, *self.offered], 50)
        raise FileError(f"{quoted(text)} is no meaning for a column of {self.noun}s; there are {known}.")
