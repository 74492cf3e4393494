"""Numbers as people write them. The decimal mark is decided for a whole column, never cell by cell."""

import math
import re
import unicodedata
from collections.abc import Sequence

from mcdpp.formats.assumptions import Assumptions
from mcdpp.formats.faults import FileError, quoted
from mcdpp.formats.text import is_blank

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


def coordinate(value: object) -> float | None:
    """A finite number with either decimal mark, or None."""
    if isinstance(value, str):
        value = value.replace(",", ".").replace("−", "-").strip(" °")
    number = _as_float(value)
    return number if math.isfinite(number) else None


def read_column(
    name: str, values: Sequence[object], separator: str, assumptions: Assumptions
) -> list[float | None]:
    """The numbers in a column: None for an empty cell, and NaN for one that holds something else."""
    texts = {value for value in values if isinstance(value, str) and value.strip()}
    parsed = _parse_texts(name, texts, separator, assumptions)
    return [
        parsed.get(value) if isinstance(value, str) else None if is_blank(value) else _as_float(value)
        for value in values
    ]


def _parse_texts(name: str, texts: set[str], separator: str, assumptions: Assumptions) -> dict[str, float]:
    if separator != ";" and not assumptions.given("decimal") and all(map(_PLAIN.fullmatch, texts)):
        return {text: float(text) for text in texts}
    split = {text: _split_unit(text) for text in texts}
    units = sorted({unit for _, unit in split.values() if unit})
    if len(units) > 1:
        raise FileError(f"{quoted(name)} mixes the units {' and '.join(units)}; convert them to one.")
    style = _decimal_style(name, sorted({digits for digits, _ in split.values()}), separator, assumptions)
    return {
        text: float(digits.translate(_TO_PLAIN[style])) if _STYLES[style].fullmatch(digits) else math.nan
        for text, (digits, _) in split.items()
    }


def _decimal_style(name: str, numbers: list[str], separator: str, assumptions: Assumptions) -> str:
    unclear = [number for number in numbers if _EITHER_WAY.fullmatch(number)]
    points, commas = (sum(map(bool, map(style.fullmatch, numbers))) for style in _STYLES.values())
    if points != commas or not unclear:
        style, certain = "comma" if commas > points else "point", True
    else:
        # Beside whole numbers, 1.200 is most likely 1200. Otherwise the separator tells the locale.
        example, beside_whole = unclear[0], len(unclear) < len(numbers)
        if "." in example:
            style = "comma" if beside_whole and separator == ";" else "point"
        else:
            style = "point" if separator == "," or (beside_whole and separator != ";") else "comma"
        certain = "." in example and separator != ";"
    if certain and not assumptions.given("decimal"):
        return style
    answers = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    style = assumptions.choose("decimal", "Decimal mark", answers, style)
    if unclear:
        value = float(unclear[0].translate(_TO_PLAIN[style]))
        assumptions.note(f"In {quoted(name)}, {unclear[0]} was read as {value:g}, with a decimal {style}.")
    return style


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
