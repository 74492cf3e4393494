"""Tells the rows of data from the comments, units, totals and repeated headers between them."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import looks_numeric
from mcdpp.formats.tables.table import Row, Table, is_comment

_TOTAL = re.compile(
    r"(?i)(grand )?(totals?|sum|summe|gesamt\w*)\b|\(?\d+ (rows?|records?|links)\b|(end|eof)$"
)
_UNIT = re.compile(r"(?i)|-|[(\[].*[)\]]|km|eur|usd|€|\$|(?:in )?(?:m|ft|miles|[mµμu]s|[kmg]b(?:it/s|ps))")
_RULER = re.compile(r"[-=+| ]{3,}|")


def is_unit_row(cells: list[object], ends: tuple[int, int]) -> bool:
    texts = [as_text(cell) for cell in cells]
    return all(map(_UNIT.fullmatch, texts)) and not any(
        texts[at][:1].isalnum() for at in ends if at < len(texts)
    )


def data_rows(
    table: Table, header: list[object], body: list[Row], ends: tuple[int, int], assumptions: Assumptions
) -> Iterator[Row]:
    lists_nodes = vocabulary.find("unlinked", map(as_text, header))
    one, other = ends
    last, headings = max(ends), (header[one], header[other]) if max(ends) < len(header) else None
    heading = headings[0] if headings else None
    for index, (number, cells) in enumerate(body):
        lacks_end = last >= len(cells) or cells[one] == "" or cells[other] == ""
        first = cells[0]
        if (
            index
            and not lacks_end
            and cells[one] != heading
            and not (type(first) is str and first[:1] in "#%/")
        ):
            yield number, cells  # Nearly every row, so it is tested first.
        elif lists_nodes and first == "":  # A node without links, whatever its name looks like.
            yield number, cells
        elif cells == header or (
            not lacks_end and (number, one) in table.merged and (cells[one], cells[other]) == headings
        ):
            assumptions.note("Skipped the rows that repeat the header.")
        elif is_comment(cells) and (lacks_end or _is_prose(cells, header)):
            assumptions.note("Skipped the comments.")
        elif (lacks_end or not index) and all(_RULER.fullmatch(as_text(cell)) for cell in cells):
            continue
        elif lacks_end and index >= len(body) - 3 and any(_TOTAL.match(as_text(cell)) for cell in cells):
            assumptions.note(f"Skipped the totals in {table.place(number)}.")
        else:
            yield number, cells


def _is_prose(cells: list[object], header: list[object]) -> bool:
    """A link's id may start with '# ' too, but then its row fits the header."""
    is_priced = vocabulary.find("cost", map(as_text, header))
    return bool(is_priced or len(cells) != len(header)) and not any(map(looks_numeric, cells))


def splits_a_number(cells: list[object], width: int, ends_in_list: bool) -> bool:
    """An unquoted 12,5 makes two cells and pushes a number past the header. A remark there does no harm."""
    return (not ends_in_list and any(as_text(cell)[:1].isdigit() for cell in cells[width:])) or any(
        as_text(left).isdigit() and as_text(right)[:1].isdigit() for left, right in pairwise(cells[2:])
    )


def count_rows(rows: Sequence[Row]) -> int:
    """1 if a list without a header opens with its numbers of nodes and links, else 0."""
    first, rest = [as_text(cell) for cell in rows[0][1]], [row for _, row in rows[1:] if not is_comment(row)]
    if (
        len(rest) < 2
        or not 2 <= len(first) <= 3
        or not all(re.fullmatch("[0-9]{1,9}", text) for text in first)
    ):
        return 0
    if len(first) == 2 and all(len(row) > 2 for row in rest):
        return 1
    nodes = {cell for row in rest for cell in row[:2]}
    is_square = len(first) == 2 or first[0] == first[1]
    return int(is_square and int(first[-1]) == len(rest) and int(first[0]) == len(nodes))
