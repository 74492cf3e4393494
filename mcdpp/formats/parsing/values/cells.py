"""Values as the text that a user meant, and lists packed into one cell."""

import json
import re
import unicodedata
from collections.abc import Callable, Sequence

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\u200b\ufeff\ufffe\uffff\ud800-\udfff]")
_BREAKS = re.compile("[\x00-\x1f\x7f-\x9f\xa0\u2028\u2029]+")
_FORMULA = re.compile(r"['\s]*[=+\-@]")
_LOOSE_SIGNS = re.compile(r"(?<!\d)[\s._-]+|[\s._-]+(?!\d)")
_STROKED = str.maketrans("łŁøØđĐıħ", "lLoOdDih")
_ONE_WORD = re.compile("[A-Za-z0-9]+")
_NO_VALUE = ("", "-", "none", "n/a", "nan")
_PLACEHOLDERS = {
    *("", "?", "??", "???", "/", ".", "none", "n/a", "n.a.", "n.a", "na", "nan", "<na>", "null", "nil"),
    *("(none)", "(blank)", "(null)", "not applicable", "unknown", "tbd", "tbc", "keine", "kein", "k.a."),
    *("not known", "no data", "not available", "undefined", "unbekannt", "aucun", "ninguno", "sin datos"),
    *("none.", "no duct", "no conduit", "no srlg", "no risk group", "not shared"),
}


def as_text(value: object) -> str:
    """One trimmed line in Unicode's composed form, so that names which look alike are alike."""
    if type(value) is str and value.isascii() and value.isprintable():
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, str):
        if not value.isprintable():
            value = _BREAKS.sub(" ", _INVISIBLE.sub("", value))
        return (value if value.isascii() else unicodedata.normalize("NFC", value)).strip()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, list | tuple):
        return f"({', '.join(map(as_text, value))})"
    return as_text(str(value))


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_placeholder(value: object) -> bool:
    """Whether a cell says that there is nothing to say, as '-', 'none' and 'n/a' do."""
    return as_text(value).casefold().strip("-–—−_ ") in _PLACEHOLDERS


def gist(text: str) -> str:
    """What stays the same when a name is typed in another case, or with other spaces, dots and dashes."""
    if text.isascii() and text.isalnum():
        return text.lower()
    plain = unicodedata.normalize("NFKC", text).casefold().replace("–", "-")
    return _LOOSE_SIGNS.sub("", plain) or plain


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    letters = (char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return "".join(letters).translate(_STROKED)


def is_yes(value: object) -> bool:
    return as_text(value).lower() in ("yes", "true", "1")


def guard_formula(text: str) -> str:
    """Keep a spreadsheet from running `text`. Leading apostrophes count too, so that this can be undone."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def split_list(value: object, split: Callable[[str], list[str]] = lambda text: text.split(";")) -> list[str]:
    """The items of a list, of a JSON array in a cell, or of text with semicolons."""
    if not isinstance(value, list | tuple | set):
        text = as_text(value)
        array = _json_array(text)
        value = split(text) if array is None else array
    return [item for item in map(as_text, value) if item]


def split_groups(value: object) -> list[str]:
    """Like `split_list`, with the other separators of risk groups, and without placeholders."""
    if isinstance(value, str) and _ONE_WORD.fullmatch(value):
        return [] if value.lower() in _PLACEHOLDERS else [value]
    if isinstance(value, str) and not value.startswith("["):
        value = value.replace("\n", ";")
    # Whoever writes a proper list means its items, even 'NA' or '?'.
    items = split_list(
        value, lambda text: [item for item in _split_loosely(text) if not is_placeholder(item)]
    )
    return [item for item in items if item.casefold() not in _NO_VALUE]


def split_names(value: object) -> list[str]:
    """Like `split_list`, with commas, bars and line breaks too."""
    if isinstance(value, str) and not value.startswith("["):
        value = value.replace("\n", ";")
    return split_list(value, re.compile("[;,|]").split)


def join_list(items: Sequence[str], split: Callable[[object], list[str]] = split_list) -> str:
    """Text that `split` turns back into `items`: with semicolons if that will do, else a JSON array."""
    joined = "; ".join(items)
    return (
        joined if not items or split(joined) == list(items) else json.dumps(list(items), ensure_ascii=False)
    )


def _json_array(text: str) -> list[object] | None:
    if not text.startswith("["):
        return None
    try:
        items = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return items if all(isinstance(item, str | int | float) for item in items) else None


def _split_loosely(text: str) -> list[str]:
    if text[:1] + text[-1:] == "[]" or text[:2] in ("{'", "('"):  # A Python collection, as pandas writes it.
        return [item.strip(" '") for item in text[1:-1].split(",")]
    items = re.split("[;,|]", text)
    # "G1 G2" is two groups, "Duct 7" is one.
    if len(items) == 1 and all(any(map(str.isdigit, word)) for word in text.split()):
        return text.split()
    return items
