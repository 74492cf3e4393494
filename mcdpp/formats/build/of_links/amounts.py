"""Reads the costs and lengths that links state, and finds every one that cannot be used."""

import math

from mcdpp.formats.build.of_links.link_limits import Amounts, read_link_measures
from mcdpp.formats.build.of_maps.course_data import checked_against_courses, shared_out
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, cell_fault, leaving_out, listed, quoted
from mcdpp.formats.parsing.values.cells import is_blank
from mcdpp.formats.parsing.values.numbers import looks_numeric, read_column
from mcdpp.formats.parsing.values.units import LENGTH, unit_in
from mcdpp.formats.readers.draft import Draft
from mcdpp.model.network import MAX_COST
from mcdpp.wording import counted

_MOST_GAPS_LISTED = 20


def read_costs(draft: Draft, name: str, assumptions: Assumptions) -> Amounts:
    cells = [link.fields.get(name) for link in draft.links]
    costs = read_column(name, cells, draft.separator, assumptions)
    return shared_out(draft, _checked(draft, name, costs, assumptions))


def read_lengths(draft: Draft, name: str, assumptions: Assumptions, strict: bool) -> Amounts:
    """`strict` if they are the costs; otherwise a bad one is left out."""
    if not name:
        return [None] * len(draft.links)
    lengths = read_link_measures(draft, name, "length", LENGTH, assumptions)
    if strict:
        lengths = _checked(draft, name, lengths, assumptions)
    if bad := _unusable(lengths):
        link = draft.links[bad[0]]
        assumptions.note(
            f"Ignored {counted(len(bad), 'unusable value')} in {quoted(name)}, "
            f"such as {quoted(link.fields[name])} ({link.place})."
        )
    for at in bad:
        lengths[at] = None
    lengths = shared_out(draft, lengths)
    has_unit = (
        unit_in(name, LENGTH) not in ("", "km") or "length_unit" in assumptions.columns.meanings.values()
    )
    return lengths if has_unit else checked_against_courses(draft, name, lengths, assumptions)


def complete(draft: Draft, name: str, amounts: Amounts, assumptions: Assumptions) -> list[float]:
    if None in amounts:
        gaps = [link for link, amount in zip(draft.links, amounts, strict=True) if amount is None]
        problem = (
            f"the cost in {quoted(name)} is empty or missing. Fill it in, or take the costs from elsewhere."
        )
        remedy = f"{assumptions.flag('cost')} chooses among {listed(assumptions.choices['cost'].answers)}."
        for link in gaps[:_MOST_GAPS_LISTED]:
            mends = [leaving_out(link.place)]
            assumptions.fault(cell_fault(problem, link.place, name, remedy * (link is gaps[0]), mends))
        if rest := gaps[_MOST_GAPS_LISTED:]:
            more = f"from here on, {counted(len(rest), 'more link')} lack a cost in {quoted(name)}."
            assumptions.fault(FileError(more, rest[0].place))
    return [amount or 0.0 for amount in amounts]


def _unusable(amounts: Amounts) -> list[int]:
    return [at for at, amount in enumerate(amounts) if amount is not None and not 0 <= amount <= MAX_COST]


def _checked(draft: Draft, name: str, amounts: Amounts, assumptions: Assumptions) -> Amounts:
    for at in _unusable(amounts):
        link, amount = draft.links[at], amounts[at] or 0
        value, amounts[at] = link.fields[name], 0.0
        unit = next(
            (link.fields.get(n) for n, m in assumptions.columns.meanings.items() if m == "length_unit"), ""
        )
        if not math.isnan(amount):
            fault = "is negative" if amount < 0 else f"is above the limit of {MAX_COST:g}"
        elif looks_numeric(value) and not is_blank(unit):
            fault = f"has the unknown unit {quoted(unit)}"
        elif isinstance(value, str) and looks_numeric(value):
            fault = "has another decimal mark than the rest"
        else:
            fault = "is not a number"
        problem = f"the cost {quoted(value)} in {quoted(name)} {fault}."
        assumptions.fault(cell_fault(problem, link.place, name, mends=[leaving_out(link.place)]))
    return amounts
