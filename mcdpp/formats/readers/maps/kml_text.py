"""Parses KML as leniently as Google Earth does."""

import re
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.raw.documents import parse_xml

_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_PROLOGUE = r"(?s)\s*+(?><\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*+"
_START = re.compile(_PROLOGUE + r"<(?:\w+:)?(?:kml|Document|Folder)[\s>/]")


def is_kml(head: str) -> bool:
    return bool(_START.match(head))


def parse_kml(text: str) -> Element:
    try:
        return parse_xml(text.lstrip())
    except FileError as error:
        if "is broken" not in error.problem:
            raise
        return parse_xml(_mended(text.lstrip()))


def _mended(text: str) -> str:
    """Exports often use prefixes that they never declare, and write 'AT&T' as it is."""
    first, *sections = _CONTROL.sub(" ", text).split("<![CDATA[")
    parts = [_BARE_AMPERSAND.sub("&amp;", first)]
    for section in sections:
        literal, end, markup = section.partition("]]>")
        parts.append(literal + end + _BARE_AMPERSAND.sub("&amp;", markup))
    text = "<![CDATA[".join(parts)
    root = re.search(r"<(?:\w+:)?(?:kml|Document|Folder)\b([^<>]*)", text)
    if not root:
        return text
    used = set(re.findall(r"[<\s]([A-Za-z]\w{0,20}):[A-Za-z]", text)) - {"xml", "xmlns"}
    declared = "".join(f' xmlns:{name}="{name}"' for name in sorted(used) if f"xmlns:{name}=" not in root[1])
    return text[: root.start(1)] + declared + text[root.start(1) :]
