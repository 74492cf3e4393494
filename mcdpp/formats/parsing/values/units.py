"""Lengths, bandwidths and latencies with their units: in the cell, in a column or in the heading."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, is_placeholder
from mcdpp.formats.parsing.values.numbers import read_column
from mcdpp.model import InputError
from mcdpp.model.network import MAX_BANDWIDTH


@dataclass(frozen=True)
class Measure:
    noun: str
    unit: str
    """What the model counts in, and what a bare number means."""
    example: str
    factors: Mapping[str, float]
    """By the unit in lower case, without spaces and punctuation."""
    named: Mapping[str, float] = field(default_factory=dict)
    """Amounts that go by a name."""

    def is_unit(self, text: str) -> bool:
        return _plain(text) in self.factors


@dataclass(frozen=True)
class WithUnit:
    """A cell that has been moved from under the heading that gave its unit."""

    cell: object
    unit: str

    def __str__(self) -> str:
        return f"{as_text(self.cell)} {self.unit}"


def _spelt(factors: Mapping[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in factors.items() for word in words.split()}


_PREFIXES = _spelt({"k kilo": 1e-3, "m meg mega": 1, "g gig giga": 1e3, "t tera": 1e6})
_PER_SECOND = ("", "b", "bs", "bps", "bit", "bits", "bitss", "bitps", "bitsec", "e", "be", "eth", "ethernet")

LENGTH = Measure(
    "length",
    "km",
    "12.5 km or 800 m",
    _spelt(
        {
            "km kms kilometer kilometers kilometre kilometres": 1,
            "m mtr mtrs meter meters metre metres": 1e-3,
            "cm centimeter centimeters centimetre centimetres": 1e-5,
            "mi mile miles mileage": 1.609344,
            "nm nmi nauticalmile nauticalmiles": 1.852,
            "ft foot feet footage": 0.0003048,
            "kft kilofeet": 0.3048,
            "yd yds yard yards": 0.0009144,
            "in inch inches": 0.0000254,
        }
    ),
)
BANDWIDTH = Measure(
    "bandwidth",
    "Mbit/s",
    "10G or 100 Mbit/s",
    {prefix + rest: factor for prefix, factor in _PREFIXES.items() for rest in _PER_SECOND}
    | _spelt({"bps bit bits bitss": 1e-6}),
    _spelt({"fe fastethernet": 100, "ge gbe gige gigabitethernet": 1000, "e1": 2.048, "e3": 34.368})
    | _spelt({"t1 ds1": 1.544, "t3 ds3": 44.736})
    | {f"stm{level}": round(155.52 * level, 2) for level in (1, 4, 16, 64, 256)}
    | {f"oc{level}": round(51.84 * level, 2) for level in (1, 3, 12, 48, 192, 768)},
)
LATENCY = Measure(
    "latency",
    "ms",
    "5 ms or 250 µs",
    _spelt(
        {
            "ms msec millisecond milliseconds": 1,
            "μs us usec μsec microsecond microseconds": 1e-3,
            "ns nanosecond nanoseconds": 1e-6,
            "s sec second seconds": 1e3,
        }
    ),
)

_WITH_UNIT = re.compile(r"(?:(\d{1,4}) ?[x×*] ?)?([-+−]?[\d.,][\d.,'’ ]*?(?:[eE][-+]?\d+)?) ?([^\d\s.,]\D*)")
_BYTES = re.compile(r"B(?:/s|ps)")
_NO_LIMIT = ("unlimited", "any", "nolimit", "inf", "infinite", "infinity")
_LONGEST = 60


def parse_bandwidth(text: str) -> float:
    """'10G', '100 Mbit/s', '1 GbE' or a bare number, in Mbit/s."""
    value = read_measures("bandwidth", [text], BANDWIDTH, ",", Assumptions())[0]
    if value is None or not 0 <= value <= MAX_BANDWIDTH:
        raise InputError(f"{quoted(text)} is no bandwidth. Write one from zero up, as {BANDWIDTH.example}.")
    return value


def read_measures(
    name: str,
    cells: Sequence[object],
    measure: Measure,
    separator: str,
    assumptions: Assumptions,
    units: Sequence[object] = (),
    usual_unit: str = "",
) -> list[float | None]:
    """A column in the model's unit: None for no value, and NaN for what cannot be read.

    A cell's own unit comes first, then that of its row in `units`, that in `name`, and `usual_unit`.
    """
    usual = (
        measure.factors[unit_in(name, measure) or usual_unit] if unit_in(name, measure) or usual_unit else 1
    )
    if WithUnit in set(map(type, cells)):
        stated_units = zip(cells, units or [""] * len(cells), strict=True)
        units = [cell.unit if isinstance(cell, WithUnit) else unit for cell, unit in stated_units]
        cells = [cell.cell if isinstance(cell, WithUnit) else cell for cell in cells]
    texts = {cell for cell in cells if isinstance(cell, str) and not cell[-1:].isdigit()}
    if measure.named:
        texts |= {cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()}
    if any(cell != cell for cell in cells):  # pandas marks a gap by NaN.
        cells = [None if cell != cell else cell for cell in cells]
    split = {text: _split(text, measure) for text in texts}
    if not split and not units and usual == 1:
        return read_column(name, cells, separator, assumptions)
    parts = [split.get(cell, (cell, None)) if isinstance(cell, str) else (cell, None) for cell in cells]
    numbers = read_column(name, [number for number, _ in parts], separator, assumptions)
    stated = [as_text(unit) for unit in units] or [""] * len(cells)
    by_unit = {
        unit: _factor(unit, measure) if unit and not is_placeholder(unit) else usual for unit in {*stated}
    }
    factors = [by_unit[unit] if own is None else own for (_, own), unit in zip(parts, stated, strict=True)]
    if any(factor != 1 and number for factor, number in zip(factors, numbers, strict=True)):
        assumptions.note(f"The values in {quoted(name)} were converted to {measure.unit}.")
    # Rounded, so that 700 m is 0.7 km and fits a limit of 0.7.
    return [
        number if number is None or factor == 1 else float(f"{number * factor:.14g}")
        for number, factor in zip(numbers, factors, strict=True)
    ]


def unit_in(heading: str, measure: Measure) -> str:
    """The unit that a heading names, as in 'Capacity (Gbit/s)' or 'length_m'; "" if it names none."""
    words = vocabulary.words(heading)
    for size in (3, 2, 1):
        for at in range(len(words) - size, -1, -1):
            unit = "".join(words[at : at + size])
            # 'Length in km', and 'Latencies' written as 'Latency(s)', name no inches and no seconds.
            if unit in measure.factors and (unit not in ("in", "s") or at == len(words) - 1 > 0):
                return unit
    return ""


def _split(text: str, measure: Measure) -> tuple[object, float | None]:
    """A cell's number, and the factor of its own unit."""
    if len(text) > _LONGEST:
        return text, None
    if is_placeholder(text) or _plain(text) in _NO_LIMIT:
        return None, None
    if _plain(text) in measure.named:
        return 1, measure.named[_plain(text)]
    match = _WITH_UNIT.fullmatch(as_text(text).lstrip("≤<= "))
    if not match:
        return text, None
    return match[2], int(match[1] or 1) * _factor(match[3], measure)


def _factor(unit: str, measure: Measure) -> float:
    # 'MB/s' is bytes to some and bits to others.
    return math.nan if _BYTES.search(unit) else measure.factors.get(_plain(unit), math.nan)


def _plain(text: str) -> str:
    return re.sub(r"[\s/._-]", "", unicodedata.normalize("NFKC", text).casefold())
