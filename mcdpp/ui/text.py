"""Users' text and numbers, made fit for a screen or a file name."""

import re

_WORD_JOINER = "\u2060"
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds emoji codes, icons, addresses and arrows in the text that remains after escapes are read,
# so an invisible character has to break those up.
_FOUND_AFTER_ESCAPES = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def plain(text: str) -> str:
    """`text` on one line, escaped so that Streamlit's Markdown shows it as it is."""
    one_line = " ".join(text.split())
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_AFTER_ESCAPES.sub(_WORD_JOINER, one_line))


def amount(value: float | None) -> str:
    """A cost or a length, with thousands separators and no more decimals than tell something."""
    if value is None:
        return "–"
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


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


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def natural_order(name: str) -> str:
    """A sort key that puts G9 before G10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())


def file_name(title: str, extension: str) -> str:
    """A name that is safe on every file system and cannot point into another folder."""
    stem = re.sub(r"[^\w]+", "-", title).strip("-")[:80] or "mcdpp"
    return f"{stem}.{extension.lstrip('.')}"
