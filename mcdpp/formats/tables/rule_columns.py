"""What a VPN says of each demand besides its sites: finds those columns, and reads their cells."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import cell_fault, listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, is_blank, is_placeholder, split_list
from mcdpp.formats.parsing.values.numbers import read_column
from mcdpp.formats.parsing.values.units import BANDWIDTH, LATENCY, LENGTH, read_measures
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model.demand import RULES

COLUMNS = ("name", "diversity_group", "diverse_from", "bandwidth", *RULES)
_MEASURES = {"max_length": LENGTH, "max_latency": LATENCY, "bandwidth": BANDWIDTH}
Records = Sequence[Mapping[str, object]]


def read_rules(
    demands: Sequence[DraftDemand], records: Records, separator: str, assumptions: Assumptions
) -> None:
    """Give each demand the rules in its record. A bad cell is the demand's fault, told if it is taken."""
    columns, used = assumptions.columns, {}
    for rule in COLUMNS:
        if rule in _MEASURES or rule == "max_hops":
            names = [columns.take(rule)]
        elif rule == "name":
            names = [columns.take(rule, lambda free: vocabulary.find("demand_name", free))]
        else:  # A list may take several columns, as in 'Via 1' and 'Via 2'.
            names = columns.take_all(rule, partial(_holds_list, rule))
        for name in filter(None, names):
            used[name] = rule
            if rule in _MEASURES or rule == "max_hops":
                _read_limits(demands, records, rule, name, separator, assumptions)
            else:
                _read_texts(demands, records, rule, name)
    if used:
        assumptions.note(f"Rules per demand come from {listed(used, 20)}.")


def _holds_list(rule: str, heading: str) -> bool:
    return vocabulary.fits(rule, heading.rstrip("0123456789 _#"))


def _read_texts(demands: Sequence[DraftDemand], records: Records, rule: str, name: str) -> None:
    for demand, record in zip(demands, records, strict=True):
        if not is_blank(cell := record.get(name)):
            earlier = demand.rules.get(rule)
            demand.rules[rule] = (
                cell if earlier is None else "; ".join(split_list(earlier) + split_list(cell))
            )


def _read_limits(
    demands: Sequence[DraftDemand],
    records: Records,
    rule: str,
    name: str,
    separator: str,
    assumptions: Assumptions,
) -> None:
    cells = [record.get(name) for record in records]
    if rule in _MEASURES:
        unit_column = assumptions.columns.take_unit(name, rule, _MEASURES[rule].is_unit)
        units = [record.get(unit_column) for record in records] if unit_column else []
        amounts = read_measures(name, cells, _MEASURES[rule], separator, assumptions, units)
        hint = f" Write it as {_MEASURES[rule].example}."
    else:
        stated = [None if is_placeholder(c) or as_text(c).lower() == "unlimited" else c for c in cells]
        amounts, hint = read_column(name, stated, separator, assumptions), ""
    for demand, cell, amount in zip(demands, cells, amounts, strict=True):
        if amount is not None and math.isnan(amount):
            problem = f"{quoted(name)} is {quoted(cell)}, which is not a number.{hint}"
            demand.faults += (cell_fault(problem, demand.place, name),)
        elif amount is not None:
            demand.rules[rule] = amount
