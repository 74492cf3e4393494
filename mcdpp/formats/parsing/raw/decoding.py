"""Bytes to text, by the file's own marks where it has any."""

import codecs
import re

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.raw.code_pages import CODE_PAGES, guess_code_page

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]+)""")
_SAMPLE_BYTES = 200_000


def decode(data: bytes, assumptions: Assumptions) -> str:
    """The text of a file, with every line ending in a line feed."""
    encoding = _marked(data) or _unmarked(data, assumptions)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(
            f"the byte 0x{data[error.start]:02X} is not {encoding} text; the file is cut off or mixes "
            "encodings. Save it as UTF-8.",
            f"line {line}",
        ) from None
    except (LookupError, ValueError):
        raise FileError(f"{quoted(encoding)} is not a known text encoding.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_binary(data: bytes) -> bool:
    head = data[:_SAMPLE_BYTES]
    return not _marked(data) and len(re.findall(rb"[\x00-\x08\x0e-\x1a]", head)) > 2 + len(head) / 20


def _marked(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _unmarked(data: bytes, assumptions: Assumptions) -> str:
    given = assumptions.given("encoding")
    if not given:
        if _decoded(data, "utf-8") is not None:
            return "utf-8"
        declaration = _XML_DECLARATION.match(data)
        if declaration and _decoded(data, declaration[1].decode()) is not None:
            return declaration[1].decode()
    answers = ({given: given} if given else {}) | CODE_PAGES
    encoding = assumptions.choose("encoding", "Text encoding", answers, given or _guess(data, assumptions))
    assumptions.note(f"The text was read as {answers[encoding]} ({encoding}); check the names.")
    return encoding


def _guess(data: bytes, assumptions: Assumptions) -> str:
    lines = data[:_SAMPLE_BYTES].splitlines()
    sample = b"\n".join(
        line for line in lines[: -1 if len(data) > _SAMPLE_BYTES else None] if not line.isascii()
    )
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if sum(not char.isascii() for char in as_utf8) >= 2 * broken > 0 and broken <= 2:
        return "utf-8"  # With a stray byte, which `decode` then points at.
    return guess_code_page(sample, assumptions.sites or ())


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except (LookupError, ValueError):
        return None
