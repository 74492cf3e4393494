"""The rules per demand in a VPN table: finds their columns, and makes each row a demand."""

import math
import re
from collections.abc import Callable
from typing import Any

from mcdpp.formats.build.lookup import Names
from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import is_blank, split_list
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.numbers import read_column
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.formats.tables.layout import Layout
from mcdpp.model import Demand, InputError
from mcdpp.model.demand import RULES

_LIKE_A_RULE = re.compile(r"(?i)avoid|exclude|max|pinned|latency")


def read_rules(layout: Layout, assumptions: Assumptions) -> list[dict[str, Any]]:
    """For each record its filled cells, by the names in `RULES`. Limits have become numbers."""
    columns = {rule: name for rule in RULES if (name := vocabulary.find(rule, layout.columns))}
    if columns:
        assumptions.note(f"Rules per demand come from {listed(columns.values())}.")
    if ignored := [
        name for name in layout.columns if _LIKE_A_RULE.search(name) and name not in columns.values()
    ]:
        assumptions.note(f"Ignored {listed(ignored)}. The columns of rules are {listed(RULES)}.")
    rules: list[dict[str, Any]] = [{} for _ in layout.records]
    for rule, name in columns.items():
        cells = [cells.get(name) for _, cells in layout.records]
        values = read_column(name, cells, layout.separator, assumptions) if rule.startswith("max_") else cells
        for (place, _), found, cell, value in zip(layout.records, rules, cells, values, strict=True):
            if rule.startswith("max_") and isinstance(value, float) and math.isnan(value):
                raise FileError(f"{quoted(name)} is {quoted(cell)}, which is not a number.", place)
            if not is_blank(cell):
                found[rule] = value
    return rules


def make_demand(draft: DraftDemand, names: Names) -> Demand:
    if not draft.source or not draft.target:
        raise InputError("the demand lacks one of its two sites.")
    source, target, cells = names.node(draft.source), names.node(draft.target), draft.rules
    if not cells:
        return Demand(source, target)
    hops, pinned = cells.get("max_hops"), _items(cells.get("pinned"), names.is_link)
    if hops is not None and hops % 1:
        raise InputError(f"the limit on hops, {hops:g}, is not a whole number.")
    demand = Demand(
        source,
        target,
        tuple(map(names.node, _items(cells.get("avoid_nodes"), names.is_node))),
        tuple(names.link(text).id for text in _items(cells.get("avoid_links"), names.is_link)),
        None if hops is None else int(hops),
        cells.get("max_length"),
        names.route_by_links(pinned, source).links if pinned else (),
    )
    demand.require_fit(names.network)
    return demand


def _items(cell: object, is_known: Callable[[str], bool]) -> list[str]:
    """Commas part a list too, except in a name that has one."""
    return [
        part
        for item in split_list(cell)
        for part in ([item] if is_known(item) else filter(None, map(str.strip, item.split(","))))
    ]
