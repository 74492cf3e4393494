"""What the workbook library does not tell: errors, uncalculated formulas, hidden rows, padded numbers."""

import html
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from mcdpp.formats.tables.table import ERROR_START, UNCALCULATED, is_broken

_CELL = re.compile(rb"<(?:\w{1,9}:)?c\s([^<>]{0,400}?)(?<!/)>((?:[^<]|<(?!/?(?:\w{1,9}:)?c[\s>]))*+)")
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f(?:[\s/][^<>]{0,400})?>([^<]*)")
_VALUE = re.compile(rb"<(?:\w{1,9}:)?v>([^<]*)")
_ATTRIBUTE = re.compile(rb"""(?:\w{1,20}:)?(\w{1,40})=(?:"([^"]*)"|'([^']*)')""")
_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,9})")
_HAS_MARKS = (b't="e"', b"t='e'", b"<f>", b"<f ", b":f>", b":f ")
# '000', or '"N-"0000': what gives a number the zeros of a name.
_PADDED = re.compile(r'(?:"[^"]*"|\\.|[-_ ]|0)*')
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([-_ ])|0')
_ERROR_TEXT = re.compile(b">" + ERROR_START.encode("latin-1"))
_YES = ("1", "true")


@dataclass
class SheetMarks:
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a cell stands for, by its row number and column index."""
    hidden_rows: set[int] = field(default_factory=set)
    may_hold_errors: bool = True
    is_read: bool = True


def read_marks(members: Mapping[str, bytes]) -> dict[str, SheetMarks]:
    """By the sheet's name. `members` are the files of the archive, by their names in lower case."""
    book = members["xl/workbook.xml"]
    relations = _elements(members.get("xl/_rels/workbook.xml.rels", b""), "Relationship")
    paths = {r.get("Id"): posixpath.join("/xl", r.get("Target", "")).lstrip("/").lower() for r in relations}
    # Programs that write formulas but cannot work them out store a 0, and ask for a recalculation.
    is_stale = any(calc.get("fullCalcOnLoad") in _YES for calc in _elements(book, "calcPr"))
    padded = _padded_styles(members.get("xl/styles.xml", b""))
    marks, shares_errors = {}, _ERROR_TEXT.search(members.get("xl/sharedstrings.xml", b""))
    for sheet in _elements(book, "sheet"):
        xml = members.get(paths.pop(sheet.get("id"), ""), b"")
        found = marks[sheet.get("name", "")] = _marks(xml, padded, is_stale)
        found.may_hold_errors = bool(found.texts or shares_errors or _ERROR_TEXT.search(xml))
    return marks


def _marks(xml: bytes, padded: Mapping[str, str], is_stale: bool) -> SheetMarks:
    marks = SheetMarks()
    if b" hidden=" in xml:
        rows = (row for row in _elements(xml, "row") if row.get("hidden") in _YES)
        marks.hidden_rows = {int(row["r"]) for row in rows if re.fullmatch(r"\d{1,9}", row.get("r", ""))}
    styles = [f's="{style}"'.encode() for style in padded]
    if not any(mark in xml for mark in (*_HAS_MARKS, *styles)):
        return marks
    for cell in _CELL.finditer(xml):
        formula = _FORMULA.search(cell[2])
        if not (formula or padded or b't="e"' in cell[1] or b"t='e'" in cell[1]):
            continue
        about, stored = _attributes(cell[1]), _VALUE.search(cell[2])
        value, kind = _text(stored[1]) if stored else "", about.get("t", "n")
        if kind == "e" and value:
            text = value if is_broken(value) else "#ERROR!"
        elif formula and _lacks_result(kind, value, cell[2][formula.end() :], is_stale):
            text = f"{UNCALCULATED}={_text(formula[1])}"
        elif kind == "n" and about.get("s") in padded and value.removesuffix(".0").isdigit():
            text = _formatted(value.removesuffix(".0"), padded[about["s"]])
        else:
            continue
        if reference := _REFERENCE.fullmatch(about.get("r", "").upper()):
            marks.texts[int(reference[2]), column_number(reference[1]) - 1] = text
    return marks


def _lacks_result(kind: str, value: str, after_formula: bytes, is_stale: bool) -> bool:
    if kind == "str":  # An empty text is a result.
        return b"v" not in after_formula
    return kind in ("n", "e") and (not value or (is_stale and value == "0"))


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _padded_styles(xml: bytes) -> dict[str, str]:
    """The number format of each cell style that pads with zeros, by the style's index."""
    codes = {form.get("numFmtId"): form.get("formatCode", "") for form in _elements(xml, "numFmt")}
    codes = {
        key: code
        for key, code in codes.items()
        if len(code) < 60 and _PADDED.fullmatch(code) and [t[0] for t in _TOKEN.finditer(code)].count("0") > 1
    }
    styles = _elements(xml.partition(b"cellXfs")[2].partition(b"cellXfs")[0], "xf") if codes else []
    return {str(at): codes[s.get("numFmtId")] for at, s in enumerate(styles) if s.get("numFmtId") in codes}


def _formatted(digits: str, code: str) -> str:
    tokens = list(_TOKEN.finditer(code))
    slots = [token[0] for token in tokens].count("0")
    digits = digits.zfill(slots)
    first = len(digits) - slots + 1
    filling = iter([digits[:first], *digits[first:]])
    return "".join(next(filling) if t[0] == "0" else t[1] or t[2] or t[3] or "" for t in tokens)


def _elements(xml: bytes, tag: str) -> list[dict[str, str]]:
    pattern = rb"<(?:\w{1,9}:)?%s\s([^<>]{0,2000})>" % tag.encode()
    return [_attributes(found) for found in re.findall(pattern, xml)]


def _attributes(xml: bytes) -> dict[str, str]:
    return {name.decode(): _text(double or single) for name, double, single in _ATTRIBUTE.findall(xml)}


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode("utf-8", "replace"))
