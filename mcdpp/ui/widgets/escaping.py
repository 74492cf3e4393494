"""Users' text, made safe for Markdown and for a file name."""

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


def file_name(title: str, extension: str) -> str:
    """A name that is safe on every file system and cannot point into another folder."""
    stem = re.sub(r"[^\w]+", "-", title).strip("-")[:80] or "mcdpp"
    return f"{stem}.{extension.lstrip('.')}"
