"""Guesses the code page of a text that is not UTF-8. A few place names are too little for statistics.

So each reading is judged by its words: are they the network's names, or towns, or at least spelt with the
letters of one language?
"""

import codecs
import re
from collections.abc import Iterable

from mcdpp.formats.gazetteer import is_in_a_town_name

CODE_PAGES = {
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "mac_roman": "Mac Roman",
    "iso8859-2": "Central European (ISO)",
    "cp1257": "Baltic",
    "cp850": "Western European (DOS)",
    "cp852": "Central European (DOS)",
    "mac_latin2": "Central European (Mac)",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
# On a tie the earlier wins.
_ALPHABETIC, _OTHERS = list(CODE_PAGES)[1:12], list(CODE_PAGES)[10:]
_LATIN = _ALPHABETIC[:-2]
_ALPHABETS = [
    set(letters + letters.upper() + "İ" * ("ı" in letters))
    for letters in (
        *("äöüßé", "àâçéèêëîïôùûüœÿ", "áéíóúñü", "àçéèíïòóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
        *("áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıöşüâî"),
        *("äöõüšž", "āčēģīķļņšūž", "ąčęėįšųūž", "áðéíóúýþæö"),
    )
]
_SIGNS = "€£¥§°µ²³×–—‘’‚“”„«»…·©®™´\xa0"
_WORD = re.compile(r"[A-Za-z]*+[^\x00-\x7f][^\x00-@\[-`{-\x7f]*")
_SIGN_AT_EDGE = re.compile(rf"(?:^|(?<=[’–—\xa0·´]))[{_SIGNS}]+|[–—\xa0’·´]|[€°²³”“«»…®™]+$")
_MOST_WORDS = 300
_MOST_LOOKUPS = 12


def guess_code_page(sample: bytes, names: Iterable[str]) -> str:
    """`sample` holds the lines that are not plain ASCII. `names` are those that the text should mention."""
    readings = {page: words for page in list(CODE_PAGES)[1:] if (words := _words(sample, page)) is not None}
    known = {word for name in names if not name.isascii() for word in _WORD.findall(name)}
    if known and readings:
        best = max(readings, key=lambda page: len(known.intersection(readings[page])))
        hits = len(known.intersection(readings[best]))
        readings = {p: words for p, words in readings.items() if len(known.intersection(words)) == hits}
        if hits and best not in _LATIN:
            return best
    odd = {page: sum(map(_is_odd, readings[page])) for page in _LATIN if page in readings}
    likely = [
        page for page, count in odd.items() if count == min(odd.values()) and 3 * count <= len(readings[page])
    ]
    if len({tuple(readings[page]) for page in likely}) > 1:
        return max(likely, key=lambda page: (_towns(readings[page]), _is_one_language(readings[page])))
    if likely:
        return likely[0]
    others = [page for page in _ALPHABETIC if page in readings]
    if others and _towns(readings[best := max(others, key=lambda page: _towns(readings[page]))]):
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=_OTHERS).best() if re.search(rb"[\x80-\xff]{3}", sample) else None
    found = codecs.lookup(match.encoding).name if match else ""
    return found if found in CODE_PAGES else min(odd, key=odd.__getitem__, default="cp1252")


def _words(sample: bytes, page: str) -> list[str] | None:
    try:
        return list(dict.fromkeys(_WORD.findall(sample.decode(page))))[:_MOST_WORDS]
    except UnicodeDecodeError:
        return None


def _is_odd(word: str) -> bool:
    if re.match(r"[£¥²³§©®°][^\W\d]{2}|[‘’‚“”„«»…–—·´][a-z]{2}", word):
        return True  # A sign in place of a capital.
    for part in _SIGN_AT_EDGE.sub(" ", word).split():
        letters = {char for char in part if not char.isascii()}
        if re.search(r"[^\x00-\x7f]{4}", part) or not any(letters <= alphabet for alphabet in _ALPHABETS):
            return True
        if letters and not (part.isupper() or part.replace("ß", "").isupper()):
            capitals = [char for char in part[1:] if char.isupper()]
            if any(not char.isascii() for char in capitals):
                return True
    return bool(re.search(r"[a-z][–—·\xa0][a-z]", word))


def _towns(words: list[str]) -> int:
    return sum(is_in_a_town_name(word) for word in words[:_MOST_LOOKUPS] if len(word) > 2 and word.isalpha())


def _is_one_language(words: list[str]) -> bool:
    letters = {char for word in words for char in word if not char.isascii() and char not in _SIGNS}
    # Turkish in the wrong code page would pass for Icelandic, the last of them.
    return any(letters <= alphabet for alphabet in _ALPHABETS[:-1])
