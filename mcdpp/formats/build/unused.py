"""Names every column or field that nothing was read from, and warns of those that may matter."""

import re
from collections.abc import Mapping, Sequence

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, Mend, cell_fault, leaving_out, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.formats.parsing.headings.suspects import may_matter, telling_remark
from mcdpp.formats.tables.table import UNCALCULATED

_MOST_NAMED = 1000


def report_columns(columns: Columns, assumptions: Assumptions) -> None:
    """Call this once all columns have been taken."""
    _refuse_broken_cells(columns, assumptions)
    flag = assumptions.flag(columns.option.removesuffix("s"))
    present = {spelling for name in columns.samples for spelling in _spellings(name)}
    for name in columns.given:
        if name.casefold() not in present:
            there = f"there are {listed(columns.samples, 30)}" if columns.samples else "there are none"
            problem = f"{quoted(name)} is no column of the {columns.noun}s; {there}."
            assumptions.fault(FileError(problem, remedy=f"Check {flag}."))
    word = "column" if columns.is_table else "field"
    harmless = []
    for name in columns.unused:
        if columns.said(name) == IGNORE or not (may_matter(name, columns.noun) or _is_unnamed(name, columns)):
            harmless.append(name)
            continue
        mends = [Mend("It does not matter", columns.option, IGNORE, name)]
        if columns.noun == "demand":
            sentence = f"Ignored {quoted(name)}, which may be a rule that the routes do not keep."
            if {"group", "pair"} & {*vocabulary.words(name)}:
                mends.insert(0, Mend("Read as diversity groups", columns.option, "diversity_group", name))
        else:
            sentence = (
                f"The {columns.noun}s' {word} {quoted(name)} is not used, and may name a risk or a state."
            )
            mends.insert(0, Mend("Read as risk groups", columns.option, "srlg", name))
        assumptions.warn(sentence, *mends)
    if harmless:
        plural = "s" * (len(harmless) > 1)
        assumptions.note(f"Not used: the {columns.noun}s' {word}{plural} {listed(harmless, _MOST_NAMED)}.")


def warn_of_remarks(columns: Columns, rows: Sequence[Mapping[str, object]], assumptions: Assumptions) -> None:
    """A heading such as 'Notes' says nothing, but 'same duct as L3' below it does."""
    for name in columns.unused if columns.is_table else ():
        if columns.said(name) or may_matter(name, columns.noun) or _is_unnamed(name, columns):
            continue
        if remark := telling_remark((row.get(name) for row in rows), columns.noun):
            assumptions.warn(
                f"{quoted(name)} is not used, but has remarks that may matter, such as {quoted(remark)}.",
                Mend("They do not matter", columns.option, IGNORE, name),
            )


def _spellings(name: str) -> tuple[str, str]:
    return name.casefold(), name.casefold().removeprefix("column ")


def _is_unnamed(name: str, columns: Columns) -> bool:
    """Nothing tells what a column without a heading holds."""
    return columns.is_table and bool(re.fullmatch(r"column \d+", name))


def _refuse_broken_cells(columns: Columns, assumptions: Assumptions) -> None:
    for place, name, text in columns.broken:
        if name in columns.meanings:
            if text.startswith(UNCALCULATED):
                problem = (
                    f"{quoted(name)} holds the formula {quoted(text.removeprefix(UNCALCULATED))}, which was "
                    "never calculated. Open the workbook in a spreadsheet program, recalculate and save it."
                )
            else:
                problem = f"{quoted(name)} holds the error {text}, where a value should be."
            assumptions.fault(cell_fault(problem, place, name, mends=[leaving_out(place)]))
