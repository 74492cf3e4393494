"""What a reader assumes, and how the user overrules it.

Wherever a file leaves something open, the reader calls `choose` and writes a `note`. The dashboard and
`mcdpp inspect` show the recorded choices, so a new assumption needs no code there.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypedDict

from mcdpp.formats.parsing.faults import FileError, listed, quoted


class TableOptions(TypedDict, total=False):
    """Choices that apply to networks and VPNs alike; docs/formats.md lists their values."""

    source: str | None
    target: str | None
    sheet: str | None
    header: str | None
    encoding: str | None
    traffic: str | None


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


@dataclass
class Assumptions:
    """The user's options going in; notes, choices and a preview coming out, also when reading fails."""

    options: Mapping[str, object] = field(default_factory=dict)
    flag_prefix: str = "--"
    notes: list[str] = field(default_factory=list)
    layers: dict[str, Layer] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    preview: dict[str, list[str]] = field(default_factory=dict)
    """The first rows of the table that was read, by column."""

    def given(self, option: str) -> str:
        value = self.options.get(option)
        return "" if value is None else str(value)

    def all_given(self, option: str) -> list[str]:
        """For an option that takes one value or several."""
        value = self.options.get(option)
        items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return [str(item) for item in items if item not in (None, "")]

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
