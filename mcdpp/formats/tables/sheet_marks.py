"""What the workbook library does not tell: errors, lost formulas, hidden rows, formats and comments."""

import html
import posixpath
import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from mcdpp.formats.parsing.values.units import BANDWIDTH, LATENCY, LENGTH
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
_WITH_UNIT = re.compile(r'[#0,]*0(?:\.[0#]+)?\\? ?" ?([^"]{1,12})"')
_FONT = re.compile(rb"<(?:\w{1,9}:)?font[\s/>]")
_STRIKE = re.compile(rb"""<(?:\w{1,9}:)?strike(?:\s+val=["'](?:1|true)["'])?\s*/?>""")
_TEXT = re.compile(rb"<(?:\w{1,9}:)?t(?:\s[^<>]{0,100})?>([^<]*)")
_ERROR_TEXT = re.compile(b">" + ERROR_START.encode("latin-1"))
_YES = ("1", "true")


@dataclass
class SheetMarks:
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a cell stands for, by its row number and column index."""
    hidden_rows: set[int] = field(default_factory=set)
    may_hold_errors: bool = True
    is_read: bool = True
    comments: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Styles:
    """The cell styles that change what a cell means, by their indices."""

    padded: Mapping[str, str]
    units: Mapping[str, str]
    struck: Collection[str]


def read_marks(members: Mapping[str, bytes]) -> dict[str, SheetMarks]:
    """By the sheet's name. `members` are the files of the archive, by their names in lower case."""
    book = members["xl/workbook.xml"]
    relations = _elements(members.get("xl/_rels/workbook.xml.rels", b""), "Relationship")
    paths = {r.get("Id"): posixpath.join("/xl", r.get("Target", "")).lstrip("/").lower() for r in relations}
    # Programs that write formulas but cannot work them out store a 0, and ask for a recalculation.
    is_stale = any(calc.get("fullCalcOnLoad") in _YES for calc in _elements(book, "calcPr"))
    styles = _styles(members.get("xl/styles.xml", b""))
    marks, shares_errors = {}, _ERROR_TEXT.search(members.get("xl/sharedstrings.xml", b""))
    for sheet in _elements(book, "sheet"):
        xml = members.get(path := paths.pop(sheet.get("id"), ""), b"")
        found = marks[sheet.get("name", "")] = _marks(xml, styles, is_stale)
        found.comments = _comments(members, path)
        found.may_hold_errors = bool(found.texts or shares_errors or _ERROR_TEXT.search(xml))
    return marks


def _comments(members: Mapping[str, bytes], sheet_path: str) -> list[str]:
    folder, name = posixpath.split(sheet_path)
    for relation in _elements(members.get(f"{folder}/_rels/{name}.rels", b""), "Relationship"):
        if relation.get("Type", "").endswith("/comments"):
            path = posixpath.normpath(posixpath.join("/", folder, relation.get("Target", "")))
            comments = members.get(path.lstrip("/").lower(), b"").split(b"comment>")
            texts = (_text(b" ".join(_TEXT.findall(comment))) for comment in comments)
            return [" ".join(text.split()) for text in texts if text.strip()]
    return []


def _marks(xml: bytes, styles: _Styles, is_stale: bool) -> SheetMarks:
    marks = SheetMarks()
    if b" hidden=" in xml:
        rows = (row for row in _elements(xml, "row") if row.get("hidden") in _YES)
        marks.hidden_rows = {int(row["r"]) for row in rows if re.fullmatch(r"\d{1,9}", row.get("r", ""))}
    padded, struck = styles.padded, Counter[int]()
    is_styled = any(f's="{style}"'.encode() in xml for style in (*padded, *styles.units, *styles.struck))
    if not is_styled and not any(mark in xml for mark in _HAS_MARKS):
        return marks
    for cell in _CELL.finditer(xml):
        formula = _FORMULA.search(cell[2])
        if not (formula or is_styled or b't="e"' in cell[1] or b"t='e'" in cell[1]):
            continue
        about, stored = _attributes(cell[1]), _VALUE.search(cell[2])
        value, kind = _text(stored[1]) if stored else "", about.get("t", "n")
        if not (reference := _REFERENCE.fullmatch(about.get("r", "").upper())):
            continue
        if styles.struck and cell[2]:
            struck[int(reference[2])] += 1 if about.get("s") in styles.struck else -1
        if kind == "e" and value:
            text = value if is_broken(value) else "#ERROR!"
        elif formula and _lacks_result(kind, value, cell[2][formula.end() :], is_stale):
            text = f"{UNCALCULATED}={_text(formula[1])}"
        elif kind == "n" and about.get("s") in padded and value.removesuffix(".0").isdigit():
            text = _formatted(value.removesuffix(".0"), padded[about["s"]])
        elif kind == "n" and about.get("s") in styles.units and value:
            text = f"{value} {styles.units[about['s']]}"
        else:
            continue
        marks.texts[int(reference[2]), column_number(reference[1]) - 1] = text
    # One struck cell is an old value; half of them or more strike out the row.
    marks.hidden_rows |= {number for number, excess in struck.items() if excess >= 0}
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


def _styles(xml: bytes) -> _Styles:
    forms = {form.get("numFmtId"): form.get("formatCode", "") for form in _elements(xml, "numFmt")}
    fonts = _FONT.split(xml.partition(b"fonts")[2].partition(b"fonts")[0])[1:]
    struck = {str(at) for at, font in enumerate(fonts) if _STRIKE.search(font)}
    styles = _elements(xml.partition(b"cellXfs")[2].partition(b"cellXfs")[0], "xf")
    codes = {
        str(at): code for at, s in enumerate(styles) if 0 < len(code := forms.get(s.get("numFmtId"), "")) < 60
    }
    return _Styles(
        {at: code for at, code in codes.items() if _pads(code)},
        {at: unit for at, code in codes.items() if (unit := _unit_of(code))},
        {str(at) for at, style in enumerate(styles) if style.get("fontId") in struck},
    )


def _pads(code: str) -> bool:
    return bool(_PADDED.fullmatch(code)) and [token[0] for token in _TOKEN.finditer(code)].count("0") > 1


def _unit_of(code: str) -> str:
    """The unit that a format such as '0.0 "ft"' shows, unless a bare number has it anyway."""
    unit = match[1].strip() if (match := _WITH_UNIT.fullmatch(code)) else ""
    # A 'k' or 'M' behind a price is none.
    is_unit = unit == "m" or len(unit) > 1
    measures = (measure for measure in (LENGTH, LATENCY, BANDWIDTH) if unit.lower() != measure.unit.lower())
    return unit if is_unit and any(measure.is_unit(unit) for measure in measures) else ""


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
