"""Text tables: CSV with any separator, TSV, and edge lists with spaces."""

import ast
import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.limits import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_LINES,
    MAX_ROWS,
    require_at_most,
)
from mcdpp.formats.parsing.values.cells import unguard_formula
from mcdpp.formats.tables.sections import TITLE
from mcdpp.formats.tables.table import ERROR_START, Row, Table, trimmed

# On a tie the earlier wins: commas also occur in names and numbers.
_SEPARATORS = "\t;,|"
_SAMPLE_CHARS = 20_000
_SAMPLE_ROWS = 40
_COMMENT = re.compile(r"(?m)^(?:# |%|//).*\n?")
_FIGURES = re.compile(r"[\d\s.]+")
_ATTRIBUTE_LIST = re.compile(r"(\S+) (\S+) (\{.{0,2000}\})")

# A link's geometry can outgrow the default of 128 kB a cell.
csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))


def read_delimited(text: str, allow_spaces: bool) -> Table:
    """`allow_spaces`: whether spaces part the cells if nothing else does. Any prose would pass as that."""
    require_at_most(text.count("\n"), MAX_LINES, "lines")
    text = text.replace("\0", "")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = _COMMENT.sub("", text[:_SAMPLE_CHARS])
        if allow_spaces and "{" in sample and (spelt_out := _read_attribute_lists(text)):
            return spelt_out
        allow_spaces = allow_spaces or bool(_FIGURES.fullmatch(sample) or len(TITLE.findall(sample)) > 1)
        separator = _detect_separator(sample or text[:_SAMPLE_CHARS]) or (" " if allow_spaces else ",")
    require_at_most(text.count(separator), MAX_CELLS, "cells")
    rows = _rows(text.replace("\t", " ") if separator == " " else text, separator)
    if separator == " " and any(mark in text for mark in ("#", "%", "//")):
        rows = [(number, _without_comment(cells)) for number, cells in rows]
    return Table(rows, separator=separator, may_hold_errors=bool(re.search(ERROR_START, text)))


def _without_comment(cells: list[object]) -> list[object]:
    """Spaces part a comment too. One that names both ends is the header."""
    texts = list(map(str, cells))
    if texts[0].startswith(("#", "%", "//")):
        headings = [text for text in (texts[0].lstrip("#%/"), *texts[1:]) if text]
        is_header = all(vocabulary.find_ends(headings)) and all(map(vocabulary.is_known, headings))
        return [*headings] if is_header else [" ".join(texts)]
    return cells[: texts.index("#")] if "#" in texts else cells


def _read_attribute_lists(text: str) -> Table | None:
    """The edge lists that networkx writes: `A B {'weight': 3}`."""
    records: list[tuple[int, dict[str, object]]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip() and not line.startswith("#"):
            match = _ATTRIBUTE_LIST.fullmatch(line.strip())
            try:
                attributes = ast.literal_eval(match[3]) if match else None
            except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                return None
            if not match or not isinstance(attributes, dict):
                return None
            records.append((number, {"source": match[1], "target": match[2]} | attributes))
            require_at_most(len(records), MAX_ROWS, "rows")
    header = list(dict.fromkeys(name for _, record in records for name in record))
    require_at_most(len(header), MAX_COLUMNS, "columns")
    require_at_most(len(header) * len(records), MAX_CELLS, "cells")
    rows = [(number, trimmed([record.get(name, "") for name in header])) for number, record in records]
    return Table([(0, [*header]), *rows], separator=",") if records else None


def _detect_separator(sample: str) -> str:
    def fitness(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = [row for row in islice(filter(None, reader), _SAMPLE_ROWS) if len(row) > 1]
        headings = max(
            (sum(len(c) > 1 and vocabulary.is_known(c) for c in row[:50]) for row in rows), default=0
        )
        return headings if headings > 1 else 0, max(Counter(map(len, rows)).values(), default=0)

    best = max(_SEPARATORS, key=fitness)
    return best if any(fitness(best)) else ""


def _rows(text: str, separator: str) -> list[Row]:
    if separator in '"\n':
        raise FileError("the separator that it declares cannot part cells.", "row 1")
    # A quote that is never closed swallows the rest of the file, and this last line with it.
    reader = csv.reader(io.StringIO(text + "\n\0"), delimiter=separator, skipinitialspace=True)
    tidy: Callable[[str], str] = (lambda cell: unguard_formula(cell.strip())) if "'" in text else str.strip
    rows: list[Row] = []
    number = 1
    for cells in reader:
        if cells and cells[-1].endswith("\0"):
            if cells != ["\0"]:
                raise FileError("a quotation mark is never closed; is the file cut off?", f"row {number}")
        elif row := trimmed(list(map(tidy, cells))):
            rows.append((number, row))
            if len(rows) > MAX_ROWS or len(row) > MAX_COLUMNS:
                require_at_most(len(rows), MAX_ROWS, "rows")
                require_at_most(len(row), MAX_COLUMNS, "columns")
        number += 1
    return rows
