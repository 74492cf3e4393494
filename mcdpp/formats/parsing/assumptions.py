"""What a reader assumes, and how the user overrules it.

Wherever a file leaves something open, the reader calls `choose` and writes a `note`. The dashboard and
`mcdpp inspect` show the recorded choices, so a new assumption needs no code there. The same goes for a
`fault` or an `offer` with its mends.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

from mcdpp.formats.parsing.faults import FileError, Mend, blaming, listed, quoted, together
from mcdpp.formats.parsing.headings import meanings
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.values.cells import as_text

WARNING = "Warning: "
"""Starts a note about something that may make routes look more diverse than they are."""
MOST_FAULTS = 200


class TableOptions(TypedDict, total=False):
    """Choices that apply to networks and VPNs alike; docs/formats.md lists their values."""

    source: str | None
    target: str | None
    sheet: str | None
    header: str | None
    encoding: str | None
    traffic: str | None
    hidden_rows: str | None
    columns: Mapping[str, str] | None
    rename: Mapping[str, str] | None
    corrections: Mapping[str, str] | None


class NetworkOptions(TableOptions, total=False):
    cost: str | None
    decimal: str | None
    directions: str | None
    names: str | None
    similar_names: str | None
    coordinates: str | None
    layer: str | None
    snap: str | float | None
    crs: str | int | None
    duplicates: str | None
    without_layers: str | Collection[str] | None
    close_gaps: str | float | Collection[str] | None
    places: str | None
    node_columns: Mapping[str, str] | None
    states: Mapping[str, str] | None


@dataclass(frozen=True)
class Layer:
    """A folder or layer of a map. The name is a path, such as 'Phase 1 / Poles'."""

    name: str
    points: int
    lines: int
    left_out: bool


@dataclass(frozen=True)
class Choice:
    option: str
    question: str
    answers: Mapping[str, str]
    """The values of the option, each with its wording for a screen."""
    chosen: str
    """Empty if the file gives no clue and the user has to say."""


@dataclass(frozen=True)
class Offer:
    """Something that the user may want changed, although the file can be read as it is."""

    sentence: str
    mends: tuple[Mend, ...]


@dataclass
class Assumptions:
    """The user's options going in; notes, choices and columns coming out, also when reading fails."""

    options: Mapping[str, object] = field(default_factory=dict)
    flag_prefix: str = "--"
    notes: list[str] = field(default_factory=list)
    layers: dict[str, Layer] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    offers: list[Offer] = field(default_factory=list)
    sites: Mapping[str, object] | None = None
    """While a VPN or routes are read, the network's nodes by name."""
    placed: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The longitude and latitude of each site of a VPN that is no node."""
    several_files: bool = False
    """Beside a file of links, a table of mere names is one of nodes."""
    corrected: set[str] = field(default_factory=set)
    """The keys of the option `corrections` that have found their cell or row."""
    _faults: list[FileError] | None = None

    @cached_property
    def columns(self) -> Columns:
        noun, offered = ("link", meanings.OF_LINKS) if self.sites is None else ("demand", meanings.OF_DEMANDS)
        return Columns(noun, "columns", offered, self.entries("columns"))

    @cached_property
    def node_columns(self) -> Columns:
        return Columns("node", "node_columns", meanings.OF_NODES, self.entries("node_columns"))

    def given(self, option: str) -> str:
        value = self.options.get(option)
        return "" if value is None else str(value)

    def all_given(self, option: str) -> list[str]:
        """For an option that takes one value or several."""
        value = self.options.get(option)
        items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return [str(item) for item in items if item not in (None, "")]

    def entries(self, option: str) -> dict[str, str]:
        """An option that is a mapping."""
        given = self.options.get(option) or {}
        if not isinstance(given, Mapping):
            raise FileError(f"the option {option} is a mapping, not {quoted(given)}.")
        return {as_text(key): as_text(value) for key, value in given.items()}

    def warn(self, sentence: str, *mends: Mend) -> None:
        self.note(WARNING + sentence)
        if mends:
            self.offer(WARNING + sentence, *mends)

    def offer(self, sentence: str, *mends: Mend) -> None:
        self.offers.append(Offer(sentence, mends))

    def fault(self, error: FileError) -> None:
        """Inside `collecting`, the caller goes on and finds the other faults too."""
        if self._faults is None:
            raise error
        self._faults.append(error)
        if len(self._faults) >= MOST_FAULTS:
            raise FileError(f"reading stopped after {MOST_FAULTS} faults.")

    @property
    def fault_count(self) -> int:
        return len(self._faults or ())

    @contextmanager
    def reading(self, file: str) -> Iterator[None]:
        """Put the name of `file` on the faults that are found meanwhile."""
        try:
            with blaming(file):
                yield
        finally:
            for fault in self._faults or ():
                fault.file = fault.file or file

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Raise all faults as one error, at the end of the outermost such block."""
        if self._faults is not None:
            yield
            return
        faults = self._faults = []
        try:
            yield
        except FileError as error:
            faults.append(error)
        finally:
            self._faults = None
        if faults:
            raise together(faults)

    def flag(self, option: str) -> str:
        return self.flag_prefix + option.replace("_", "-")

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def choose(self, option: str, question: str, answers: Iterable[str], default: str) -> str:
        """The user's answer if there is one, else `default`. A mapping gives each answer a wording."""
        worded = dict(answers) if isinstance(answers, Mapping) else {answer: answer for answer in answers}
        given = self.given(option)
        # A column without a header is called "column 3", and a bare "3" means it too.
        spellings = (given.casefold(), f"column {given}")
        matches = [given] if given in worded else [name for name in worded if name.casefold() in spellings]
        chosen = next(iter(matches), "") if given else default
        self.choices[option] = Choice(option, question, worded, chosen)
        if given and not chosen:
            raise FileError(f"{quoted(given)} is no choice for {option}; there are {listed(worded, 20)}.")
        return chosen
