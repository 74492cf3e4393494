"""Numbers as people write them. The decimal mark is decided for a whole column, never cell by cell."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import cast

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted

_UNIT = r"[€$£¥₹]|eur|usd|gbp|chf|km"
_WITH_UNIT = re.compile(rf"({_UNIT})? ?([-+]?[\d.,][\d.,' ]*?(?:e[-+]?\d+)?) ?({_UNIT})?", re.ASCII)
_SAME_UNIT = {"eur": "€", "usd": "$", "gbp": "£"}
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_STYLES = {
    "point": re.compile(
        r"[-+]?(?:(?:[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3}|\d+)\.?\d*|\.\d+)(?:e[-+]?\d+)?"
    ),
    "comma": re.compile(r"[-+]?(?:(?:[1-9]\d{0,2}(?:[.' ]\d{3})+|\d+),?\d*|,\d+)(?:e[-+]?\d+)?"),
}
_TO_PLAIN = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
_LONGEST = 50


def looks_numeric(value: object) -> bool:
    if isinstance(value, str):
        digits = _split_unit(value)[0]
        return any(style.fullmatch(digits) for style in _STYLES.values())
    return isinstance(value, int | float) and not isinstance(value, bool)


def mostly_numeric(values: Sequence[object]) -> bool:
    return sum(map(looks_numeric, values)) > len(values) / 2


def coordinate(value: object) -> float | None:
    """A finite number with either decimal mark, or None."""
    if type(value) is float:
        return value if math.isfinite(value) else None
    if isinstance(value, str):
        try:
            number = float(value)
        except ValueError:
            number = _as_float(value.replace(",", ".").replace("−", "-").strip(" °"))
    else:
        number = _as_float(value)
    return number if math.isfinite(number) else None


def read_column(
    name: str, values: Sequence[object], separator: str, assumptions: Assumptions
) -> list[float | None]:
    """The numbers in a column: None for an empty cell, and NaN for one that holds something else."""
    texts = {value for value in values if isinstance(value, str) and value.strip()}
    if not texts or (
        separator == "," and not assumptions.given("decimal") and all(map(_PLAIN.fullmatch, texts))
    ):
        parsed = {text: float(text) for text in texts}
    else:
        beside_numbers = any(isinstance(value, int | float) for value in values)
        parsed = _parse_texts(name, texts, separator, beside_numbers, assumptions)
    if not texts and all(type(value) is float for value in values):
        return cast(list[float | None], list(values))
    return [
        parsed.get(value) if isinstance(value, str) else None if value is None else _as_float(value)
        for value in values
    ]


def _parse_texts(
    name: str, texts: set[str], separator: str, beside_numbers: bool, assumptions: Assumptions
) -> dict[str, float]:
    split = {text: _split_unit(text) for text in texts}
    units = sorted({unit for _, unit in split.values() if unit})
    if len(units) > 1:
        raise FileError(f"{quoted(name)} mixes the units {' and '.join(units)}; convert them to one.")
    numbers = sorted({digits for digits, _ in split.values()})
    unclear = [number for number in numbers if _EITHER_WAY.fullmatch(number)]
    points, commas = (sum(map(bool, map(style.fullmatch, numbers))) for style in _STYLES.values())
    style = "comma" if commas > points else "point"
    in_doubt = bool(unclear) and points == commas and (separator != "," or any("," in n for n in unclear))
    if in_doubt:
        style = _likelier_style(unclear, separator, beside_numbers or len(unclear) < len(numbers))
    if in_doubt or assumptions.given("decimal"):
        answers = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
        style = assumptions.choose("decimal", "Decimal mark", answers, style)
        for example in unclear[:1]:
            value = float(example.translate(_TO_PLAIN[style]))
            assumptions.note(f"In {quoted(name)}, {example} was read as {value:g}, with a decimal {style}.")
    return {
        text: float(digits.translate(_TO_PLAIN[style])) if _STYLES[style].fullmatch(digits) else math.nan
        for text, (digits, _) in split.items()
    }


def _likelier_style(unclear: list[str], separator: str, beside_whole: bool) -> str:
    """For a column in which every mark has three digits behind it, as in 1.200."""
    as_decimal, as_thousands = ("point", "comma") if "." in unclear[0] else ("comma", "point")
    zeros = [number.endswith("0") for number in unclear]
    # Only a fixed format pads decimals with zeros, and that would pad the whole numbers too.
    if beside_whole and any(zeros):
        return as_thousands
    if separator == ";":  # The separator of countries with a decimal comma.
        return "comma" if as_decimal == "comma" or beside_whole or all(zeros) else "point"
    return "point"


def _split_unit(text: str) -> tuple[str, str]:
    if len(text) > _LONGEST:
        return "", ""
    text = unicodedata.normalize("NFKC", text).strip().lower().replace("−", "-").replace("’", "'")
    match = _WITH_UNIT.fullmatch(text)
    if not match:
        return "", ""
    unit = match[1] or match[3] or ""
    return match[2], _SAME_UNIT.get(unit, unit)


def _as_float(value: object) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan
