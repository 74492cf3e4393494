"""What a VPN says of each demand besides its sites: finds those columns, and reads their cells."""

import math
import re
from collections.abc import Mapping, Sequence

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import is_blank, is_placeholder
from mcdpp.formats.parsing.faults import listed, quoted
from mcdpp.formats.parsing.numbers import read_column
from mcdpp.formats.parsing.units import BANDWIDTH, LATENCY, LENGTH, read_measures
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model.demand import RULES

COLUMNS = ("name", "diversity_group", "diverse_from", "bandwidth", *RULES)
_MEASURES = {"max_length": LENGTH, "max_latency": LATENCY, "bandwidth": BANDWIDTH}
_LIKE_A_RULE = re.compile(r"(?i)avoid|exclude|max|pinned|latency|group|divers|disjoint")


def read_rules(
    demands: Sequence[DraftDemand],
    records: Sequence[Mapping[str, object]],
    fields: Sequence[str],
    separator: str,
    assumptions: Assumptions,
) -> None:
    """Give each demand the rules in its record. A bad cell is the demand's fault, told if it is taken."""
    roles = {rule: "demand_name" if rule == "name" else rule for rule in COLUMNS}
    columns = {rule: name for rule, role in roles.items() if (name := vocabulary.find(role, fields))}
    if columns:
        assumptions.note(f"Rules per demand come from {listed(columns.values(), 20)}.")
    if ignored := [name for name in fields if _LIKE_A_RULE.search(name) and name not in columns.values()]:
        assumptions.note(f"Ignored {listed(ignored)}. The columns of rules are {listed(COLUMNS, 20)}.")
    for rule, name in columns.items():
        cells = [record.get(name) for record in records]
        if rule in _MEASURES:
            unit_field = vocabulary.find_unit(name, fields)
            units = [record.get(unit_field) for record in records] if unit_field else []
            amounts = read_measures(name, cells, _MEASURES[rule], separator, assumptions, units)
        elif rule == "max_hops":
            stated = [None if is_placeholder(cell) else cell for cell in cells]
            amounts = read_column(name, stated, separator, assumptions)
        else:
            for demand, cell in zip(demands, cells, strict=True):
                if not is_blank(cell):
                    demand.rules[rule] = cell
            continue
        hint = f" Write it as {_MEASURES[rule].example}." if rule in _MEASURES else ""
        for demand, cell, amount in zip(demands, cells, amounts, strict=True):
            if amount is not None and math.isnan(amount):
                demand.faults += (f"{quoted(name)} is {quoted(cell)}, which is not a number.{hint}",)
            elif amount is not None:
                demand.rules[rule] = amount
