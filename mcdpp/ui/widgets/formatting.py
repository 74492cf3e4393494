"""Numbers as a screen shows them, and names in the order that people expect."""

import re

from mcdpp import wording


def amount(value: float | None) -> str:
    """A cost or a length, with thousands separators and no more decimals than tell something."""
    return "–" if value is None else wording.amount(value, decimals=2)


def editable(value: float | None) -> str | None:
    """A number with every digit, for a text field. A browser's number field drops a decimal comma."""
    return None if value is None else repr(value).removesuffix(".0")


def percent(value: float | None) -> str:
    if value is None:
        return "–"
    return "< 0.01 %" if 0 < value < 0.005 else f"{amount(round(value, 2))} %"


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return "< 1 ms"
    if seconds < 0.9995:
        return f"{1000 * seconds:.0f} ms"
    if seconds < 60:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s"


def natural_order(name: str) -> str:
    """A sort key that puts G9 before G10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
